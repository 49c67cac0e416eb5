"""The queries of the grid."""

from datetime import datetime

from pydantic import Field

from gridtally.gateway.queries.base import Query
from gridtally.model.messages.grid import FlowStage, FundStage, RedispatchCause, Stage


class NodalPrice(Query):
    """Each bus's price per MWh."""

    path, table, key, access = "/nodal-prices", "nodal_prices", ("start", "stage", "bus"), "public"
    filters = ("stage", "bus")

    start: datetime
    stage: Stage
    bus: int
    price_cents: int


class GridPrice(Query):
    """Nodal clearing's mean price, weighted by load, and its reserve prices per MW and hour."""

    path, table, key, access = "/grid-prices", "grid_prices", ("start", "stage"), "public"
    filters = ("stage",)

    start: datetime
    stage: Stage
    weighted_cents: int
    up_cents: int
    down_cents: int
    response_cents: int


class LineFlow(Query):
    """Each line's latest flow. The stage `forecast` is the zonal market's congestion forecast."""

    path, table, key, access = "/flows", "flows", ("start", "stage", "line"), "public"
    filters = ("stage", "line")

    start: datetime
    stage: FlowStage
    line: int
    from_bus: int
    to_bus: int
    flow_kw: int = Field(description="Negative where it runs towards the from-bus")
    rating_kw: int = Field(description="0 is unlimited")
    congested: bool


class UnitDispatch(Query):
    """What nodal clearing has each unit do."""

    path, table, key, access = "/dispatch", "dispatch", ("start", "stage", "unit"), "dispatch"
    filters = ("stage", "unit")

    start: datetime
    stage: Stage
    group: str
    unit: int
    bus: int
    on: bool
    output_kw: int
    up_kw: int
    down_kw: int


class RedispatchInstruction(Query):
    """The instruction that stands for each unit and period. One that was taken back has no change."""

    path, table, key, access = "/redispatch", "redispatch", ("start", "unit"), "dispatch"
    filters = ("unit",)

    start: datetime
    at: datetime
    group: str
    unit: int
    bus: int
    cause: RedispatchCause
    planned_kw: int
    change_kw: int
    amount_cents: int = Field(description="Paid to the group is positive")


class Responsibility(Query):
    """Who caused congestion, and their shares of the fund. It moves no money."""

    path, table, access = "/responsibility", "responsibility", "dispatch"
    key = ("start", "stage", "bus", "contract", "group")
    filters = ("stage", "contract", "bus")

    start: datetime
    group: str
    stage: FundStage
    contract: str = Field(description="Empty for spot trading")
    bus: int
    bus_area: int
    power_kw: int
    congested_kw: int
    responsibility_cents: int
    share_cents: int


class CongestionFund(Query):
    """What loads paid less what generators received, beside the lines' congestion rent."""

    path, table, key, access = "/congestion-funds", "congestion_funds", ("start", "stage"), "public"
    filters = ("stage",)

    start: datetime
    stage: FundStage
    fund_cents: int
    rent_cents: int
    unallocated_cents: int


QUERIES: tuple[type[Query], ...] = (
    *(NodalPrice, GridPrice, LineFlow, UnitDispatch),
    *(RedispatchInstruction, Responsibility, CongestionFund),
)
