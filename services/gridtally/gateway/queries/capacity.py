"""The queries of reserve capacity."""

from datetime import datetime

from gridtally.gateway.queries.base import Query
from gridtally.model.messages.capacity import CapacityDirection, CapacityProduct, Nanos


class BlockProduct(Query):
    filters = ("product", "direction")

    start: datetime
    end: datetime
    product: CapacityProduct
    direction: CapacityDirection


class CapacityResult(BlockProduct):
    """The capacity auctions. Until one closes, it shows only its demand."""

    path, table, access = "/capacity-results", "capacity_results", "public"
    key = ("start", "product", "direction")

    demand_kw: int
    offered_kw: int | None
    awarded_kw: int | None
    shortfall_kw: int | None
    marginal_price_nanos: Nanos | None
    cost_cents: int | None


class CapacityAward(BlockProduct):
    """The winning capacity bids, with the price that each is paid."""

    path, table, key, access = "/capacity-awards", "capacity_awards", ("group", "start", "bid"), "balancing"

    group: str
    bid: str
    power_kw: int
    price_nanos: Nanos
    amount_cents: int


QUERIES: tuple[type[Query], ...] = (CapacityResult, CapacityAward)
