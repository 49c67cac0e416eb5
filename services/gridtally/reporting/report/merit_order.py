"""A merit order cut down to what a chart can show."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate

from gridtally.model.messages import MeritOrderClosed
from gridtally.reporting.report.charts import Chart, price_chart, series

MAX_STEPS = 120


@dataclass
class MeritCurve:
    name: str
    bids: int
    offered_kw: int
    taken_kw: int
    # The last bid taken.
    marginal: tuple[str, str, int] | None
    # Whether bids of different prices share a step, which then has the price of the last.
    thinned: bool
    # Where each step ends, and its price.
    steps: list[tuple[int, int]]

    def chart(self, currency: str) -> Chart:
        taken = [cents if edge_kw <= self.taken_kw else None for edge_kw, cents in self.steps]
        left = [cents if edge_kw > self.taken_kw else None for edge_kw, cents in self.steps]
        return price_chart(
            self.name,
            {"edges": [edge_kw for edge_kw, _ in self.steps]},
            currency,
            series("Taken", "bar", "blue" if self.name.startswith("aFRR") else "amber", taken),
            series("Not taken", "bar", "grey", left),
        )


def merit_curve(order: MeritOrderClosed, taken_kw: int) -> MeritCurve:
    """`taken_kw` is the furthest that the list was taken, unsigned. A step always ends there."""
    reach_kw = list(accumulate(order.power_kw))
    # Of bids with one price, the last overwrites the others.
    edges_kw = list(dict(zip(order.price_cents, reach_kw, strict=True)).values())
    thinned = len(edges_kw) > MAX_STEPS
    if thinned:
        wanted_kw = (reach_kw[-1] * step // MAX_STEPS for step in range(1, MAX_STEPS + 1))
        edges_kw = [edges_kw[bisect_left(edges_kw, power_kw)] for power_kw in wanted_kw]
    last = bisect_left(reach_kw, taken_kw)
    return MeritCurve(
        name=f"{order.product} {order.direction}",
        bids=len(reach_kw),
        offered_kw=reach_kw[-1],
        taken_kw=taken_kw,
        marginal=(order.bids[last], order.groups[last], order.price_cents[last]) if taken_kw else None,
        thinned=thinned,
        steps=[
            (edge_kw, order.price_cents[bisect_left(reach_kw, edge_kw)])
            for edge_kw in sorted({*edges_kw, taken_kw} - {0})
        ],
    )
