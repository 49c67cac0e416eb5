"""What the grid publishes, and what it reads from demand response. Its commands are in `grid_inputs`."""

from datetime import date
from typing import Literal

from pydantic import Field

from gridtally.model.groups import GroupId
from gridtally.model.messages.base import Columnar, Event
from gridtally.model.periods import Instant

Stage = Literal["day_ahead", "real_time"]
FlowStage = Literal["day_ahead", "real_time", "forecast", "redispatched"]
FundStage = Literal["forward", "day_ahead", "real_time"]
RedispatchCause = Literal["congestion", "strategic_reserve", "curtailment", "distribution"]
# In a column of groups, for a unit or a load that belongs to none.
NOBODY = ""


class ResponseOffered(Event):
    """Demand response's part in nodal clearing. Each stage takes what stands at its gate.

    It replaces the last event of its type with the same group, offer and period. One at a bus that the
    network lacks is awarded nothing.
    """

    channel = "results"

    group: GroupId
    offer: str
    bus: int
    start: Instant


class ResponseReserveOffered(ResponseOffered):
    """A group will hold load ready to be shed, as upward reserve."""

    type: Literal["ResponseReserveOffered"] = "ResponseReserveOffered"
    power_kw: int = Field(description="Zero withdraws the offer")
    price_cents: int = Field(description="Per MW and hour")


class DemandCurveOffered(ResponseOffered):
    """A load that responds to the price, on top of its bus's own. With no minimum or step it is withdrawn."""

    type: Literal["DemandCurveOffered"] = "DemandCurveOffered"
    min_kw: int = Field(description="Taken at any price")
    power_kw: list[int] = Field(description="The width of each step above the minimum")
    price_cents: list[int] = Field(description="What each step is worth per MWh, falling")


class ResponseCleared(Event, Columnar):
    """What each offer of demand response won in one period and stage. The grid books the money itself."""

    channel = "results"
    columns = ("groups", "offers", "kinds", "buses", "power_kw", "price_cents", "amount_cents")

    type: Literal["ResponseCleared"] = "ResponseCleared"
    stage: Stage
    start: Instant
    groups: list[GroupId]
    offers: list[str]
    kinds: list[Literal["reserve", "demand"]]
    buses: list[int]
    power_kw: list[int] = Field(description="Reserve held or load served: the whole, in real time too")
    price_cents: list[int] = Field(description="The reserve's price per MW and hour, or the bus's per MWh")
    amount_cents: list[int] = Field(description="Paid to the group; in real time, for the difference")


class NodalPricesSet(Event, Columnar):
    """A period's prices in one stage. A bus whose island has nothing to dispatch has none."""

    channel = "public"
    columns = ("buses", "price_cents")

    type: Literal["NodalPricesSet"] = "NodalPricesSet"
    stage: Stage
    start: Instant
    buses: list[int]
    price_cents: list[int]
    weighted_cents: int = Field(description="The mean price, weighted by load")
    up_cents: int = Field(description="For units' upward reserve, per MW and hour")
    down_cents: int
    response_cents: int = Field(description="For demand response's reserve")


class FlowsComputed(Event, Columnar):
    """The flow on each line in service. The stage `forecast` is the zonal market's congestion forecast."""

    channel = "public"
    columns = ("lines", "from_buses", "to_buses", "flow_kw", "rating_kw", "congested")

    type: Literal["FlowsComputed"] = "FlowsComputed"
    stage: FlowStage
    start: Instant
    lines: list[int]
    from_buses: list[int]
    to_buses: list[int]
    flow_kw: list[int] = Field(description="Negative where it runs towards the from-bus")
    rating_kw: list[int] = Field(description="0 is unlimited")
    congested: list[bool]


class UnitsDispatched(Event, Columnar):
    """What each unit in service is to do in one period."""

    columns = ("groups", "units", "buses", "on", "output_kw", "up_kw", "down_kw")

    type: Literal["UnitsDispatched"] = "UnitsDispatched"
    stage: Stage
    start: Instant
    groups: list[GroupId] = Field(description="Empty for a unit that has none")
    units: list[int]
    buses: list[int]
    on: list[bool]
    output_kw: list[int]
    up_kw: list[int]
    down_kw: list[int]


class GridLimitsBroken(Event):
    """No dispatch keeps all limits in this period. A clearing has no result; redispatch does its best."""

    type: Literal["GridLimitsBroken"] = "GridLimitsBroken"
    stage: Literal["day_ahead", "real_time", "redispatch"]
    start: Instant
    faults: list[str] = Field(description="The limits at fault, and by how much")


class FlowsTraced(Event, Columnar):
    """Each bus's part in each line's flow, as the place where that power is generated or is consumed."""

    columns = ("lines", "from_buses", "to_buses", "buses", "power_kw")

    type: Literal["FlowsTraced"] = "FlowsTraced"
    stage: Stage
    start: Instant
    towards: Literal["generation", "load"]
    lines: list[int]
    from_buses: list[int] = Field(description="In the direction of flow")
    to_buses: list[int]
    buses: list[int]
    power_kw: list[int]


class CongestionFundStated(Event):
    """What loads paid less what generators received, in one period and stage."""

    channel = "public"

    type: Literal["CongestionFundStated"] = "CongestionFundStated"
    stage: FundStage
    start: Instant
    fund_cents: int
    rent_cents: int = Field(description="The stage's flows times the price differences along them")
    unallocated_cents: int = Field(description="What nobody is responsible for")


class CongestionApportioned(Event, Columnar):
    """Who caused a period's congestion, and their shares of its fund. It moves no money."""

    columns = (
        *("groups", "stages", "contracts", "buses", "areas"),
        *("power_kw", "congested_kw", "responsibility_cents", "share_cents"),
    )

    type: Literal["CongestionApportioned"] = "CongestionApportioned"
    start: Instant
    groups: list[GroupId] = Field(description="The seller, or the units' group if they have one")
    stages: list[FundStage]
    contracts: list[str] = Field(description="Empty for spot trading")
    buses: list[int] = Field(description="Where the power is generated")
    areas: list[int] = Field(description="That bus's area")
    power_kw: list[int] = Field(description="Executed by the contract, or generated for spot trading")
    congested_kw: list[int] = Field(description="Its power on congested lines, summed over them")
    responsibility_cents: list[int]
    share_cents: list[int]


class NodalContractTraced(Event):
    """A contract's day: how much of it was executed, where that power went, and what it caused."""

    type: Literal["NodalContractTraced"] = "NodalContractTraced"
    day: date
    contract: str
    seller: GroupId
    buyer: GroupId
    from_bus: int
    to_bus: int
    planned_wh: int
    executed_wh: int
    flagged: bool = Field(description="Whether too little was executed")
    path: list[int] = Field(description="Its buses; empty if its ends are not connected")
    path_lines: int = Field(description="Parallel lines count as one, here and in the next two")
    used_lines: int
    common_lines: int
    responsibility_cents: int
    share_cents: int
    volume_share_cents: int = Field(description="Its share if contracts split theirs by planned energy")


class RedispatchInstructed(Event, Columnar):
    """Moves units from their plans. A row replaces any earlier one of its unit and period."""

    columns = ("groups", "units", "buses", "causes", "planned_kw", "change_kw", "amount_cents")

    type: Literal["RedispatchInstructed"] = "RedispatchInstructed"
    start: Instant
    groups: list[GroupId] = Field(description="Empty for a unit that has none")
    units: list[int]
    buses: list[int]
    causes: list[RedispatchCause]
    planned_kw: list[int]
    change_kw: list[int] = Field(description="0 takes an instruction back")
    amount_cents: list[int] = Field(description="The extra cost, paid to the group; negative if saved")
