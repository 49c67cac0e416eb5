"""Energy bids, the system's need, what covered it, and the imbalance price."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.messages.base import Columnar, Command, Event, GroupCommand, Part
from gridtally.model.periods import GivenInstant, Instant
from gridtally.model.rulebook import Preset

Product = Literal["aFRR", "mFRR"]
Direction = Literal["up", "down"]


class SubmitBid(GroupCommand):
    """Offers balancing energy for one period."""

    type: Literal["SubmitBid"] = "SubmitBid"
    bid: Name = Field(description="The group's own id for the bid")
    product: Product
    direction: Direction
    start: GivenInstant
    price: Decimal = Field(description="Per MWh: what the TSO pays for up, and receives for down")
    mw: Decimal


class ReplaceBid(GroupCommand):
    """Gives a bid a new price and quantity. Among equal prices it then counts as the latest."""

    type: Literal["ReplaceBid"] = "ReplaceBid"
    bid: Name
    price: Decimal
    mw: Decimal


class WithdrawBid(GroupCommand):
    """Takes a bid back before its gate."""

    type: Literal["WithdrawBid"] = "WithdrawBid"
    bid: Name


class HoldFcr(GroupCommand):
    """Sets the FCR capacity that a group holds in one period."""

    sender = "tso"

    type: Literal["HoldFcr"] = "HoldFcr"
    start: GivenInstant
    mw: Decimal


class ReportImbalance(Command):
    """A control area's measured imbalance before balancing, as of this command's stamp."""

    sender = "tso"

    type: Literal["ReportImbalance"] = "ReportImbalance"
    area: Area
    mw: Decimal = Field(description="Positive if the area is short")


class RequestMfrr(Command):
    """The operator's own mFRR decision for a period, in place of the automatic one."""

    sender = "tso"

    type: Literal["RequestMfrr"] = "RequestMfrr"
    start: GivenInstant
    mw: Decimal = Field(description="Positive for up, negative for down, zero for none")


class MeritOrderClosed(Event, Columnar):
    """One product's bids for a period and direction, in the order in which they are taken."""

    columns = ("bids", "groups", "price_cents", "power_kw")

    type: Literal["MeritOrderClosed"] = "MeritOrderClosed"
    start: Instant
    product: Product
    direction: Direction
    bids: list[str]
    groups: list[GroupId]
    price_cents: list[int]
    power_kw: list[int]


class MfrrDecided(Event):
    """The signed mFRR for the whole of a period."""

    channel = "public"

    type: Literal["MfrrDecided"] = "MfrrDecided"
    start: Instant
    need_kw: int
    requested_kw: int
    taken_kw: int
    price_cents: int | None = Field(description="The price of the last bid taken")
    by_hand: bool


class SetpointChanged(Event):
    """The signed aFRR setpoint, from the cycle that begins at `cycle` until the next such event."""

    channel = "public"

    type: Literal["SetpointChanged"] = "SetpointChanged"
    start: Instant
    cycle: Instant
    need_kw: int
    mfrr_kw: int
    afrr_kw: int
    price_cents: int | None = Field(description="The price of the last bid taken")


class MeasurementLapsed(Event):
    """An alarm: an area's last measurement is too old, and the area counts as zero."""

    type: Literal["MeasurementLapsed"] = "MeasurementLapsed"
    area: str
    measured_at: Instant
    lapsed_at: Instant


class Activation(Part):
    """What one bid delivered in a period. Upward energy and money paid to the group are positive."""

    bid: str
    group: GroupId
    product: Product
    direction: Direction
    energy_wh: int
    amount_cents: int


class BidsActivated(Event):
    """Every bid that was taken in a period."""

    type: Literal["BidsActivated"] = "BidsActivated"
    start: Instant
    activations: list[Activation]


class ReservesDelivered(Event, Columnar):
    """A period's signed curves, with one value for each cycle."""

    channel = "public"
    columns = ("need_kw", "afrr_setpoint_kw", "afrr_delivered_kw", "fcr_delivered_kw", "unserved_kw")

    type: Literal["ReservesDelivered"] = "ReservesDelivered"
    start: Instant
    cycle_seconds: int
    mfrr_kw: int
    need_kw: list[int]
    afrr_setpoint_kw: list[int]
    afrr_delivered_kw: list[int]
    fcr_delivered_kw: list[int]
    unserved_kw: list[int]


class FcrShared(Event):
    """One holder's part of a period's delivered FCR, with one value for each cycle."""

    type: Literal["FcrShared"] = "FcrShared"
    start: Instant
    group: GroupId
    capacity_kw: int
    delivered_kw: list[int]


class PriceBasis(Part):
    """All that the imbalance price needs to know of a period's balancing."""

    balance_kw: int = Field(description="B: the mean need")
    energy_wh: int = Field(0, description="E: the activations' signed energy")
    cost_cents: int = Field(0, description="C: the activations' amounts")
    limit_cents: int = Field(0, description="The largest absolute price paid")
    reserve_kw: int = Field(0, description="R: the reserve in the direction of the balance")
    mean_price_cents: int | None = Field(
        None, description="Of the activations in that direction; with none, its first aFRR price"
    )


class ActivationsClosed(Event):
    """A period is over, and its activations are final."""

    channel = "results"

    type: Literal["ActivationsClosed"] = "ActivationsClosed"
    start: Instant
    basis: PriceBasis


StepName = Literal[
    "none", "index", "cost", "limit", "index_gap", "scarcity", "module_1", "module_2", "module_3"
]


class PriceStep(Part):
    """The price after a step that applied, or the value of a module that is defined."""

    name: StepName
    price_cents: int


class ImbalancePriceSet(Event):
    """A period's imbalance price, with how it came about."""

    channel = "results"

    type: Literal["ImbalancePriceSet"] = "ImbalancePriceSet"
    start: Instant
    rule: Preset
    price_cents: int
    index_cents: int | None
    basis: PriceBasis
    steps: list[PriceStep]
    set_by: StepName
