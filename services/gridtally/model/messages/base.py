"""The envelope of every message, and the few messages that belong to no one service."""

from datetime import date, datetime
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.periods import EARLIEST, GivenInstant, Instant
from gridtally.model.unchecked import assembled

Version = Annotated[int, Field(ge=0, lt=2**31)]

Role = Literal["operator", "tso", "meter_operator", "group", "regulator"]

# A message's place in the market's one order: its time, then its sequence number.
Place = tuple[datetime, int]


class Part(BaseModel):
    """A value inside a message."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Message(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, json_schema_serialization_defaults_required=True)

    # Fields that are the columns of one table, and so equally long.
    columns: ClassVar[tuple[str, ...]] = ()

    type: str
    version: Literal[1] = Field(1, description="The version of this type's layout")
    id: str = ""
    at: Instant = Field(EARLIEST, description="Market time")
    sequence: int = Field(0, description="The number of the command behind it; 0 if the clock is")
    cause: str | None = Field(None, description="The id of the message that led to this one")

    @property
    def place(self) -> Place:
        return self.at, self.sequence

    def stamped(self, **envelope: object) -> Self:
        """A copy with other envelope fields."""
        return assembled(type(self), self.__dict__ | envelope, self.__pydantic_fields_set__)


class Command(Message):
    """A request to the market. Every command gets one `CommandAnswered`."""

    # A misspelt field must not pass for an absent one.
    model_config = ConfigDict(extra="forbid")

    # Who may send it through the gateway, besides the operator.
    sender: ClassVar[Role] = "operator"

    id: Name = Field(description="Chosen by the sender, unique in the market. A repeat has no effect.")
    at: GivenInstant = Field(EARLIEST, description="Stamped on the way in; only a stepped clock takes yours")
    cause: Name | None = Field(None, description="Free for the sender's own use")

    @property
    def delivery(self) -> date | datetime | None:
        """The delivery day that it concerns, or a time in it, where its service is partitioned by day."""
        return None


class GroupCommand(Command):
    sender: ClassVar[Role] = "group"

    group: Name = Field(description="The group's code")
    area: Area | None = Field(None, description="Needed where the code is registered in several areas")


class Event(Message):
    """Something that has happened. It goes to the topic `<service>.<channel>`."""

    channel: ClassVar[str] = "events"


class Tick(Message):
    """Market time has reached `at`: nothing placed before this message will follow it in its partition."""

    type: Literal["Tick"] = "Tick"
    at: GivenInstant = EARLIEST


class RepeatCommand(Command):
    """Stands in the log for a command whose id was seen before, and fetches the first answer."""

    type: Literal["RepeatCommand"] = "RepeatCommand"


Reason = Literal[
    "unknown_group",
    "stale_version",
    "bad_quantity",
    "bad_price",
    "bad_contract",
    "bad_period",
    "bad_group",
    "bad_rules",
    "gate_closed",
    "unknown_order",
    "unknown_bid",
    "unknown_command",
    "duplicate_id",
    "period_not_over",
    "unknown_auction",
    "unknown_listing",
    "unknown_deal",
    "unknown_member",
    "unknown_contract",
    "unknown_meter",
    "unknown_unit",
    "bad_network",
    "bad_terms",
    "not_admitted",
    "oversold",
]


class Objection(Part):
    """Why a command, or one row of it, was refused."""

    reason: Reason
    detail: str
    source: str = Field(description="The row's source where one was given, else the command's id")
    code: str | None = Field(None, description="For schedules, the ENTSO-E reason code")
    row: int | None = Field(None, description="For a batch, the row, counted from 0")


class CommandAnswered(Event):
    """The outcome of the command whose id is `cause`."""

    channel = "answers"

    type: Literal["CommandAnswered"] = "CommandAnswered"
    outcome: Literal["accepted", "partly_accepted", "refused"]
    objections: tuple[Objection, ...] = ()
    repeat: bool = Field(False, description="Whether this is the first answer again, for a repeated id")


class Columnar(Message):
    """A message that holds a table, column by column."""

    @model_validator(mode="after")
    def _columns_are_equally_long(self) -> Self:
        lengths = {name: len(values) for name in self.columns if (values := getattr(self, name)) is not None}
        if len(set(lengths.values())) > 1:
            raise ValueError(f"columns differ in length: {lengths}")
        return self


BookingKind = Literal[
    "schedule", "intraday", "balancing_energy", "auction", "redispatch", "contract", "nodal", "response"
]
InvoiceKind = Literal[
    "imbalance",
    "intraday",
    "balancing_energy",
    "auction",
    "capacity",
    "renewable_premium",
    "redispatch",
    "nodal_energy",
    "nodal_reserve",
    "contract_energy",
    "deviation",
    "regulation",
    "deviation_return",
    "response_capacity",
    "response_penalty",
    "response_surcharge",
    "response_sharing",
]
Month = Annotated[str, Field(pattern=r"^(19[89]\d|2[01]\d\d)-(0[1-9]|1[0-2])$", description="As 2026-06")]


class EnergyBooked(Event, Columnar):
    """Adds to groups' positions in one period, and to what they are paid for that energy."""

    channel = "results"
    columns = ("groups", "energy_wh", "amount_cents")

    type: Literal["EnergyBooked"] = "EnergyBooked"
    kind: BookingKind
    start: Instant
    groups: list[GroupId]
    energy_wh: list[int] = Field(description="Sold or delivered is positive")
    amount_cents: list[int] = Field(
        description="Paid to the group, for intraday and balancing_energy; else zero"
    )


class MoneyBooked(Event, Columnar):
    """Adds to the next invoices of the month that holds `start`, or of this month if that one is closed."""

    channel = "results"
    columns = ("groups", "amount_cents", "details")

    type: Literal["MoneyBooked"] = "MoneyBooked"
    kind: InvoiceKind
    start: Instant
    groups: list[GroupId] = Field(description="A group may have several rows")
    amount_cents: list[int] = Field(description="Paid to the group is positive")
    details: list[str] = Field(description="What each amount is for")


class ForwardAwarded(Event):
    """An auction, a listing or a bilateral deal has made a contract for one month."""

    channel = "results"

    type: Literal["ForwardAwarded"] = "ForwardAwarded"
    contract: str = Field(description="Unique in the market")
    origin: Literal["monthly_auction", "yearly_auction", "listing", "bilateral"]
    month: Month
    buyer: GroupId
    seller: GroupId
    energy_wh: int
    price_cents: int


Problem = Literal["garbled", "oversized", "unknown", "invalid", "misplaced"]


class DeadLetter(Event):
    """A record that is no message that its topic takes. The original stays where it was sent."""

    type: Literal["DeadLetter"] = "DeadLetter"
    topic: str
    partition: int
    offset: int
    problem: Problem
    detail: str
    size_bytes: int
    excerpt: str = Field(description="The beginning of the record, with odd bytes escaped")
