"""A contract's day: its execution, and its path on paper beside the lines that its power really takes."""

from collections import defaultdict, deque
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from gridtally.grid.congestion.responsibility import Use, shares_of
from gridtally.grid.solver.topology import Grid
from gridtally.model.messages.grid import CongestionApportioned, NodalContractTraced
from gridtally.model.messages.grid_inputs import NodalContractDeclared
from gridtally.model.rules.grid import GridRules
from gridtally.model.units import WH_PER_KW_PERIOD


def shortest_path(grid: Grid, from_bus: int, to_bus: int) -> list[int]:
    """The buses along the fewest lines, by the lowest bus numbers among equals. Empty if there is no way."""
    neighbours = defaultdict(list)
    for line in grid.lines.values():
        neighbours[line.from_bus].append(line.to_bus)
        neighbours[line.to_bus].append(line.from_bus)
    paths, waiting = {from_bus: [from_bus]}, deque([from_bus])
    while waiting and to_bus not in paths:
        bus = waiting.popleft()
        for other in sorted(neighbours[bus]):
            if other not in paths:
                paths[other] = [*paths[bus], other]
                waiting.append(other)
    return paths.get(to_bus, [])


@dataclass
class _Tally:
    terms: NodalContractDeclared
    planned_kw: int = 0
    executed_kw: int = 0
    responsibility_cents: int = 0
    share_cents: int = 0
    used: set[frozenset[int]] = field(default_factory=set)


class ContractDay:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._ends = [frozenset((line.from_bus, line.to_bus)) for line in grid.lines.values()]
        # A name that is declared with other parties or buses in another period is another contract.
        self._tallies: dict[tuple[object, ...], _Tally] = {}

    def add(self, use: Use, contracts: list[NodalContractDeclared], caused: CongestionApportioned) -> None:
        rows = {contract: row for row, contract in enumerate(caused.contracts)}
        for each in contracts:
            key = each.contract, each.seller, each.buyer, each.from_bus, each.to_bus
            tally = self._tallies.setdefault(key, _Tally(each))
            tally.planned_kw += each.power_kw
            if (row := rows.get(each.contract)) is not None:
                tally.executed_kw += caused.power_kw[row]
                tally.responsibility_cents += caused.responsibility_cents[row]
                tally.share_cents += caused.share_cents[row]
                source, shares = self._grid.index_of[each.from_bus], zip(*use.shares, strict=True)
                tally.used.update(self._ends[line] for line, bus, _ in shares if bus == source)

    def statements(self, day: date, rules: GridRules) -> list[NodalContractTraced]:
        tallies = self._tallies.values()
        by_volume = shares_of(
            sum(each.share_cents for each in tallies), [each.planned_kw for each in tallies]
        )
        return [self._statement(day, rules, *each) for each in zip(tallies, by_volume, strict=True)]

    def _statement(
        self, day: date, rules: GridRules, tally: _Tally, volume_cents: int
    ) -> NodalContractTraced:
        terms = tally.terms
        path = terms.path or shortest_path(self._grid, terms.from_bus, terms.to_bus)
        on_path = set(map(frozenset, pairwise(path)))
        return NodalContractTraced(
            day=day,
            contract=terms.contract,
            seller=terms.seller,
            buyer=terms.buyer,
            from_bus=terms.from_bus,
            to_bus=terms.to_bus,
            planned_wh=tally.planned_kw * WH_PER_KW_PERIOD,
            executed_wh=tally.executed_kw * WH_PER_KW_PERIOD,
            flagged=tally.executed_kw < rules.min_execution * tally.planned_kw,
            path=path,
            path_lines=len(on_path),
            used_lines=len(tally.used),
            common_lines=len(on_path & tally.used),
            responsibility_cents=tally.responsibility_cents,
            share_cents=tally.share_cents,
            volume_share_cents=volume_cents,
        )
