"""What reserve the TSO bought, at what prices, and who then failed to offer it."""

from collections import Counter, defaultdict
from datetime import datetime, timedelta

from gridtally.model.messages.capacity import PRICE_PLACES, CapacityCleared, EnergyBidsMissed
from gridtally.model.periods import PERIOD
from gridtally.model.service import handler
from gridtally.model.units import divide
from gridtally.reporting.report.charts import Colour, Series, Values, power_chart, price_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Section, View
from gridtally.reporting.report.timeline import Timeline

COLOURS: dict[str, Colour] = {
    "FCR": "teal",
    "aFRR up": "blue",
    "aFRR down": "violet",
    "mFRR up": "amber",
    "mFRR down": "red",
}
NANOS_PER_CENT = 10 ** (PRICE_PLACES - 2)
GROUPS_SHOWN = 10


class Capacity(Section):
    name = "capacity"
    title = "Reserve capacity"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.results: defaultdict[str, list[CapacityCleared]] = defaultdict(list)
        self.missed: Counter[str] = Counter()

    @handler
    def clear(self, event: CapacityCleared) -> None:
        self.results["FCR" if event.product == "FCR" else f"{event.product} {event.direction}"].append(event)
        for start in _periods(event):
            self.frame.include(start)

    @handler
    def flag(self, event: EnergyBidsMissed) -> None:
        self.missed.update(event.groups)

    def view(self, timeline: Timeline) -> View | None:
        products = {name: self.results[name] for name in COLOURS if name in self.results}
        if not products:
            return None
        bars: list[Series] = []
        prices: list[Series] = []
        for name, results in products.items():
            # FCR is one award that holds in both directions.
            for side in ("FCR up", "FCR down") if name == "FCR" else (name,):
                sign = -1 if side.endswith("down") else 1
                held = _over_time(timeline, [(each, sign * each.awarded_kw) for each in results])
                bars.append(series(side, "bar", COLOURS[name], held))
            sold = [
                (each, divide(each.marginal_price_nanos or 0, NANOS_PER_CENT))
                for each in results
                if each.awarded_kw
            ]
            prices.append(series(name, "step", COLOURS[name], _over_time(timeline, sold)))
        marginal = price_chart("Marginal prices", "time", self.frame.currency, *prices)
        marginal["unit"] = f"{self.frame.currency}/MW/h"
        every = [each for results in products.values() for each in results]
        return {
            "awarded": power_chart("Awarded, with downward reserve below zero", "time", *bars),
            "prices": marginal,
            "rows": [(name, COLOURS[name], _totals(results)) for name, results in products.items()],
            "total": _totals(every),
            "missed": self.missed.most_common(GROUPS_SHOWN),
            "more_missed": max(0, len(self.missed) - GROUPS_SHOWN),
        }


def _periods(result: CapacityCleared) -> list[datetime]:
    return [result.start + slot * PERIOD for slot in range((result.end - result.start) // PERIOD)]


def _over_time(timeline: Timeline, values: list[tuple[CapacityCleared, int]]) -> Values:
    return timeline.series({start: value for result, value in values for start in _periods(result)})


def _totals(results: list[CapacityCleared]) -> dict[str, int | None]:
    cost_cents = sum(each.cost_cents for each in results)
    kw_periods = sum(each.awarded_kw * len(_periods(each)) for each in results)
    per_mw_hour = 1000 * (timedelta(hours=1) // PERIOD)
    return {
        "auctions": len(results),
        "short": sum(each.shortfall_kw > 0 for each in results),
        "largest_shortfall_kw": max(each.shortfall_kw for each in results),
        "mean_price_cents": divide(cost_cents * per_mw_hour, kw_periods) if kw_periods else None,
        "cost_cents": cost_cents,
    }


SECTIONS: tuple[type[Section], ...] = (Capacity,)
