"""Demand response: calls against their baselines, capacity auctions, and the benefit."""

from datetime import datetime

from gridtally.model.messages.flexibility import ResponseAuctionCleared
from gridtally.model.messages.response import ResponseAssessed, ResponseBenefitStated
from gridtally.model.periods import day_of
from gridtally.model.service import handler
from gridtally.model.units import WH_PER_KW_PERIOD, divide
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import Axis, Chart, power_chart, price_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline

CALLS_SHOWN, AUCTIONS_SHOWN = 40, 20
HOURS: Axis = {
    "labels": [f"{kind}, {hour:02}:00" for kind in ("Working day", "Holiday") for hour in range(24)],
    "ticks": [
        (hour, f"{hour % 24:02}:00", 1) if hour % 24 else (hour, "Holiday" if hour else "Working day", 0)
        for hour in range(0, 48, 6)
    ],
    "breaks": [24],
}


class Flexibility(Section):
    name = "flexibility"
    title = "Demand response"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.calls: dict[tuple[datetime, str], ResponseAssessed] = {}
        self.auctions: list[ResponseAuctionCleared] = []
        self.months: dict[str, ResponseBenefitStated] = {}

    @handler
    def assessed(self, event: ResponseAssessed) -> None:
        self.calls[event.called_at, event.contract] = event

    @handler
    def cleared(self, event: ResponseAuctionCleared) -> None:
        self.auctions = [*self.auctions, event][-AUCTIONS_SHOWN:]

    @handler
    def stated(self, event: ResponseBenefitStated) -> None:
        self.months[event.month] = event

    def figures(self) -> list[Figure]:
        verdicts = [each.passed for each in self.calls.values() if each.passed is not None]
        if not verdicts:
            return []
        return [Figure("Calls kept", f"{sum(verdicts):,}", f"of {len(verdicts):,}", "Demand response")]

    def view(self, timeline: Timeline) -> View | None:
        if not (self.calls or self.auctions or self.months):
            return None
        calls = [self.calls[key] for key in sorted(self.calls)[-CALLS_SHOWN:]]
        return {
            "calls": [
                (each, wording.decimal(each.error_ppm and divide(each.error_ppm, 100), 2)) for each in calls
            ],
            "all_calls": len(self.calls),
            "chart": self._calls_chart(calls),
            "auctions": [(each, self._auction_charts(each)) for each in self.auctions],
            "months": [self.months[month] for month in sorted(self.months)],
        }

    def _calls_chart(self, calls: list[ResponseAssessed]) -> Chart | None:
        """The assessed periods of all calls, side by side."""
        axis: Axis = {"labels": [], "ticks": [], "breaks": []}
        for call in filter(lambda each: each.starts, calls):
            first = len(axis["labels"])
            axis["breaks"] += [first] if first else []
            day = day_of(call.starts[0], self.frame.directory.zone)
            rank = 0 if len(axis["ticks"]) % 4 == 0 else 1
            axis["ticks"].append((first, f"{day.day} {day:%b}", rank))
            axis["labels"] += [f"{call.contract}, {self.frame.local(start)}" for start in call.starts]
        if not axis["labels"]:
            return None
        rows = [
            row
            for each in calls
            for row in zip(each.baseline_wh, each.load_wh, each.required_wh, strict=True)
        ]
        powers = (
            [divide(wh, WH_PER_KW_PERIOD) for wh in (base, load, base - less)] for base, load, less in rows
        )
        baseline_kw, load_kw, limit_kw = zip(*powers, strict=True)
        return power_chart(
            "Load during calls",
            axis,
            series("Load", "bar", "blue", load_kw),
            series("Baseline", "step", "ink", baseline_kw),
            series("The most allowed", "step", "red", limit_kw),
        )

    def _auction_charts(self, event: ResponseAuctionCleared) -> list[Chart]:
        prices = series("Price", "step", "ink", event.price_cents)
        capacity = power_chart(
            "Capacity",
            HOURS,
            series("Held already", "bar", "grey", event.held_kw),
            series("Awarded", "bar", "teal", event.awarded_kw),
            series("Demand", "step", "ink", event.demand_kw),
        )
        price = price_chart("Capacity price", HOURS, self.frame.currency, prices)
        price["unit"] = f"{self.frame.currency}/MW/h"
        return [capacity, price] if price["series"] else [capacity]


SECTIONS: tuple[type[Section], ...] = (Flexibility,)
