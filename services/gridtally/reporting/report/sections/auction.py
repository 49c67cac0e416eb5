"""Energy auctions: the day-ahead prices and volumes, and what was traded in every other way."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from gridtally.model.messages import ForwardAwarded
from gridtally.model.messages.auction import DAY_AHEAD, AuctionCleared
from gridtally.model.periods import PERIOD
from gridtally.model.service import handler
from gridtally.model.units import WH_PER_KW_PERIOD, divide
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import power_chart, price_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline

MAX_ROWS = 60
NEGOTIATED = {"listing": "Listings", "bilateral": "Bilateral deals"}


@dataclass
class Turnover:
    periods: int = 0
    energy_wh: int = 0
    clean_wh: int | None = None
    cent_wh: int = 0
    low_cents: int | None = None
    high_cents: int | None = None

    def add(self, energy_wh: int, price_cents: int) -> None:
        self.energy_wh += energy_wh
        self.cent_wh += energy_wh * price_cents
        self.low_cents = price_cents if self.low_cents is None else min(self.low_cents, price_cents)
        self.high_cents = price_cents if self.high_cents is None else max(self.high_cents, price_cents)

    @property
    def mean_cents(self) -> int | None:
        return divide(self.cent_wh, self.energy_wh) if self.energy_wh else None


class Auctions(Section):
    name = "auctions"
    title = "Auctions"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.day_ahead: dict[datetime, AuctionCleared] = {}
        # By where it was traded, and for when.
        self.turnovers: defaultdict[tuple[str, str], Turnover] = defaultdict(Turnover)

    @handler
    def clear(self, event: AuctionCleared) -> None:
        is_day_ahead = event.auction.startswith(DAY_AHEAD)
        if is_day_ahead:
            self.day_ahead[event.start] = event
            self.frame.include(event.start)
        turnover = self.turnovers[DAY_AHEAD if is_day_ahead else event.auction, event.term or ""]
        turnover.periods += (event.end - event.start) // PERIOD
        turnover.clean_wh = (turnover.clean_wh or 0) + event.clean_wh
        if event.price_cents is not None:
            turnover.add(event.energy_wh, event.price_cents)

    @handler
    def contract(self, event: ForwardAwarded) -> None:
        if event.origin in NEGOTIATED:
            self.turnovers[NEGOTIATED[event.origin], event.month].add(event.energy_wh, event.price_cents)

    def figures(self) -> list[Figure]:
        total = self.turnovers.get((DAY_AHEAD, ""))
        if total is None or not total.energy_wh:
            return []
        share = divide(100 * (total.clean_wh or 0), total.energy_wh)
        note = f"{share}% clean, mean {wording.money(total.mean_cents)} {self.frame.currency}/MWh"
        return [Figure("Traded day-ahead", wording.mwh(total.energy_wh, 1), "MWh", note)]

    def view(self, timeline: Timeline) -> View | None:
        if not self.turnovers:
            return None
        rows = sorted(self.turnovers.items(), key=lambda row: (row[0][0] != DAY_AHEAD, row[0][1]))
        view: View = {"rows": rows[:MAX_ROWS], "more": len(rows[MAX_ROWS:]), "periods": len(self.day_ahead)}
        if not self.day_ahead:
            return view
        results, nothing = self.day_ahead.items(), dict.fromkeys(timeline.starts, 0)
        clean_kw = {start: each.clean_wh // WH_PER_KW_PERIOD for start, each in results}
        other_kw = {start: each.energy_wh // WH_PER_KW_PERIOD - clean_kw[start] for start, each in results}
        prices = {start: each.price_cents for start, each in results if each.price_cents is not None}
        rules = (self.frame.directory.rules_at(start).auction.clean_priority for start in self.day_ahead)
        bars = (
            series("Clean", "bar", "teal", timeline.series(nothing | clean_kw)),
            series("Conventional", "bar", "amber", timeline.series(nothing | other_kw)),
        )
        line = series("Price", "step", "ink", timeline.series(prices))
        return view | {
            "traded": len(prices),
            "rules": list(dict.fromkeys(rules)),
            "volume": power_chart("Day-ahead volume", "time", *bars),
            "prices": price_chart("Day-ahead price", "time", self.frame.currency, line),
        }


SECTIONS: tuple[type[Section], ...] = (Auctions,)
