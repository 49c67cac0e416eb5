"""The grid: the network with its prices and congested lines, who caused the congestion, and redispatch."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime

from gridtally.model.messages import grid
from gridtally.model.service import handler
from gridtally.model.units import WH_PER_KW_PERIOD
from gridtally.reporting.report import network_map, wording
from gridtally.reporting.report.charts import Chart, Colour, band, power_chart, price_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline
from gridtally.reporting.tables.grid import percent

ROWS_SHOWN = 20
# The drawings together hold about so many lines.
MAX_DRAWINGS, MAX_STROKES = 12, 1500
COLOURS: tuple[Colour, ...] = ("blue", "teal", "amber", "violet", "red")
STAGES = {"forward": "Contracts", "day_ahead": "Day-ahead", "real_time": "Real time", "forecast": "Forecast"}


@dataclass
class Moment:
    flows: grid.FlowsComputed
    prices: dict[int, int]

    @property
    def strain(self) -> tuple[int, int]:
        """What makes it worth drawing: the spread of its prices, then the power on congested lines."""
        spread = max(self.prices.values(), default=0) - min(self.prices.values(), default=0)
        lines = zip(self.flows.flow_kw, self.flows.congested, strict=True)
        return spread, sum(abs(flow_kw) for flow_kw, congested in lines if congested)


class Network(Section):
    name = "network"
    title = "Grid"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.prices: dict[int, int] = {}
        self.curves: defaultdict[str, dict[datetime, int]] = defaultdict(dict)
        self.moments: dict[datetime, Moment] = {}
        # By period: each congested line, with its flow and rating.
        self.congested: dict[datetime, dict[tuple[int, int, int], tuple[int, int]]] = {}
        self.faults: list[grid.GridLimitsBroken] = []
        self.fault_count = 0

    @handler
    def price(self, event: grid.NodalPricesSet) -> None:
        self.curves[event.stage][event.start] = event.weighted_cents
        if event.stage == "day_ahead" and event.buses:
            self.curves["low"][event.start] = min(event.price_cents)
            self.curves["high"][event.start] = max(event.price_cents)
        self.prices = dict(zip(event.buses, event.price_cents, strict=True))

    @handler
    def flow(self, event: grid.FlowsComputed) -> None:
        self.frame.include(event.start)
        if event.stage not in ("day_ahead", "forecast"):
            return
        lines = zip(event.lines, event.from_buses, event.to_buses, strict=True)
        self.congested[event.start] = {
            line: (abs(event.flow_kw[row]), event.rating_kw[row])
            for row, line in enumerate(lines)
            if event.congested[row]
        }
        self.moments.pop(event.start, None)
        if all(each.flows.flow_kw != event.flow_kw for each in self.moments.values()):
            self.moments[event.start] = Moment(event, self.prices if event.stage == "day_ahead" else {})
        if len(self.moments) > max(1, min(MAX_DRAWINGS, MAX_STROKES // (len(event.lines) + 1))):
            del self.moments[min(self.moments, key=lambda start: self.moments[start].strain)]

    @handler
    def fail(self, event: grid.GridLimitsBroken) -> None:
        self.fault_count += 1
        self.faults = [*self.faults, event][:ROWS_SHOWN]

    def view(self, timeline: Timeline) -> View | None:
        if not (self.congested or self.faults):
            return None
        lines: defaultdict[tuple[int, int, int], list[tuple[int, int]]] = defaultdict(list)
        for period in self.congested.values():
            for line, loading in period.items():
                lines[line].append(loading)
        ranked = sorted(lines.items(), key=lambda item: -len(item[1]))
        return {
            "chart": self._chart(timeline) if self.curves else None,
            "drawings": self._drawings(),
            "lines": [(*line, len(loadings), *max(loadings)) for line, loadings in ranked[:ROWS_SHOWN]],
            "line_count": len(ranked),
            "faults": self.faults,
            "fault_count": self.fault_count,
        }

    def _chart(self, timeline: Timeline) -> Chart:
        curves = self.curves
        lows, highs = timeline.series(curves["low"], min), timeline.series(curves["high"], max)
        return price_chart(
            "Nodal prices",
            "time",
            self.frame.currency,
            band("Cheapest to dearest bus, day-ahead", "grey", lows, highs),
            series("Real time, weighted by load", "step", "amber", timeline.series(curves["real_time"])),
            series("Day-ahead, weighted by load", "step", "ink", timeline.series(curves["day_ahead"])),
        )

    def _drawings(self) -> list[View]:
        drawings, layouts = [], {}
        for start, moment in sorted(self.moments.items(), key=lambda item: item[1].strain, reverse=True):
            flows, prices, strokes = moment.flows, moment.prices, network_map.strokes(moment.flows)
            buses = sorted({*flows.from_buses, *flows.to_buses, *prices})
            if 0 < len(buses) <= network_map.MAX_BUSES:
                if (shape := (*buses, *flows.from_buses, *flows.to_buses)) not in layouts:
                    layouts[shape] = network_map.places(buses, strokes)
                low, high = min(prices.values(), default=0), max(prices.values(), default=0)
                most_kw = max((each.power_kw for each in strokes), default=0) or 1
                drawings.append(
                    {"start": start, "places": layouts[shape], "strokes": strokes, "prices": prices}
                    | {"low": low, "high": high, "most_kw": most_kw}
                    | {"labelled": len(buses) <= network_map.MAX_LABELLED}
                    | {
                        "box": (
                            network_map.WIDTH,
                            max(y for _, y in layouts[shape].values()) + network_map.MARGIN,
                        )
                    }
                )
        return drawings


class Congestion(Section):
    name = "congestion"
    title = "Congestion"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        # By stage: the fund, the rent and what is unallocated.
        self.funds: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.by_period: defaultdict[str, Counter[datetime]] = defaultdict(Counter)
        self.sums: defaultdict[str, defaultdict[str, Counter[str]]] = defaultdict(
            lambda: defaultdict(Counter)
        )
        self.contracts: defaultdict[tuple[str, int, int], Counter[str]] = defaultdict(Counter)

    @handler
    def state(self, event: grid.CongestionFundStated) -> None:
        amounts = {"fund": event.fund_cents, "rent": event.rent_cents, "unallocated": event.unallocated_cents}
        self.funds[STAGES[event.stage]].update(amounts)

    @handler
    def apportion(self, event: grid.CongestionApportioned) -> None:
        for row, group in enumerate(event.groups):
            stage, contract, cents = (
                STAGES[event.stages[row]],
                event.contracts[row],
                event.responsibility_cents[row],
            )
            self.by_period[f"Contract {contract}" if contract else f"Spot, {stage.lower()}"][event.start] += (
                cents
            )
            figures = {"responsibility": cents, "share": event.share_cents[row]}
            figures["energy_wh"] = event.congested_kw[row] * WH_PER_KW_PERIOD
            party = self.frame.group_name(group) if group else "No group"
            keys = {
                "Stage": stage,
                "Area": event.areas[row],
                "Party": party,
                "Generating bus": event.buses[row],
            }
            for heading, key in keys.items():
                self.sums[heading][str(key)].update(figures)

    @handler
    def trace(self, event: grid.NodalContractTraced) -> None:
        figures = {name: value for name, value in vars(event).items() if isinstance(value, int)}
        self.contracts[event.contract, event.from_bus, event.to_bus].update(figures)

    def figures(self) -> list[Figure]:
        total = sum(each["fund"] for each in self.funds.values())
        note = "What loads pay less what generators receive"
        return (
            [Figure("Congestion fund", wording.money(total), self.frame.currency, note)] if self.funds else []
        )

    def view(self, timeline: Timeline) -> View | None:
        if not (self.sums or self.contracts or any(each["fund"] for each in self.funds.values())):
            return None
        causes = sorted(self.by_period.items(), key=lambda item: -item[1].total())
        rest: Counter[datetime] = sum((cents for _, cents in causes[len(COLOURS) :]), Counter())
        shown = [*zip(causes, COLOURS, strict=False), (("Others", rest), "grey")]
        bars = [
            series(name, "bar", colour, timeline.series(cents, sum))
            for (name, cents), colour in shown
            if +cents
        ]
        chart: Chart = {
            "title": "Responsibility",
            "unit": self.frame.currency,
            "places": 2,
            "axis": "time",
            "series": bars,
        }
        return {
            "chart": chart if bars else None,
            "funds": self.funds,
            "sums": {heading: _largest(rows) for heading, rows in self.sums.items()},
            "total": sum(cents.total() for _, cents in causes),
            "contracts": sorted(self.contracts.items(), key=lambda item: -item[1]["responsibility_cents"])[
                :ROWS_SHOWN
            ],
            "percent": percent,
        }


def _largest(rows: dict[str, Counter[str]]) -> list[tuple[str, Counter[str]]]:
    return sorted(rows.items(), key=lambda item: -item[1]["responsibility"])[:ROWS_SHOWN]


class Redispatch(Section):
    name = "redispatch"
    title = "Redispatch"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        # By period and unit: the cause, kW and cents that stand.
        self.moves: dict[tuple[datetime, int], tuple[str, int, int]] = {}

    @handler
    def instruct(self, event: grid.RedispatchInstructed) -> None:
        moves = zip(event.causes, event.change_kw, event.amount_cents, strict=True)
        self.moves.update(zip(((event.start, unit) for unit in event.units), moves, strict=True))

    def view(self, timeline: Timeline) -> View | None:
        if not self.moves:
            return None
        power: defaultdict[tuple[str, str], Counter[datetime]] = defaultdict(Counter)
        sums: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for (start, _), (cause, change_kw, amount_cents) in self.moves.items():
            way = "up" if change_kw > 0 else "down"
            power[cause, way][start] += change_kw
            sums[cause].update({way: abs(change_kw) * WH_PER_KW_PERIOD, "cost": amount_cents})
        bars = [
            series(
                f"{wording.words(cause)}, {way}",
                "bar",
                COLOURS[index % len(COLOURS)],
                timeline.series({start: by_period[start] for start in timeline.starts}),
            )
            for index, ((cause, way), by_period) in enumerate(sorted(power.items()))
        ]
        return {"chart": power_chart("Units moved from their plans", "time", *bars), "sums": sums}


SECTIONS: tuple[type[Section], ...] = (Network, Congestion, Redispatch)
