"""One period up close: the steps of its price, its reserves cycle by cycle, and its merit orders."""

import heapq
from dataclasses import dataclass, field
from datetime import datetime

from gridtally.model.messages import ImbalancePriceSet, MeritOrderClosed, ReservesDelivered
from gridtally.model.periods import PERIOD_SECONDS, utc_text
from gridtally.model.service import handler
from gridtally.reporting.report.charts import Axis, Chart, power_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.merit_order import MeritCurve, merit_curve
from gridtally.reporting.report.price_steps import STEPS
from gridtally.reporting.report.section import Section, View
from gridtally.reporting.report.timeline import Timeline

# Two whole days, even long ones.
MAX_PERIODS = 200


@dataclass(order=True)
class Detail:
    # The money at stake, as imbalance × price; then the imbalance; then the earlier period.
    weight: tuple[int, int, int]
    price: ImbalancePriceSet = field(compare=False)
    reserves: ReservesDelivered = field(compare=False)
    merit: list[MeritCurve] = field(compare=False)


class Period(Section):
    name = "period"
    title = "One period"
    absent = "No period has ended."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        # These two wait for their period's price.
        self.orders: dict[datetime, list[MeritOrderClosed]] = {}
        self.reserves: dict[datetime, ReservesDelivered] = {}
        # A heap, with the lightest first.
        self.kept: list[Detail] = []
        self.priced = 0

    @handler
    def close_bids(self, event: MeritOrderClosed) -> None:
        self.orders.setdefault(event.start, []).append(event)

    @handler
    def deliver(self, event: ReservesDelivered) -> None:
        self.reserves[event.start] = event

    @handler
    def price(self, event: ImbalancePriceSet) -> None:
        orders, reserves = self.orders.pop(event.start, []), self.reserves.pop(event.start)
        self.priced += 1
        size_kw = abs(event.basis.balance_kw)
        weight = size_kw * abs(event.price_cents), size_kw, -self.priced
        if len(self.kept) == MAX_PERIODS:
            if weight < self.kept[0].weight:
                return
            heapq.heappop(self.kept)
        merit = [merit_curve(order, furthest_kw(order, reserves)) for order in orders]
        heapq.heappush(self.kept, Detail(weight, event, reserves, merit))

    def view(self, timeline: Timeline) -> View | None:
        shown = set(timeline.starts)
        details = [detail for detail in self.kept if detail.price.start in shown]
        if not details:
            return None
        details.sort(key=lambda detail: detail.price.start)
        return {
            "periods": [
                (utc_text(each.price.start), each, reserves_chart(each.reserves)) for each in details
            ],
            "chosen": utc_text(max(details).price.start),
            "axes": {
                f"cycles-{seconds}": cycle_axis(seconds)
                for seconds in sorted({each.reserves.cycle_seconds for each in details})
            },
            "priced": self.priced,
            "is_selection": self.priced > MAX_PERIODS,
            "steps": STEPS,
        }


def furthest_kw(order: MeritOrderClosed, reserves: ReservesDelivered) -> int:
    taken_kw = reserves.afrr_setpoint_kw if order.product == "aFRR" else [reserves.mfrr_kw]
    return max(0, max(taken_kw) if order.direction == "up" else -min(taken_kw))


def cycle_axis(cycle_seconds: int) -> Axis:
    times = [divmod(seconds, 60) for seconds in range(0, PERIOD_SECONDS, cycle_seconds)]
    return {
        "labels": [f"{minute}:{second:02} into the period" for minute, second in times],
        "ticks": [
            (slot, f"{minute} min", 1 if minute % 5 else 0)
            for slot, (minute, second) in enumerate(times)
            if not second
        ],
    }


def reserves_chart(reserves: ReservesDelivered) -> Chart:
    return power_chart(
        "Reserves, cycle by cycle",
        f"cycles-{reserves.cycle_seconds}",
        series("aFRR delivered", "bar", "blue", reserves.afrr_delivered_kw),
        series("FCR delivered", "bar", "teal", reserves.fcr_delivered_kw),
        series("mFRR", "bar", "amber", [reserves.mfrr_kw] * len(reserves.need_kw)),
        series("Unserved", "bar", "red", reserves.unserved_kw),
        series("aFRR setpoint", "step", "violet", reserves.afrr_setpoint_kw),
        series("Need", "step", "ink", reserves.need_kw),
    )
