"""Intraday trading: how much was traded for each period, and at what prices."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from gridtally.model.messages import OrderPlaced, TradeExecuted
from gridtally.model.periods import PERIOD
from gridtally.model.service import handler
from gridtally.model.units import WH_PER_KW_PERIOD, divide
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import Colour, band, power_chart, price_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline

# Blocks of every length count as one kind of contract.
BLOCKS = 120
COLOURS: dict[int, Colour] = {BLOCKS: "amber", 60: "blue", 30: "violet", 15: "teal"}
NAMES = {minutes: f"{minutes}-minute contracts" for minutes in COLOURS} | {BLOCKS: "Blocks"}


@dataclass(slots=True)
class Volume:
    """Trades in one period. A trade counts in each period of its contract."""

    power_kw: int
    cent_kw: int
    low_cents: int
    high_cents: int

    @property
    def energy_wh(self) -> int:
        return self.power_kw * WH_PER_KW_PERIOD

    @property
    def mean_cents(self) -> int:
        return divide(self.cent_kw, self.power_kw)


def combined(volumes: Iterable[Volume]) -> Volume:
    parts = list(volumes)
    return Volume(
        sum(part.power_kw for part in parts),
        sum(part.cent_kw for part in parts),
        min(part.low_cents for part in parts),
        max(part.high_cents for part in parts),
    )


class Trading(Section):
    name = "trading"
    title = "Intraday trading"
    absent = "No order was placed."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        # Both are by the contract's minutes, and leave self-trades out.
        self.volumes: defaultdict[int, dict[datetime, Volume]] = defaultdict(dict)
        self.trades: defaultdict[int, int] = defaultdict(int)
        self.orders = self.self_trades = 0

    @handler
    def place(self, _: OrderPlaced) -> None:
        self.orders += 1

    @handler
    def trade(self, event: TradeExecuted) -> None:
        if event.self_trade:
            self.self_trades += 1
            return
        length = min(event.minutes, BLOCKS)
        self.trades[length] += 1
        volumes, price_cents = self.volumes[length], event.price_cents
        for quarter in range(event.minutes // 15):
            start = event.start + quarter * PERIOD
            volume = volumes.get(start)
            if volume is None:
                volume = volumes[start] = Volume(0, 0, price_cents, price_cents)
                self.frame.include(start)
            volume.power_kw += event.power_kw
            volume.cent_kw += event.power_kw * price_cents
            volume.low_cents = min(volume.low_cents, price_cents)
            volume.high_cents = max(volume.high_cents, price_cents)

    def figures(self) -> list[Figure]:
        if not self.trades:
            return []
        total = combined(self._by_length().values())
        trades = wording.count(sum(self.trades.values()), "trade")
        note = f"{trades}, mean {wording.money(total.mean_cents)} {self.frame.currency}/MWh"
        return [Figure("Traded intraday", wording.mwh(total.energy_wh, 1), "MWh", note)]

    def view(self, timeline: Timeline) -> View | None:
        if not self.orders:
            return None
        lengths = self._by_length()
        view: View = {"orders": self.orders, "self_trades": self.self_trades, "trades": self.trades}
        if not lengths:
            return view
        bars = []
        for minutes in lengths:
            power_kw = {start: volume.power_kw for start, volume in self.volumes[minutes].items()}
            values = timeline.series(dict.fromkeys(timeline.starts, 0) | power_kw)
            bars.append(series(NAMES[minutes], "bar", COLOURS[minutes], values))
        gathered = zip(*map(timeline.gather, self.volumes.values()), strict=True)
        slots = [
            combined(part for parts in each for part in parts) if any(each) else None for each in gathered
        ]
        lows, means, highs = (
            [getattr(slot, name, None) for slot in slots]
            for name in ("low_cents", "mean_cents", "high_cents")
        )
        prices = band("Lowest to highest", "blue", lows, highs), series("Weighted mean", "step", "ink", means)
        return view | {
            "lengths": lengths,
            "names": NAMES,
            "total": combined(lengths.values()),
            "volume": power_chart("Volume, by time of delivery", "time", *bars),
            "prices": price_chart("Prices, by time of delivery", "time", self.frame.currency, *prices),
        }

    def _by_length(self) -> dict[int, Volume]:
        return {minutes: combined(self.volumes[minutes].values()) for minutes in sorted(self.volumes)[::-1]}
