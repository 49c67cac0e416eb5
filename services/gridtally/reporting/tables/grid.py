"""The tables of the grid."""

from collections import Counter

from gridtally.formats.spreadsheet import as_text
from gridtally.model.messages import grid
from gridtally.model.units import divide, fixed
from gridtally.reporting.tables.base import Rows, code_and_area, flag, money, mw, mwh, table, when


def percent(part: int, whole: int) -> str:
    return fixed(divide(part * 1000, whole), 1) if whole else ""


def _prices(event: grid.NodalPricesSet, stage: grid.Stage) -> Rows:
    if event.stage == stage:
        for bus, cents in zip(event.buses, event.price_cents, strict=True):
            yield when(event.start), bus, money(cents)


@table("nodal_prices", "start,bus,price", grid.NodalPricesSet)
def nodal_prices(event: grid.NodalPricesSet) -> Rows:
    return _prices(event, "day_ahead")


@table("real_time_prices", "start,bus,price", grid.NodalPricesSet, always=False)
def real_time_prices(event: grid.NodalPricesSet) -> Rows:
    return _prices(event, "real_time")


@table(
    "grid_prices",
    "start,stage,weighted_price,up_price,down_price,response_price",
    grid.NodalPricesSet,
    always=False,
)
def grid_prices(event: grid.NodalPricesSet) -> Rows:
    prices = event.weighted_cents, event.up_cents, event.down_cents, event.response_cents
    yield when(event.start), event.stage, *map(money, prices)


def _traced(event: grid.FlowsTraced, stage: grid.Stage, towards: str) -> Rows:
    """Parallel lines are summed, since a row names only their ends."""
    if (event.stage, event.towards) == (stage, towards):
        sums: Counter[tuple[int, ...]] = Counter()
        for *key, power_kw in zip(event.from_buses, event.to_buses, event.buses, event.power_kw, strict=True):
            sums[tuple(key)] += power_kw
        yield from ((when(event.start), *key, mw(power_kw)) for key, power_kw in sums.items())


@table("tracing", "start,from_bus,to_bus,source_bus,mw", grid.FlowsTraced)
def tracing(event: grid.FlowsTraced) -> Rows:
    return _traced(event, "day_ahead", "generation")


@table("load_tracing", "start,from_bus,to_bus,load_bus,mw", grid.FlowsTraced, always=False)
def load_tracing(event: grid.FlowsTraced) -> Rows:
    return _traced(event, "day_ahead", "load")


@table("real_time_tracing", "start,from_bus,to_bus,source_bus,mw", grid.FlowsTraced, always=False)
def real_time_tracing(event: grid.FlowsTraced) -> Rows:
    return _traced(event, "real_time", "generation")


@table(
    "flows", "start,stage,line,from_bus,to_bus,mw,rating_mw,congested,at", grid.FlowsComputed, always=False
)
def flows(event: grid.FlowsComputed) -> Rows:
    columns = event.lines, event.from_buses, event.to_buses, event.flow_kw, event.rating_kw, event.congested
    for *line, flow_kw, rating_kw, congested in zip(*columns, strict=True):
        yield (
            when(event.start),
            event.stage,
            *line,
            mw(flow_kw),
            mw(rating_kw),
            flag(congested),
            when(event.at),
        )


@table("dispatch", "start,stage,unit,bus,group,on,mw,up_mw,down_mw,area", grid.UnitsDispatched, always=False)
def dispatch(event: grid.UnitsDispatched) -> Rows:
    powers = zip(event.output_kw, event.up_kw, event.down_kw, strict=True)
    for unit, bus, group, on, power in zip(
        event.units, event.buses, event.groups, event.on, powers, strict=True
    ):
        code, area = code_and_area(group)
        yield when(event.start), event.stage, unit, bus, code, flag(on), *map(mw, power), area


@table("grid_faults", "start,stage,fault,at", grid.GridLimitsBroken, always=False)
def grid_faults(event: grid.GridLimitsBroken) -> Rows:
    return ((when(event.start), event.stage, as_text(fault), when(event.at)) for fault in event.faults)


@table("congestion_fund", "start,stage,fund,rent,unallocated", grid.CongestionFundStated, always=False)
def congestion_fund(event: grid.CongestionFundStated) -> Rows:
    yield (
        when(event.start),
        event.stage,
        *map(money, (event.fund_cents, event.rent_cents, event.unallocated_cents)),
    )


@table(
    "responsibility",
    "start,stage,contract,group,bus,bus_area,mw,congested_mw,responsibility,share,area",
    grid.CongestionApportioned,
    always=False,
)
def responsibility(event: grid.CongestionApportioned) -> Rows:
    for row, group in enumerate(event.groups):
        code, area = code_and_area(group)
        cause = event.stages[row], as_text(event.contracts[row]), code, event.buses[row], event.areas[row]
        powers = mw(event.power_kw[row]), mw(event.congested_kw[row])
        amounts = money(event.responsibility_cents[row]), money(event.share_cents[row])
        yield when(event.start), *cause, *powers, *amounts, area


@table(
    "contract_paths",
    "day,contract,seller,buyer,from_bus,to_bus,planned_mwh,executed_mwh,execution_percent,flagged,path,"
    "overlap_percent,deviation_percent,responsibility,share,volume_share,cross_subsidy,seller_area,buyer_area",
    grid.NodalContractTraced,
    always=False,
)
def contract_paths(event: grid.NodalContractTraced) -> Rows:
    (seller, seller_area), (buyer, buyer_area) = code_and_area(event.seller), code_and_area(event.buyer)
    common, used = event.common_lines, event.used_lines
    yield (
        *(event.day, as_text(event.contract), seller, buyer, event.from_bus, event.to_bus),
        *(mwh(event.planned_wh), mwh(event.executed_wh), percent(event.executed_wh, event.planned_wh)),
        *(flag(event.flagged), " ".join(map(str, event.path))),
        *(percent(common, event.path_lines + used - common), percent(used - common, used)),
        *map(money, (event.responsibility_cents, event.share_cents, event.volume_share_cents)),
        *(money(event.volume_share_cents - event.share_cents), seller_area, buyer_area),
    )


@table(
    "redispatch",
    "start,unit,bus,group,cause,planned_mw,change_mw,amount,at,area",
    grid.RedispatchInstructed,
    key="start,unit",
    always=False,
)
def redispatch(event: grid.RedispatchInstructed) -> Rows:
    for row, group in enumerate(event.groups):
        code, area = code_and_area(group)
        figures = mw(event.planned_kw[row]), mw(event.change_kw[row]), money(event.amount_cents[row])
        unit = event.units[row], event.buses[row], code, event.causes[row]
        yield when(event.start), *unit, *figures, when(event.at), area
