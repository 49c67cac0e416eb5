"""The parts of a network that are in service, and the DC model of its flows."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from gridtally.grid.problem import BILLION, Assets, Period, Unsolvable
from gridtally.grid.solver.costs import cost_of_unit
from gridtally.grid.solver.rounding import Floats, Indices, rounded
from gridtally.model.messages.grid import NOBODY, Stage
from gridtally.model.messages.grid_inputs import UnitDescribed


class Grid:
    """Buses, lines and units have an index here, from 0, beside the number that users know them by."""

    def __init__(self, assets: Assets) -> None:
        self.assets, network = assets, assets.network
        self.buses = [bus for bus in network.buses if bus.in_service]
        self.bus_numbers = [bus.bus for bus in self.buses]
        self.index_of = index_of = {number: index for index, number in enumerate(self.bus_numbers)}
        self.lines = {
            number: line
            for number, line in enumerate(network.lines, 1)
            if line.in_service and line.from_bus in index_of and line.to_bus in index_of
        }
        self.units = network.units_in_service()
        self.terms = [assets.units.get(number) or UnitDescribed(unit=number) for number in self.units]
        self.owners = [terms.group or NOBODY for terms in self.terms]
        self.costs = list(map(cost_of_unit, self.units.values()))
        self.unit_buses = np.array([index_of[unit.bus] for unit in self.units.values()], np.int64)

        lines = self.lines.values()
        self.tails = np.array([index_of[line.from_bus] for line in lines], np.int64)
        self.heads = np.array([index_of[line.to_bus] for line in lines], np.int64)
        self.rating_kw = rounded([float(line.rating_mw) * 1000 for line in lines])
        ends = np.tile(np.arange(len(lines)), 2), np.concatenate([self.tails, self.heads])
        self._incidence = sparse.csr_array(
            (np.repeat([1.0, -1.0], len(lines)), ends), shape=(len(lines), len(self.buses))
        )
        susceptance = np.array([1 / float(line.reactance * (line.tap or 1)) for line in lines])
        shifts = np.radians([float(line.shift_degrees) for line in lines])
        self._shifted_mw = -susceptance * shifts * float(network.base_mva)
        self._shifted_away_mw = self._incidence.T @ self._shifted_mw
        self.island_count, labels = connected_components(self._incidence.T @ self._incidence, directed=False)
        self.islands: Indices = labels.astype(np.int64)
        # The first bus of each island is its reference, at an angle of zero. No result depends on that.
        self._others = np.delete(np.arange(len(self.buses)), np.unique(labels, return_index=True)[1])
        self._by_angle = sparse.csr_array(self._incidence.multiply(susceptance[:, None]))[:, self._others]
        self._base_mw = np.array([float(bus.load_mw) for bus in self.buses])
        self._shunt_mw = np.array([float(bus.shunt_mw) for bus in self.buses])

    @cached_property
    def _factors(self) -> "SuperLU[np.float64]":
        try:
            return splu(sparse.csc_array(self._incidence[:, self._others].T @ self._by_angle))
        except RuntimeError:
            negative = [self.line_name(number) for number, line in self.lines.items() if line.reactance < 0]
            raise Unsolvable(
                f"reactances cancel out and leave flows open: see {', '.join(negative[:10])}"
            ) from None

    def load_mw(self, period: Period, stage: Stage) -> Floats:
        factors = np.array([period.factor_ppb(stage, bus) for bus in self.bus_numbers]) / BILLION
        return np.asarray(self._base_mw * factors + self._shunt_mw)

    def flows_mw(self, injection_mw: Floats) -> Floats:
        """Each line's flow, when each bus feeds in so much."""
        if not self.lines:
            return np.zeros(0)
        angles = self._factors.solve((injection_mw - self._shifted_away_mw)[self._others])
        return np.asarray(self._by_angle @ angles + self._shifted_mw)

    def sensitivity(self, weights: Floats) -> Floats:
        """How much a weighted sum of the lines' flows grows with each bus's injection."""
        by_bus = np.zeros(len(self.buses))
        if self.lines:
            by_bus[self._others] = self._factors.solve(self._by_angle.T @ weights)
        return by_bus

    def line_name(self, number: int) -> str:
        return f"line {number} ({self.lines[number].from_bus}-{self.lines[number].to_bus})"

    def island_name(self, island: int) -> str:
        if self.island_count == 1:
            return "the network"
        buses = [str(self.bus_numbers[index]) for index in np.flatnonzero(self.islands == island)]
        more = f" and {len(buses) - 5} more" if len(buses) > 5 else ""
        return f"the island of bus {', '.join(buses[:5])}{more}"
