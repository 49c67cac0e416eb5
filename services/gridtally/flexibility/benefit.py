"""What a month's demand response has saved the system, beside what it has cost."""

from collections import Counter
from datetime import datetime
from zoneinfo import ZoneInfo

from gridtally.flexibility.assessment import delivered_wh
from gridtally.flexibility.books import MonthBook
from gridtally.flexibility.calendar import is_peak
from gridtally.model.messages.response import ResponseAssessed, ResponseBenefitStated
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.units import WH_PER_KW_PERIOD, amount_cents, divide


def benefit_report(
    month: str, book: MonthBook, verdicts: list[ResponseAssessed], zone: ZoneInfo, rules: FlexibilityRules
) -> ResponseBenefitStated:
    reduced_wh: Counter[datetime] = Counter()
    for verdict in verdicts:
        reduced_wh.update(dict(zip(verdict.starts, delivered_wh(verdict), strict=True)))
    at_peak_wh = max((wh for start, wh in reduced_wh.items() if is_peak(start, zone, rules)), default=0)
    peak_cut_kw = divide(at_peak_wh, WH_PER_KW_PERIOD)
    return ResponseBenefitStated(
        month=month,
        reduced_wh=reduced_wh.total(),
        peak_cut_kw=peak_cut_kw,
        saved_cents=amount_cents(reduced_wh.total(), int(100 * rules.saved_energy_price)),
        avoided_cents=divide(peak_cut_kw * int(100 * rules.peak_capacity_cost), 1000),
        setup_cents=divide(book.added_kw * int(100 * rules.setup_cost), 1000),
        response_cents=book.cost_cents(rules) - sum(verdict.penalty_cents for verdict in verdicts),
    )
