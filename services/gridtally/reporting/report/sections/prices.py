"""The imbalance price beside the intraday index, and the step that set it."""

from collections import Counter
from datetime import datetime

from gridtally.model.messages import ImbalancePriceSet, StepName
from gridtally.model.service import handler
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import band, price_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.price_steps import STEPS
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline, mean


class Prices(Section):
    name = "prices"
    title = "Imbalance price"
    absent = "No price has been set."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.price_cents: dict[datetime, int] = {}
        self.index_cents: dict[datetime, int] = {}
        self.set_by: dict[datetime, StepName] = {}

    @handler
    def keep(self, event: ImbalancePriceSet) -> None:
        self.frame.include(event.start, event.set_by != "none")
        self.price_cents[event.start] = event.price_cents
        self.set_by[event.start] = event.set_by
        if event.index_cents is not None:
            self.index_cents[event.start] = event.index_cents

    def figures(self) -> list[Figure]:
        prices = [cents for start, cents in self.price_cents.items() if self.set_by[start] != "none"]
        if not prices:
            return []
        note = f"From {wording.money(min(prices))} to {wording.money(max(prices))}"
        if len(prices) < len(self.price_cents):
            note = f"In the {wording.count(len(prices), 'period')} with a basis for a price"
        return [
            Figure("Mean imbalance price", wording.money(mean(prices)), f"{self.frame.currency}/MWh", note)
        ]

    def view(self, timeline: Timeline) -> View | None:
        if not self.price_cents:
            return None
        by_step = {
            name: [self.price_cents[start] for start, step in self.set_by.items() if step == name]
            for name in STEPS
        }
        used = [name for name in STEPS if by_step[name]]
        lines = [
            series("Index", "step", "teal", timeline.series(self.index_cents)),
            series("Imbalance price", "step", "ink", timeline.series(self.price_cents)),
        ]
        if timeline.is_coarse:
            lows, highs = timeline.series(self.price_cents, min), timeline.series(self.price_cents, max)
            lines.insert(0, band("Lowest to highest price", "grey", lows, highs))
        chart = price_chart("Imbalance price and index", "time", self.frame.currency, *lines)
        chart["strip"] = {
            "name": "Mostly set by" if timeline.is_coarse else "Set by",
            "classes": [(STEPS[name].label, STEPS[name].colour) for name in used],
            "values": [
                used.index(Counter(names).most_common(1)[0][0]) if names else None
                for names in timeline.gather(self.set_by)
            ],
        }
        return {"chart": chart, "steps": [(STEPS[name], by_step[name], mean(by_step[name])) for name in used]}
