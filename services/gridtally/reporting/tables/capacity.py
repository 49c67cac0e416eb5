"""The tables of reserve capacity."""

from gridtally.formats.spreadsheet import as_text
from gridtally.model.messages.capacity import (
    PRICE_PLACES,
    CapacityAwarded,
    CapacityCleared,
    EnergyBidsMissed,
    FcrDemandShared,
)
from gridtally.model.units import trimmed
from gridtally.reporting.tables.base import Rows, code_and_area, money, mw, table, when


def _price(price_nanos: int | None) -> str:
    return "" if price_nanos is None else trimmed(price_nanos, PRICE_PLACES, 2)


@table("capacity_awards", "start,bid,group,product,direction,mw,price,amount,area", CapacityAwarded)
def capacity_awards(event: CapacityAwarded) -> Rows:
    columns = event.bids, event.groups, event.power_kw, event.price_nanos, event.amount_cents
    for bid, group, power_kw, price_nanos, amount_cents in zip(*columns, strict=True):
        code, area = code_and_area(group)
        figures = mw(power_kw), _price(price_nanos), money(amount_cents)
        yield when(event.start), as_text(bid), code, event.product, event.direction, *figures, area


@table(
    "capacity_results",
    "start,end,product,direction,demand_mw,offered_mw,awarded_mw,shortfall_mw,marginal_price,cost",
    CapacityCleared,
    always=False,
)
def capacity_results(event: CapacityCleared) -> Rows:
    powers = map(mw, (event.demand_kw, event.offered_kw, event.awarded_kw, event.shortfall_kw))
    auction = when(event.start), when(event.end), event.product, event.direction
    yield *auction, *powers, _price(event.marginal_price_nanos), money(event.cost_cents)


@table(
    "missed_energy_bids",
    "start,group,product,direction,awarded_mw,offered_mw,area",
    EnergyBidsMissed,
    always=False,
)
def missed_energy_bids(event: EnergyBidsMissed) -> Rows:
    for group, awarded_kw, offered_kw in zip(event.groups, event.awarded_kw, event.offered_kw, strict=True):
        code, area = code_and_area(group)
        yield when(event.start), code, event.product, event.direction, mw(awarded_kw), mw(offered_kw), area


@table("fcr_shares", "start,area,mw", FcrDemandShared, always=False)
def fcr_shares(event: FcrDemandShared) -> Rows:
    for area, demand_kw in zip(event.areas, event.demand_kw, strict=True):
        yield when(event.start), as_text(area), mw(demand_kw)
