"""The program of nodal clearing over some periods. Its costs are per hour, so its duals are prices."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from gridtally.grid.problem import Problem
from gridtally.grid.solver.limits import BROKEN_MW, TRACE_MW, Injections, Limits, NetworkRows, mw_text
from gridtally.grid.solver.program import Program, Term
from gridtally.grid.solver.rounding import Floats, Indices
from gridtally.grid.solver.supply import MINUTE, Fleet, Supply, add_units
from gridtally.model.periods import PERIOD

PERIODS_AN_HOUR = 4
# Per hour on, so that of two equal units the first runs, and none runs for nothing.
PREFERENCE = 1e-4
# As a share of a limit.
NEAR = 0.15


class Slot(NamedTuple):
    """One period, in floats."""

    start: datetime
    supply: Supply
    load_mw: Floats
    # Upward and downward.
    required_mw: Floats
    # A line for each offer of demand response's reserve: MW and price.
    shedding: Floats
    # A line for each step of a demand curve: the curve, its bus, least and most MW, and their worth.
    steps: Floats


class Commitment:
    """With `elastic`, limits give way, so that `faults` can tell which of them cannot be kept."""

    def __init__(
        self, problem: Problem, fleet: Fleet, limits: Limits, slots: list[Slot], elastic: bool
    ) -> None:
        self._problem, self._fleet, self._limits, self._slots = problem, fleet, limits, slots
        self._elastic = elastic
        # Columns by which a limit gives way, each with its slot and what to say of it.
        self._slack: list[tuple[int, int, str]] = []
        self.program = program = Program(problem.rules)
        self.holders = np.flatnonzero(fleet.reserve_mw.any(1))
        self.on, self.output, self._supply = add_units(program, [slot.supply for slot in slots], self.holders)
        self.reserve = self._hold_reserve()
        self.shed = [
            program.columns(0, slot.shedding[:, 0], slot.shedding[:, 1], shared=True) for slot in slots
        ]
        self.served = [
            program.columns(slot.steps[:, 2], slot.steps[:, 3], -slot.steps[:, 4], shared=True)
            for slot in slots
        ]
        self.requirements = [self._require_reserve(index) for index in range(len(slots))]
        self.networks = [self._balance(index) for index in range(len(slots))]
        program.tighten = lambda: sum(network.tighten() for network in self.networks) > 0
        self._limit_ramps()
        if (self._supply.least_on < self._supply.most_on).any():
            self._keep_minimum_times()

    def choose(self) -> Floats:
        """Whether each unit is on, by period."""
        self.program.relax()
        # A limit that turns out broken costs a whole new search, so those that come near are added first.
        for network in self.networks:
            network.tighten(NEAR)
        self.program.choose()
        return np.asarray(self.program.values[self.on] > 0.5, float)

    def solve(self) -> None:
        self.program.solve(self._growth)

    def faults(self) -> list[list[str]]:
        """For each slot, the limits that must give way. Too little or too much power explains all else."""
        program, grid = self.program, self._limits.grid
        program.minimise_first(np.concatenate([network.imbalances.ravel() for network in self.networks]))
        soft = [network.overloads.ravel() for network in self.networks]
        program.minimise_first(np.concatenate([*soft, np.array([each[0] for each in self._slack], np.int64)]))
        found = []
        for index, network in enumerate(self.networks):
            imbalances = program.values[network.imbalances]
            causes = (
                "too much: its load is below what its units must generate",
                "too little: its load is above what its units can generate",
            )
            faults = [
                f"{grid.island_name(island)} has {mw_text(imbalances[island, side])} {causes[side]}"
                for island, side in np.argwhere(imbalances > BROKEN_MW)
            ]
            others = [
                text.format(mw_text(program.values[column]))
                for column, slot, text in self._slack
                if slot == index and program.values[column] > 10 * BROKEN_MW
            ]
            found.append(faults or self._limits.faults(network.fed.net_mw(program.values)) + others)
        return found

    def _growth(self) -> dict[int, float]:
        growth = {row: step for network in self.networks for row, step in network.growth().items()}
        needs = (rows[name] for rows in self.requirements for name in ("up", "down") if name in rows)
        return growth | dict.fromkeys(needs, TRACE_MW)

    def _give(self, faults: list[tuple[int, str]], sign: int) -> list[Term]:
        """The term by which rows give way, if they may."""
        if not self._elastic:
            return []
        columns = self.program.columns(np.zeros(len(faults)), np.inf)
        self._slack += [(column, *fault) for column, fault in zip(columns.tolist(), faults, strict=True)]
        return [(columns, sign)]

    def _balance(self, index: int) -> NetworkRows:
        slot, unit_buses = self._slots[index], self._limits.grid.unit_buses
        present = slot.supply.most_on > 0
        fed = Injections(
            np.concatenate([self.output[index, present], self.served[index]]),
            np.concatenate([unit_buses[present], slot.steps[:, 1].astype(np.int64)]),
            np.concatenate([np.ones(present.sum()), -np.ones(len(slot.steps))]),
            slot.load_mw,
        )
        return NetworkRows(self.program, self._limits, fed, self._elastic, self._elastic)

    def _hold_reserve(self) -> Indices:
        """Columns by period, holder and direction. Reserve needs room between output and its limits."""
        fleet, holders, supply = self._fleet, self.holders, self._supply
        is_needed = np.array([slot.required_mw > 0 for slot in self._slots])[:, None, :]
        offered = fleet.reserve_mw[holders] * is_needed * supply.most_on[:, holders, None]
        reserve = self.program.columns(0, offered, fleet.reserve_price[holders], shared=True)
        output, on = self.output[:, holders].ravel(), self.on[:, holders].ravel()
        up, down = reserve.reshape(-1, 2).T
        self.program.rows(-np.inf, 0, (output, 1), (up, 1), (on, -supply.high_mw[:, holders].ravel()))
        self.program.rows(0, np.inf, (output, 1), (down, -1), (on, -supply.low_mw[:, holders].ravel()))
        return reserve

    def _require_reserve(self, index: int) -> dict[str, int]:
        (up_mw, down_mw), shed = self._slots[index].required_mw, self.shed[index]
        up, down = self.reserve[index].T
        rows = {}
        for name, needed_mw, columns in (("up", up_mw, np.append(up, shed)), ("down", down_mw, down)):
            if needed_mw:
                fault = f"the {name}ward reserve of {mw_text(needed_mw)} is {{}} short"
                terms = (columns[None], 1), *self._give([(index, fault)], 1)
                rows[name] = self.program.rows(needed_mw, np.inf, *terms).item()
        if len(shed):
            most_mw = float(self._problem.rules.response_share) * up_mw
            rows["response"] = self.program.rows(-np.inf, most_mw, (shed[None], 1)).item()
        return rows

    def _limit_ramps(self) -> None:
        """A unit may always start to its minimum and stop from it, however slow it is."""
        program, fleet, terms = self.program, self._fleet, self._limits.grid.terms
        starts = [slot.start for slot in self._slots]
        for unit in np.flatnonzero(np.isfinite(fleet.ramp_mw)):
            on, output, low_mw = self.on[:, unit], self.output[:, unit], self._supply.low_mw[:, unit]
            times = starts
            if past := self._problem.past.get(terms[unit].unit):
                known = [past.on, past.output_kw / 1000]
                was_on, was_output = program.columns(known, known)
                on, output = np.append(was_on, on), np.append(was_output, output)
                low_mw, times = np.append(low_mw[0], low_mw), [past.start, *starts]
            ramp_mw = fleet.ramp_mw[unit] * np.diff([(each - times[0]) / PERIOD for each in times])
            fault = f"unit {terms[unit].unit} would have to ramp {{}} more than it can"
            faults = [(index, fault) for index in range(len(starts) - len(ramp_mw), len(starts))]
            earlier, later = slice(None, -1), slice(1, None)
            for high, low in ((later, earlier), (earlier, later)):
                leap_mw = np.maximum(ramp_mw, low_mw[high])
                change = (output[high], 1), (output[low], -1), (on[low], leap_mw - ramp_mw)
                program.rows(-np.inf, leap_mw, *change, *self._give(faults, -1))

    def _keep_minimum_times(self) -> None:
        program, fleet, supply, first = self.program, self._fleet, self._supply, self._slots[0].start
        elapsed = np.array([(slot.start - first) / MINUTE for slot in self._slots])
        # How long before each period (a line) each other (a column) began.
        ago = elapsed[:, None] - elapsed
        before, count = fleet.before(first, self._problem.past), len(elapsed)
        for unit in np.flatnonzero((supply.least_on < supply.most_on).any(0)):
            terms, on, (was_on, for_minutes) = self._limits.grid.terms[unit], self.on[:, unit], before[unit]
            starts = program.columns(np.zeros(count), 1, fleet.startup_cost[unit] * PERIODS_AN_HOUR)
            stops = program.columns(np.zeros(count), 1)
            previous = np.append(program.columns(was_on, was_on), on[:-1])
            program.rows(0, 0, (on, 1), (previous, -1), (starts, -1), (stops, 1))
            program.add_cost(on, PREFERENCE * (1 + unit))
            # A unit that offers nothing is off, however briefly it has run.
            can_run = supply.most_on[:, unit] > 0
            recent = (ago >= 0) & (ago < max(terms.min_up_minutes, 1))
            program.rows(
                -np.inf, 0, (np.tile(starts, (count, 1))[can_run], recent[can_run]), (on[can_run], -1)
            )
            recent = (ago >= 0) & (ago < max(terms.min_down_minutes, 1))
            program.rows(-np.inf, 1, (np.tile(stops, (count, 1)), recent), (on, 1))
            is_bound = elapsed + for_minutes < (terms.min_up_minutes if was_on else terms.min_down_minutes)
            is_bound &= np.logical_and.accumulate(can_run) | (not was_on)
            program.rows(was_on, was_on, (on[is_bound], 1))
