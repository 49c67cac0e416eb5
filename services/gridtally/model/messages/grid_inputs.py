"""What the grid is told, and the events by which its desk passes that on."""

from decimal import Decimal
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from gridtally.model.groups import Area, GroupId, GroupReference, Name
from gridtally.model.messages.base import Command, Event, GroupCommand, Part, Role
from gridtally.model.messages.grid import Stage
from gridtally.model.messages.grid_network import Network, Serial
from gridtally.model.periods import GivenInstant, Instant

UnitKind = Literal["conventional", "renewable", "strategic_reserve"]
Duration = Annotated[int, Field(ge=0, le=10**6)]
SignedDuration = Annotated[int, Field(ge=-(10**6), le=10**6)]
SignedSerial = Annotated[int, Field(gt=-(2**31), lt=2**31)]


class GridCommand(Command):
    sender: ClassVar[Role] = "tso"


class SetNetwork(GridCommand):
    """Replaces the network. What is known of its units, lines and buses stays with their numbers."""

    type: Literal["SetNetwork"] = "SetNetwork"
    network: Network


class DescribeUnit(GridCommand):
    """Gives a unit an owner and operating limits, and lets the clearing switch it on and off."""

    type: Literal["DescribeUnit"] = "DescribeUnit"
    unit: Serial
    group: Name | None = None
    area: Area | None = None
    kind: UnitKind = "conventional"
    must_run_share: Decimal | None = Field(
        None, description="Keeps it on, at this share of its most or above"
    )
    startup_cost: Decimal | None = Field(None, description="In place of the network's")
    min_up_minutes: Duration = 0
    min_down_minutes: Duration = 0
    initial_minutes: SignedDuration | None = Field(
        None, description="How long it has run before its first period; if not positive, stood still"
    )
    ramp_mw: Decimal | None = Field(None, description="Its largest change from one period to the next")
    up_mw: Decimal = Field(Decimal(0), description="The upward reserve that it offers")
    up_price: Decimal = Field(Decimal(0), description="Per MW and hour")
    down_mw: Decimal = Decimal(0)
    down_price: Decimal = Decimal(0)


class AssignBusLoad(GridCommand):
    """Names the group that buys a bus's load in nodal clearing."""

    type: Literal["AssignBusLoad"] = "AssignBusLoad"
    bus: Serial
    group: Name
    area: Area | None = None


class LimitInterface(GridCommand):
    """Limits the summed flow of some lines, in both directions."""

    type: Literal["LimitInterface"] = "LimitInterface"
    interface: Name
    lines: list[SignedSerial] = Field(min_length=1, max_length=1000, description="Negative counts in reverse")
    mw: Decimal = Field(description="0 lifts the limit")


class PriceLine(GridCommand):
    """Puts a cost on each MWh that a line carries."""

    type: Literal["PriceLine"] = "PriceLine"
    line: Serial
    price: Decimal


class LoadCommand(GridCommand):
    start: GivenInstant
    factor: Decimal = Field(description="Scales the network's loads")
    bus: Serial | None = Field(None, description="For this bus alone, whatever the factor of all")


class ForecastGridLoad(LoadCommand):
    """Has a period cleared a day ahead, or checked for congestion, with this load."""

    type: Literal["ForecastGridLoad"] = "ForecastGridLoad"


class ReportGridLoad(LoadCommand):
    """Has a period cleared again in real time, with its actual load. To be sent before the period ends."""

    type: Literal["ReportGridLoad"] = "ReportGridLoad"


class RequireNodalReserve(GridCommand):
    """Sets the reserve that nodal clearing must hold in a period."""

    type: Literal["RequireNodalReserve"] = "RequireNodalReserve"
    start: GivenInstant
    up_mw: Decimal = Decimal(0)
    down_mw: Decimal = Decimal(0)


class OutputStep(Part):
    mw: Decimal = Field(description="Its width")
    price: Decimal


class OfferUnitOutput(GroupCommand):
    """Replaces a unit's cost in one period by steps from 0 MW. It has no more than their sum to give."""

    type: Literal["OfferUnitOutput"] = "OfferUnitOutput"
    unit: Serial
    start: GivenInstant
    steps: list[OutputStep] = Field(min_length=1, max_length=50)


class DeclareNodalContract(GridCommand):
    """Plans a contract's delivery from one bus to another in one period."""

    type: Literal["DeclareNodalContract"] = "DeclareNodalContract"
    contract: Name
    seller: GroupReference
    buyer: GroupReference
    from_bus: Serial
    to_bus: Serial
    start: GivenInstant
    mw: Decimal = Field(description="0 withdraws it")
    price: Decimal
    path: list[Serial] = Field([], max_length=1000, description="Its buses, end to end; else the shortest")


class PlanUnitOutput(GroupCommand):
    """What a unit will feed in by its group's trades, before any redispatch."""

    type: Literal["PlanUnitOutput"] = "PlanUnitOutput"
    unit: Serial
    start: GivenInstant
    mw: Decimal


class OrderRedispatch(Command):
    """A distribution operator moves a unit, for its own network's sake. The TSO makes up the energy."""

    sender = "meter_operator"

    type: Literal["OrderRedispatch"] = "OrderRedispatch"
    unit: Serial
    start: GivenInstant
    mw: Decimal = Field(
        description="At least so far from its plan, upward if positive. 0 withdraws the order."
    )


class NetworkSet(Event):
    """The network from now on."""

    type: Literal["NetworkSet"] = "NetworkSet"
    network: Network


class UnitDescribed(Event):
    """A unit's owner and limits from now on."""

    type: Literal["UnitDescribed"] = "UnitDescribed"
    unit: int
    group: GroupId | None = None
    kind: UnitKind = "conventional"
    must_run_ppm: int | None = Field(0, description="Millionths of its most; null if it may be off")
    startup_cents: int | None = None
    min_up_minutes: int = 0
    min_down_minutes: int = 0
    initial_minutes: int | None = None
    ramp_kw: int | None = None
    up_kw: int = 0
    up_cents: int = 0
    down_kw: int = 0
    down_cents: int = 0


class BusLoadAssigned(Event):
    """A group buys a bus's load from now on."""

    type: Literal["BusLoadAssigned"] = "BusLoadAssigned"
    bus: int
    group: GroupId


class InterfaceLimited(Event):
    """A set of lines has this limit from now on."""

    type: Literal["InterfaceLimited"] = "InterfaceLimited"
    interface: str
    lines: list[int]
    limit_kw: int


class LinePriced(Event):
    """A line has this cost per MWh from now on."""

    type: Literal["LinePriced"] = "LinePriced"
    line: int
    price_cents: int


class GridLoadGiven(Event):
    """The load of a period, as forecast or as it is."""

    type: Literal["GridLoadGiven"] = "GridLoadGiven"
    stage: Stage
    start: Instant
    bus: int | None
    factor_ppb: int = Field(description="Billionths of the network's load")


class NodalReserveRequired(Event):
    """The reserve to be held in a period."""

    type: Literal["NodalReserveRequired"] = "NodalReserveRequired"
    start: Instant
    up_kw: int
    down_kw: int


class UnitOutputOffered(Event):
    """A unit's steps for a period, by rising price."""

    type: Literal["UnitOutputOffered"] = "UnitOutputOffered"
    group: GroupId
    unit: int
    start: Instant
    power_kw: list[int]
    price_cents: list[int]


class NodalContractDeclared(Event):
    """A contract's plan for a period."""

    type: Literal["NodalContractDeclared"] = "NodalContractDeclared"
    contract: str
    seller: GroupId
    buyer: GroupId
    from_bus: int
    to_bus: int
    start: Instant
    power_kw: int
    price_cents: int
    path: list[int]


class UnitOutputPlanned(Event):
    """A unit's plan for a period."""

    type: Literal["UnitOutputPlanned"] = "UnitOutputPlanned"
    group: GroupId
    unit: int
    start: Instant
    power_kw: int


class RedispatchOrdered(Event):
    """A distribution operator's order, which the next run of redispatch carries out."""

    type: Literal["RedispatchOrdered"] = "RedispatchOrdered"
    unit: int
    start: Instant
    power_kw: int
