"""The network's part of a program: each island's balance, and the limits on lines and interfaces.

Flows are linear in the injections, so a limit is one row and no angle is a column. Few limits ever bind,
so each gets its row only once a solution breaks it.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gridtally.grid.solver.program import Program, Term
from gridtally.grid.solver.rounding import Floats, Indices
from gridtally.grid.solver.topology import Grid

BROKEN_MW = 1e-6
TRACE_MW = 2e-6
# The worst few often take the rest with them.
ROWS_AT_ONCE = 30


def mw_text(mw: float) -> str:
    return f"{max(mw, 0.001):.3f}".rstrip("0").rstrip(".") + " MW"


class Limits:
    """Sums of flows that are limited: rated lines, then interfaces. After them come lines with a cost."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        rated = {number: float(line.rating_mw) for number, line in grid.lines.items() if line.rating_mw}
        interfaces = [each for each in grid.assets.interfaces.values() if each.limit_kw]
        priced = {
            line: cents for line, cents in grid.assets.line_cents.items() if cents and line in grid.lines
        }
        self.names = [*map(grid.line_name, rated), *(f"interface {each.interface}" for each in interfaces)]
        self.limit_mw = np.array([*rated.values(), *(each.limit_kw / 1000 for each in interfaces)])
        self.prices = np.array(list(priced.values())) / 100
        sums = [
            *([line] for line in rated),
            *(each.lines for each in interfaces),
            *([line] for line in priced),
        ]
        index_of = {number: index for index, number in enumerate(grid.lines)}
        entries = [
            (row, index_of[abs(line)], np.sign(line))
            for row, lines in enumerate(sums)
            for line in lines
            if abs(line) in index_of
        ]
        rows, columns, signs = np.array(entries, np.int64).reshape(-1, 3).T
        self._sums = sparse.csr_array(
            (signs.astype(float), (rows, columns)), shape=(len(sums), len(index_of))
        )
        self.idle_mw: Floats = self._sums @ grid.flows_mw(np.zeros(len(grid.buses)))
        self._sensitivities: dict[int, Floats] = {}
        # What bound in the last solve will most likely bind in the next.
        self.likely: Indices = np.zeros(0, np.int64)

    def excess_mw(self, injection_mw: Floats) -> Floats:
        sums_mw: Floats = self._sums @ self.grid.flows_mw(injection_mw)
        return np.asarray(np.abs(sums_mw[: len(self.names)]) - self.limit_mw)

    def faults(self, injection_mw: Floats) -> list[str]:
        excess = self.excess_mw(injection_mw)
        return [
            f"{self.names[row]} is {mw_text(excess[row])} over its limit of {mw_text(self.limit_mw[row])}"
            for row in np.flatnonzero(excess > 10 * BROKEN_MW)
        ]

    def sensitivities(self, limits: Indices) -> Floats:
        for limit in limits.tolist():
            if limit not in self._sensitivities:
                self._sensitivities[limit] = self.grid.sensitivity(self._sums[[limit]].toarray()[0])
        found = [self._sensitivities[limit] for limit in limits.tolist()]
        return np.array(found).reshape(len(limits), len(self.grid.buses))


class Injections(NamedTuple):
    """What feeds the buses in one period: columns, each with its bus and sign, less a fixed load."""

    columns: Indices
    buses: Indices
    signs: Floats
    load_mw: Floats

    def net_mw(self, values: Floats) -> Floats:
        return np.bincount(self.buses, values[self.columns] * self.signs, len(self.load_mw)) - self.load_mw


class NetworkRows:
    """One period's rows. With `overloads`, limits give way, and so do balances with `imbalances`."""

    def __init__(
        self, program: Program, limits: Limits, fed: Injections, overloads: bool, imbalances: bool = False
    ) -> None:
        self._program, self._limits, self.fed = program, limits, fed
        grid, count = limits.grid, len(limits.names)
        self._rows: list[tuple[Indices, Floats]] = []
        self._limit_of_row: dict[int, int] = {}
        self._has_row = np.zeros(count, bool)
        # Each has two columns: what is too much, and what is too little.
        self.overloads = program.columns(np.zeros((count, 2 * overloads)), np.inf)
        self.imbalances = program.columns(np.zeros((grid.island_count, 2 * imbalances)), np.inf)
        members = (grid.islands == np.arange(grid.island_count)[:, None]).astype(float)
        self._add(members, np.zeros(grid.island_count), 0, self.imbalances)
        self.is_served = np.isin(grid.islands, grid.islands[fed.buses])
        if len(limits.prices) and not overloads:
            priced = count + np.arange(len(limits.prices))
            carried = program.columns(np.zeros((len(priced), 2)), np.inf, limits.prices[:, None])
            self._add(limits.sensitivities(priced), limits.idle_mw[priced], 0, carried)
        self._limit(limits.likely)

    def tighten(self, margin: float = 0) -> bool:
        """Add rows for the limits that are broken, or within a share of being so."""
        excess = np.round(self._limits.excess_mw(self.fed.net_mw(self._program.values)), 7)
        broken = np.flatnonzero((excess + margin * self._limits.limit_mw > BROKEN_MW) & ~self._has_row)
        self._limit(broken[np.argsort(-excess[broken], kind="stable")[:ROWS_AT_ONCE]])
        return bool(len(broken))

    def growth(self) -> dict[int, float]:
        """How each row's bounds move with a trace more load at every bus that can be served."""
        more_mw = self.is_served * TRACE_MW
        return {
            row: step
            for rows, by_bus in self._rows
            for row, step in zip(rows.tolist(), (by_bus * more_mw).sum(1).tolist(), strict=True)
        }

    def prices(self) -> Floats:
        """What one more MW of load costs at each bus."""
        duals = self._program.duals
        self._limits.likely = np.array(
            [each for row, each in self._limit_of_row.items() if duals[row]], np.int64
        )
        return np.asarray(sum((duals[rows, None] * by_bus).sum(0) for rows, by_bus in self._rows))

    def _limit(self, chosen: Indices) -> None:
        if len(chosen):
            limits, self._has_row[chosen] = self._limits, True
            by_bus = limits.sensitivities(chosen)
            rows = self._add(by_bus, limits.idle_mw[chosen], limits.limit_mw[chosen], self.overloads[chosen])
            self._limit_of_row.update(zip(rows.tolist(), chosen.tolist(), strict=True))

    def _add(self, by_bus: Floats, idle_mw: Floats, limit_mw: Floats | float, slack: Indices) -> Indices:
        fed = self.fed
        middle = (by_bus * fed.load_mw).sum(1) - idle_mw
        terms: list[Term] = [(np.tile(fed.columns, (len(by_bus), 1)), by_bus[:, fed.buses] * fed.signs)]
        terms += [(slack, [-1, 1])] if slack.size else []
        rows = self._program.rows(middle - limit_mw, middle + limit_mw, *terms)
        self._rows.append((rows, by_bus))
        return rows
