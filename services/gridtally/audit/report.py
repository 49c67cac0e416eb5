"""A check as one page that needs no network, in the style of the market's report."""

from collections import defaultdict
from datetime import date
from pathlib import Path

from gridtally.audit.bill import Line
from gridtally.audit.check import Check
from gridtally.model.periods import day_of
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import Chart, Series, price_chart, series
from gridtally.reporting.report.standalone import write_page
from gridtally.reporting.report.timeline import Grain, Timeline, period_label

# The tables beside the page hold every row.
MAX_DIFFERENCES, MAX_DAYS_IN_FULL, COSTLIEST = 200, 62, 5

CAUSES = {
    "reading": "The metered energy differs.",
    "position": "Deals, trades or activated energy differ.",
    "imbalance": "The energy differs; the TSO's figures do not show where.",
    "price": "The price differs.",
    "rounding": "The figures agree, up to rounding.",
    "amount": "The other figures do not explain the amount.",
    "missing": "One side lacks the period, or our files lack a part of it.",
}


def write_report(check: Check, path: Path) -> None:
    zone = check.rules.zone
    timeline = Timeline([line.start for line in check.lines], zone, Grain.PERIOD)
    days: dict[date, list[Line]] = defaultdict(list)
    for line in check.lines:
        days[day_of(line.start, zone)].append(line)
    costs = [line for line in check.lines if (line.amount_cents or 0) < 0]
    largest = sorted(check.differences, key=lambda each: -abs(each.amount_cents or 0))

    write_page(
        path,
        "gridtally.audit",
        "check.html",
        f"Imbalance bill of {check.group}" if check.group else "Imbalance bill",
        {
            "local": lambda start: period_label(start.astimezone(zone)),
            "clock": lambda start: f"{start.astimezone(zone):%H:%M %Z}",
            "energy": lambda wh: wording.ABSENT if wh is None else wording.mwh(wh),
        },
        check=check,
        currency=check.rules.market.currency,
        timeline=timeline,
        charts=_charts(check, timeline),
        days=days,
        shows_periods=len(days) <= MAX_DAYS_IN_FULL,
        costliest=sorted(costs, key=lambda line: line.amount_cents or 0)[:COSTLIEST],
        differences=largest[:MAX_DIFFERENCES],
        meanings=CAUSES,
    )


def _charts(check: Check, timeline: Timeline) -> dict[str, Chart]:
    currency = check.rules.market.currency

    def sums(field: str, side: int = 0) -> list[int | None]:
        """With a side, only the values of that sign."""
        values = {line.start: value for line in check.lines if (value := getattr(line, field)) is not None}
        return list(
            timeline.series({start: value * (value * side >= 0) for start, value in values.items()}, sum)
        )

    def chart(title: str, unit: str, places: int, *shown: Series) -> Chart:
        return {"title": title, "unit": unit, "places": places, "axis": "time", "series": list(shown)}

    prices = {line.start: line.price_cents for line in check.lines if line.price_cents is not None}
    per = f"by {'quarter-hour' if timeline.grain is Grain.PERIOD else timeline.unit}"
    return {
        "energy": chart(
            f"Meters and position, {per}",
            "MWh",
            6,
            series("Position", "step", "teal", sums("position_wh")),
            series("Metered", "step", "ink", sums("metered_wh")),
        ),
        "imbalance": chart(
            f"Imbalance, {per}",
            "MWh",
            6,
            series("Long", "bar", "blue", sums("imbalance_wh", 1)),
            series("Short", "bar", "amber", sums("imbalance_wh", -1)),
        ),
        "price": price_chart(
            "Imbalance price", "time", currency, series("Price", "step", "ink", timeline.series(prices))
        ),
        "amount": chart(
            f"Amount, {per}",
            currency,
            2,
            series("Paid to the group", "bar", "teal", sums("amount_cents", 1)),
            series("Paid by it", "bar", "red", sums("amount_cents", -1)),
        ),
    }
