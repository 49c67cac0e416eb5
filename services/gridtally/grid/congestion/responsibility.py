"""Who caused a period's congestion, by traced flows. All of it is exact, and it moves no money."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from gridtally.grid.congestion.flows import congested
from gridtally.grid.congestion.tracing import Shares, trace
from gridtally.grid.nodal.payments import ENERGY, holdings, period_cents
from gridtally.grid.problem import Outcome
from gridtally.grid.solver.topology import Grid
from gridtally.model.messages.grid import NOBODY, CongestionApportioned, FundStage
from gridtally.model.messages.grid_inputs import NodalContractDeclared
from gridtally.model.rules.grid import GridRules
from gridtally.model.units import apportion


class Use:
    """A cleared period's use of the network. Buses and lines are known by their index."""

    def __init__(self, grid: Grid, outcome: Outcome) -> None:
        self.grid, self.outcome = grid, outcome
        self.generators: defaultdict[int, Counter[str]] = defaultdict(Counter)
        self.generation_kw, self.load_kw = [0] * len(grid.buses), [0] * len(grid.buses)
        # A negative load generates, and a unit with negative output is a load.
        for holding, power_kw in holdings(grid, outcome).items():
            bus = grid.index_of[holding.bus]
            if holding.kind in ENERGY and power_kw > 0:
                self.generation_kw[bus] += power_kw
                self.generators[bus][holding.group] += power_kw
            elif holding.kind in ENERGY:
                self.load_kw[bus] -= power_kw
        self.shares = trace(grid.tails, grid.heads, outcome.flow_kw, self.generation_kw)
        prices = [cents or 0 for cents in outcome.price_cents]
        ends = zip(grid.tails.tolist(), grid.heads.tolist(), strict=True)
        self.spread_cents = [prices[head] - prices[tail] for tail, head in ends]

    def towards_loads(self) -> Shares:
        return trace(self.grid.heads, self.grid.tails, self.outcome.flow_kw, self.load_kw)


class Cause(NamedTuple):
    stage: FundStage
    contract: str
    group: str
    bus: int
    power_kw: int
    congested_kw: int
    # kW × cents per MWh, summed over the congested lines.
    weight: int


def rent_cents(use: Use, day_ahead: Outcome | None) -> int:
    """What the lines earn by carrying power to dearer buses. In real time, by carrying more of it."""
    before = day_ahead.flow_kw if day_ahead else [0] * len(use.spread_cents)
    lines = zip(use.outcome.flow_kw, before, use.spread_cents, strict=True)
    return period_cents(sum((now - then) * spread for now, then, spread in lines), 1)


def executed_kw(use: Use, rules: GridRules, contracts: list[NodalContractDeclared]) -> list[int]:
    """Each is held to what its ends have. Those that together exceed an end shrink pro rata."""
    room: dict[tuple[str, int], Fraction] = {}
    for each in contracts:
        source, sink = use.grid.index_of.get(each.from_bus), use.grid.index_of.get(each.to_bus)
        room["from", each.from_bus] = Fraction(rules.output_share) * (
            0 if source is None else use.generation_kw[source]
        )
        room["to", each.to_bus] = Fraction(rules.load_share) * (0 if sink is None else use.load_kw[sink])
    ends = [(("from", each.from_bus), ("to", each.to_bus)) for each in contracts]
    alone = [
        min(Fraction(each.power_kw), *map(room.__getitem__, both))
        for each, both in zip(contracts, ends, strict=True)
    ]
    wanted: defaultdict[tuple[str, int], Fraction] = defaultdict(Fraction)
    for power, both in zip(alone, ends, strict=True):
        for end in both:
            wanted[end] += power
    return [
        int(power * min(Fraction(1), *(room[end] / wanted[end] for end in both))) if power else 0
        for power, both in zip(alone, ends, strict=True)
    ]


def day_ahead_causes(use: Use, rules: GridRules, contracts: list[NodalContractDeclared]) -> list[Cause]:
    """Each contract's part of what its source puts on congested lines. The rest is spot trading's."""
    sold: defaultdict[int, list[tuple[NodalContractDeclared, int]]] = defaultdict(list)
    for each, power_kw in zip(contracts, executed_kw(use, rules, contracts), strict=True):
        if power_kw:
            sold[use.grid.index_of[each.from_bus]].append((each, power_kw))
    burdens, causes = _burdens(use, rules, zip(*use.shares, strict=True)), []
    for bus in sorted(burdens.keys() | sold.keys()):
        parties: list[tuple[FundStage, str, str, int]] = [
            ("forward", each.contract, each.seller, power_kw) for each, power_kw in sold[bus]
        ]
        spot_kw = use.generation_kw[bus] - sum(power_kw for _, power_kw in sold[bus])
        if bus in burdens and (spot_kw or not parties):
            parties += _spot(use, bus, "day_ahead", spot_kw)
        causes += _split(bus, parties, *burdens.get(bus, (0, 0)))
    return causes


def real_time_causes(use: Use, day_ahead: Use, rules: GridRules) -> list[Cause]:
    """What each source puts on congested lines beyond its day-ahead part. That is all spot trading."""
    before = {(line, bus): power_kw for line, bus, power_kw in zip(*day_ahead.shares, strict=True)}
    added = ((line, bus, kw - before.get((line, bus), 0)) for line, bus, kw in zip(*use.shares, strict=True))
    return [
        cause
        for bus, burden in sorted(_burdens(use, rules, added).items())
        for cause in _split(bus, _spot(use, bus, "real_time", use.generation_kw[bus]), *burden)
    ]


def apportioned(grid: Grid, start: datetime, causes: list[Cause], fund_cents: int) -> CongestionApportioned:
    return CongestionApportioned(
        start=start,
        groups=[each.group for each in causes],
        stages=[each.stage for each in causes],
        contracts=[each.contract for each in causes],
        buses=[grid.bus_numbers[each.bus] for each in causes],
        areas=[grid.buses[each.bus].area for each in causes],
        power_kw=[each.power_kw for each in causes],
        congested_kw=[each.congested_kw for each in causes],
        responsibility_cents=[period_cents(each.weight, 1) for each in causes],
        share_cents=shares_of(fund_cents, [each.weight for each in causes]),
    )


def shares_of(total: int, weights: list[int]) -> list[int]:
    """With no weight at all, nobody gets anything."""
    return apportion(total, weights) if any(weights) else [0] * len(weights)


def _burdens(
    use: Use, rules: GridRules, shares: Iterable[tuple[int, int, int]]
) -> dict[int, tuple[int, int]]:
    """For each source, its kW on congested lines, and those weighted by the lines' unit costs."""
    is_congested = congested(use.grid, rules, use.outcome.flow_kw)
    burdens: dict[int, tuple[int, int]] = {}
    for line, bus, power_kw in shares:
        if is_congested[line] and power_kw > 0:
            held_kw, weight = burdens.get(bus, (0, 0))
            burdens[bus] = held_kw + power_kw, weight + power_kw * abs(use.spread_cents[line])
    return burdens


def _spot(use: Use, bus: int, stage: FundStage, spot_kw: int) -> list[tuple[FundStage, str, str, int]]:
    groups = use.generators.get(bus) or {NOBODY: 1}
    parts = zip(groups, apportion(spot_kw, list(groups.values())), strict=True)
    return [(stage, "", group, power_kw) for group, power_kw in parts]


def _split(
    bus: int, parties: list[tuple[FundStage, str, str, int]], power_kw: int, weight: int
) -> list[Cause]:
    sizes = [party[3] for party in parties] if len(parties) > 1 else [1]
    parts = zip(parties, apportion(power_kw, sizes), apportion(weight, sizes), strict=True)
    return [
        Cause(stage, contract, group, bus, size, *part) for (stage, contract, group, size), *part in parts
    ]
