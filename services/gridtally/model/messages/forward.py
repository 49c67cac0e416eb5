"""Contracts by the month, and the assessment of those who miss them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.messages.balancing import Direction
from gridtally.model.messages.base import Columnar, Command, Event, GroupCommand, Month, Reason
from gridtally.model.rules.deviation import Method

MAX_WEIGHTS = 3000

Party = Literal["buyer", "seller"]
Origin = Literal["recorded", "monthly_auction", "yearly_auction", "listing", "bilateral"]
Curve = Annotated[
    list[Decimal],
    Field(
        min_length=1,
        max_length=MAX_WEIGHTS,
        description="Weights: 1 for flat, 24 or 96 by the local clock, or one for each period of the month",
    ),
]


class RecordContract(Command):
    """Enters a contract that was made outside the platform."""

    type: Literal["RecordContract"] = "RecordContract"
    contract: Name = Field(description="Unique in its month")
    month: Month
    buyer: Name
    seller: Name
    mwh: Decimal
    price: Decimal
    curve: Curve | None = None
    buyer_area: Area | None = None
    seller_area: Area | None = None


class TransferContract(GroupCommand):
    """Hands one side of a contract to `group`. If the contract cannot bear it, RequestDeclined follows."""

    sender = "operator"

    type: Literal["TransferContract"] = "TransferContract"
    contract: Name
    month: Month
    side: Party
    mwh: Decimal | None = Field(None, description="Left out: all that is not yet delivered")


class SetDeliveryCurve(Command):
    """Spreads what a contract has yet to deliver over the open periods, or leads to RequestDeclined."""

    type: Literal["SetDeliveryCurve"] = "SetDeliveryCurve"
    contract: Name
    month: Month
    curve: Curve


class OfferRegulation(GroupCommand):
    """Offers to generate more or less in a month. It replaces the group's offer of the same id."""

    type: Literal["OfferRegulation"] = "OfferRegulation"
    offer: Name
    month: Month
    direction: Direction
    mwh: Decimal = Field(description="0 withdraws the offer")
    price: Decimal = Field(description="The premium per MWh, on top of the price of the energy")


class SetBaseVolume(GroupCommand):
    """Gives a generator its regulated volume for a month."""

    sender = "operator"

    type: Literal["SetBaseVolume"] = "SetBaseVolume"
    month: Month
    mwh: Decimal
    price: Decimal | None = Field(None, description="Left out: the benchmark price")


class JoinPool(GroupCommand):
    """Has a buyer assessed together with the others of a pool, for one month."""

    sender = "operator"

    type: Literal["JoinPool"] = "JoinPool"
    month: Month
    pool: Name | None = Field(None, description="Left out: the buyer stands alone again")


class ContractRecorded(Event):
    type: Literal["ContractRecorded"] = "ContractRecorded"
    contract: str
    month: Month
    buyer: GroupId
    seller: GroupId
    energy_wh: int
    price_cents: int
    weights: list[int] | None


class TransferRequested(Event):
    type: Literal["TransferRequested"] = "TransferRequested"
    contract: str
    month: Month
    side: Party
    group: GroupId
    energy_wh: int | None


class CurveRequested(Event):
    type: Literal["CurveRequested"] = "CurveRequested"
    contract: str
    month: Month
    weights: list[int]


class RegulationOffered(Event):
    type: Literal["RegulationOffered"] = "RegulationOffered"
    offer: str
    month: Month
    group: GroupId
    direction: Direction
    energy_wh: int
    price_cents: int


class BaseVolumeSet(Event):
    type: Literal["BaseVolumeSet"] = "BaseVolumeSet"
    month: Month
    group: GroupId
    energy_wh: int
    price_cents: int | None


class PoolJoined(Event):
    type: Literal["PoolJoined"] = "PoolJoined"
    month: Month
    group: GroupId
    pool: str | None


class ContractHeld(Event):
    """A contract as it now stands. A transfer lowers one, and makes another named `<contract>/<number>`."""

    channel = "results"

    type: Literal["ContractHeld"] = "ContractHeld"
    contract: str
    month: Month
    origin: Origin
    buyer: GroupId
    seller: GroupId
    energy_wh: int
    price_cents: int
    has_curve: bool


class RequestDeclined(Event):
    """A well-formed request has had no effect, because of the contracts as they stand."""

    channel = "results"

    type: Literal["RequestDeclined"] = "RequestDeclined"
    source: str = Field(description="The command's id, or the name of an awarded contract")
    reason: Reason
    detail: str


class _Statement(Event, Columnar):
    channel = "results"

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(getattr(self, column) for column in self.columns), strict=True)


class DeviationsAssessed(_Statement):
    """A month's buyers and its fund of fees, in place of any earlier assessment."""

    columns = ("groups", "pools", "contract_wh", "actual_wh", "deviation_wh", "fee_cents", "energy_cents")

    type: Literal["DeviationsAssessed"] = "DeviationsAssessed"
    month: Month
    rule: str
    method: Method
    by_quarter_hour: bool = Field(description="Whether metered energy is left to imbalance settlement")
    spread_cents: int = Field(description="Rounded here, as the next two are. Fees use the exact figures.")
    up_price_cents: int
    down_price_cents: int
    collected_cents: int = Field(description="All fees, of buyers and generators")
    regulation_cents: int
    returned_cents: int = Field(description="To generators; negative if they cover a shortfall")
    held_back_cents: int
    groups: list[GroupId]
    pools: list[str | None]
    contract_wh: list[int]
    actual_wh: list[int] = Field(description="Metered withdrawal")
    deviation_wh: list[int] = Field(description="The withdrawal that counts, less the contracted volume")
    fee_cents: list[int] = Field(description="Paid by the group")
    energy_cents: list[int] = Field(description="Paid by the group")


class GeneratorsSettled(_Statement):
    """A month's generators, in place of any earlier settlement. Feed-in is `market_wh` plus `base_wh`."""

    columns = (
        *("groups", "contract_wh", "feed_in_wh", "awarded_wh", "market_wh", "base_wh", "carried_wh"),
        *("energy_cents", "regulation_cents", "fee_cents", "returned_cents"),
    )

    type: Literal["GeneratorsSettled"] = "GeneratorsSettled"
    month: Month
    groups: list[GroupId]
    contract_wh: list[int]
    feed_in_wh: list[int]
    awarded_wh: list[int] = Field(description="Regulation for this month's deviation. Up is positive.")
    market_wh: list[int] = Field(description="Settled at its average contract price")
    base_wh: list[int] = Field(description="Settled at its base price")
    carried_wh: list[int] = Field(description="Base volume left for next month, or cleared in December")
    energy_cents: list[int]
    regulation_cents: list[int]
    fee_cents: list[int] = Field(description="Paid by the group; the other amounts are paid to it")
    returned_cents: list[int]


class GenerationPlanned(Event, Columnar):
    """What each generator should feed in on a day, for completion rates to come level."""

    channel = "results"
    columns = ("groups", "energy_wh")

    type: Literal["GenerationPlanned"] = "GenerationPlanned"
    day: date
    groups: list[GroupId]
    energy_wh: list[int]
