"""The tables of demand response."""

from gridtally.formats.spreadsheet import as_text
from gridtally.model.messages.flexibility import ResponseAuctionCleared, ResponseContracted
from gridtally.model.messages.response import ResponseAssessed, ResponseBenefitStated, ResponseShared
from gridtally.model.units import divide, fixed
from gridtally.reporting.tables.base import Rows, code_and_area, flag, money, mw, mwh, table, when


def _day_type_and_hour(hour: int) -> tuple[str, int]:
    return "working" if hour < 24 else "holiday", hour % 24


@table(
    "response_assessments",
    "at,contract,baseline_mw,reduction_mw,passed,outcome,mw,periods,method,error_percent,penalty,group,area",
    ResponseAssessed,
    key="at,contract",
)
def assessments(event: ResponseAssessed) -> Rows:
    means = ("" if power_kw is None else mw(power_kw) for power_kw in (event.baseline_kw, event.reduction_kw))
    verdict = "" if event.passed is None else flag(event.passed), event.outcome
    error = "" if event.error_ppm is None else fixed(divide(event.error_ppm, 100), 2)
    basis = mw(event.power_kw), len(event.starts), event.method, error
    call = when(event.called_at), as_text(event.contract)
    yield *call, *means, *verdict, *basis, money(event.penalty_cents), *code_and_area(event.group)


@table(
    "response_prices",
    "auction,product,term,start,day_type,hour,demand_mw,held_mw,awarded_mw,shortfall_mw,price",
    ResponseAuctionCleared,
    always=False,
)
def prices(event: ResponseAuctionCleared) -> Rows:
    auction = as_text(event.auction), event.product, event.term, when(event.start)
    hours = zip(event.demand_kw, event.held_kw, event.awarded_kw, event.price_cents, strict=True)
    for hour, (demand_kw, held_kw, awarded_kw, price_cents) in enumerate(hours):
        if demand_kw:
            powers = map(mw, (demand_kw, held_kw, awarded_kw, demand_kw - held_kw - awarded_kw))
            yield *auction, *_day_type_and_hour(hour), *powers, money(price_cents)


@table(
    "response_awards",
    "auction,contract,group,meter,day_type,hour,mw,price,area",
    ResponseContracted,
    always=False,
)
def awards(event: ResponseContracted) -> Rows:
    code, area = code_and_area(event.group)
    for hour, (power_kw, price_cents) in enumerate(zip(event.power_kw, event.price_cents, strict=True)):
        if event.auction and power_kw:
            names = as_text(event.auction), as_text(event.contract), code, as_text(event.meter)
            yield *names, *_day_type_and_hour(hour), mw(power_kw), money(price_cents), area


@table(
    "response_shares",
    "month,group,member,amount,area",
    ResponseShared,
    "month,group,member,area",
    always=False,
)
def shares(event: ResponseShared) -> Rows:
    code, area = code_and_area(event.group)
    yield event.month, code, "", money(event.kept_cents), area
    for member, cents in zip(event.members, event.amount_cents, strict=True):
        yield event.month, code, as_text(member), money(cents), area


@table(
    "response_benefit",
    "month,reduced_mwh,peak_cut_mw,system_cost_saved,capacity_cost_avoided,setup_cost,response_cost,benefit",
    ResponseBenefitStated,
    key="month",
    always=False,
)
def benefit(event: ResponseBenefitStated) -> Rows:
    cents = (
        event.saved_cents,
        event.avoided_cents,
        event.setup_cents,
        event.response_cents,
        event.benefit_cents,
    )
    yield event.month, mwh(event.reduced_wh), mw(event.peak_cut_kw), *map(money, cents)
