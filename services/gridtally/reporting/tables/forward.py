"""The tables of forward contracts."""

from gridtally.formats.spreadsheet import as_text
from gridtally.model.messages.forward import (
    ContractHeld,
    DeviationsAssessed,
    GenerationPlanned,
    GeneratorsSettled,
    RequestDeclined,
)
from gridtally.reporting.tables.base import Rows, code_and_area, flag, money, mwh, table, when


@table(
    "deviations",
    "month,group,contract_mwh,actual_mwh,fee,deviation_mwh,energy_bill,pool,area",
    DeviationsAssessed,
    key="month,group,area",
)
def deviations(event: DeviationsAssessed) -> Rows:
    for row, group in enumerate(event.groups):
        code, area = code_and_area(group)
        figures = mwh(event.contract_wh[row]), mwh(event.actual_wh[row]), money(event.fee_cents[row])
        more = mwh(event.deviation_wh[row]), money(event.energy_cents[row]), as_text(event.pools[row] or "")
        yield event.month, code, *figures, *more, area


@table(
    "deviation_months",
    "month,rule,generators,by_quarter_hour,spread,up_price,down_price,fees,regulation,returned,held_back",
    DeviationsAssessed,
    key="month",
    always=False,
)
def deviation_months(event: DeviationsAssessed) -> Rows:
    prices = event.spread_cents, event.up_price_cents, event.down_price_cents
    fund = event.collected_cents, event.regulation_cents, event.returned_cents, event.held_back_cents
    terms = as_text(event.rule), event.method, flag(event.by_quarter_hour)
    yield event.month, *terms, *map(money, prices + fund)


@table(
    "holdings",
    "month,contract,buyer,seller,mwh,price,origin,has_curve,buyer_area,seller_area",
    ContractHeld,
    key="month,contract",
    always=False,
)
def holdings(event: ContractHeld) -> Rows:
    (buyer, buyer_area), (seller, seller_area) = code_and_area(event.buyer), code_and_area(event.seller)
    terms = mwh(event.energy_wh), money(event.price_cents), event.origin, flag(event.has_curve)
    yield event.month, as_text(event.contract), buyer, seller, *terms, buyer_area, seller_area


@table(
    "generation",
    "month,group,contract_mwh,feed_in_mwh,awarded_mwh,market_mwh,base_mwh,carried_mwh,"
    "energy_amount,regulation,fee,returned,area",
    GeneratorsSettled,
    key="month,group,area",
    always=False,
)
def generation(event: GeneratorsSettled) -> Rows:
    for group, *figures in event.rows():
        code, area = code_and_area(group)
        yield event.month, code, *map(mwh, figures[:6]), *map(money, figures[6:]), area


@table("generation_plans", "day,group,mwh,area", GenerationPlanned, always=False)
def generation_plans(event: GenerationPlanned) -> Rows:
    for group, energy_wh in zip(event.groups, event.energy_wh, strict=True):
        code, area = code_and_area(group)
        yield event.day, code, mwh(energy_wh), area


@table("rejections", "source,reason,detail,code,at", RequestDeclined)
def declined(event: RequestDeclined) -> Rows:
    yield as_text(event.source), event.reason, as_text(event.detail), None, when(event.at)
