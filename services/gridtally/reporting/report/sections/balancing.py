"""The system's imbalance, and the reserves that covered it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime

from gridtally.model.messages import ActivationsClosed, BidsActivated, ReservesDelivered
from gridtally.model.service import handler
from gridtally.model.units import WH_PER_KW_PERIOD, divide
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import Colour, Series, power_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline

COVERS: dict[str, Colour] = {"aFRR": "blue", "mFRR": "amber", "Unserved": "red"}
DIRECTIONS = ("up", "down")


class Balancing(Section):
    name = "balancing"
    title = "System imbalance"
    absent = "No period has ended."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.balance_kw: dict[datetime, int] = {}
        self.unserved_periods = 0
        # All three are by (cover, direction).
        self.mean_kw: defaultdict[tuple[str, str], dict[datetime, int]] = defaultdict(dict)
        self.energy_wh: Counter[tuple[str, str]] = Counter()
        self.amount_cents: Counter[tuple[str, str]] = Counter()

    @handler
    def close(self, event: ActivationsClosed) -> None:
        self.balance_kw[event.start] = event.basis.balance_kw

    @handler
    def cover(self, event: ReservesDelivered) -> None:
        self.frame.include(event.start, any(event.need_kw) or event.mfrr_kw)
        self.unserved_periods += any(event.unserved_kw)
        curves = event.afrr_setpoint_kw, [event.mfrr_kw], event.unserved_kw
        for cover, curve in zip(COVERS, curves, strict=True):
            up_kw = sum(power_kw for power_kw in curve if power_kw > 0)
            for direction, total_kw in zip(DIRECTIONS, (up_kw, sum(curve) - up_kw), strict=True):
                self.mean_kw[cover, direction][event.start] = divide(total_kw, len(curve))
                if cover == "Unserved":
                    self.energy_wh[cover, direction] += divide(total_kw * WH_PER_KW_PERIOD, len(curve))

    @handler
    def pay(self, event: BidsActivated) -> None:
        for each in event.activations:
            self.energy_wh[each.product, each.direction] += each.energy_wh
            self.amount_cents[each.product, each.direction] += each.amount_cents

    def figures(self) -> list[Figure]:
        if not self.balance_kw:
            return []
        peak, peak_kw = max(self.balance_kw.items(), key=lambda item: abs(item[1]))
        when = f"{'Short' if peak_kw > 0 else 'Long'} on {self.frame.local(peak)}" if peak_kw else "None"
        up, down = (wording.mwh(self._size_wh(("aFRR", "mFRR"), (way,)), 1) for way in DIRECTIONS)
        cost = wording.money(self.amount_cents.total())
        unserved = wording.mwh(self._size_wh(("Unserved",), DIRECTIONS), 1)
        lacking = f"In {wording.count(self.unserved_periods, 'period')}, beyond the reach of the bids"
        return [
            Figure("Largest imbalance", wording.decimal(divide(abs(peak_kw), 100), 1), "MW", when),
            Figure("Cost of balancing energy", cost, self.frame.currency, f"{up} MWh up, {down} MWh down"),
            Figure(
                "Unserved", unserved, "MWh", lacking if self.unserved_periods else "The bids always sufficed"
            ),
        ]

    def _size_wh(self, covers: Sequence[str], directions: Sequence[str]) -> int:
        return sum(abs(self.energy_wh[cover, way]) for cover in covers for way in directions)

    def view(self, timeline: Timeline) -> View | None:
        if not self.balance_kw:
            return None
        bars: list[Series] = [
            series(f"{cover} {way}", "bar", colour, timeline.series(self.mean_kw[cover, way]))
            for cover, colour in COVERS.items()
            for way in DIRECTIONS
        ]
        balance = series("System imbalance", "step", "ink", timeline.series(self.balance_kw))
        return {
            "chart": power_chart("Imbalance and what covered it", "time", *bars, balance),
            "covers": COVERS,
            "energy_wh": self.energy_wh,
            "amount_cents": self.amount_cents,
            "short": sum(power_kw > 0 for power_kw in self.balance_kw.values()),
            "long": sum(power_kw < 0 for power_kw in self.balance_kw.values()),
            "periods": len(self.balance_kw),
        }
