"""The job of redispatch: forecast each period's flows from the plans, and relieve what is overloaded."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from gridtally.grid.congestion.flows import flows_event
from gridtally.grid.problem import Infeasible, Instruction, Period, Problem, Unsolvable
from gridtally.grid.solver.costs import Cost
from gridtally.grid.solver.limits import Injections, Limits, NetworkRows
from gridtally.grid.solver.program import Program
from gridtally.grid.solver.rounding import Floats, Indices, rounded, rounded_to_sums
from gridtally.grid.solver.supply import Fleet, Supply, add_units
from gridtally.grid.solver.topology import Grid
from gridtally.model.messages import Event
from gridtally.model.messages.grid import GridLimitsBroken, RedispatchCause
from gridtally.model.rules.grid import GridRules
from gridtally.model.units import nearest

# Per MWh moved, so that of two equally dear remedies the smaller is taken.
RELUCTANCE = 1e-4
CENTS_A_PERIOD = 25


class Relief(NamedTuple):
    events: list[Event]
    # By unit. None if the run failed, so that earlier instructions stand.
    instructions: dict[int, Instruction] | None


def relieve(problem: Problem) -> dict[datetime, Relief]:
    grid, found = Grid(problem.assets), {}
    try:
        fleet, limits = Fleet(grid), Limits(grid)
    except Unsolvable as error:
        return {start: Relief([_broken(start, list(error.args))], None) for start in problem.periods}
    for start, period in sorted(problem.periods.items()):
        events: list[Event] = []
        try:
            found[start] = Relief(events, _Remedy(problem.rules, fleet, limits, period).run(start, events))
        except Unsolvable as error:
            found[start] = Relief([*events, _broken(start, list(error.args))], None)
    return found


def compensation_cents(cost: Cost, planned_kw: int, change_kw: int) -> int:
    """A unit is paid its extra cost for the period, or returns what it saves, whatever the market price."""
    before, after = (cost.hourly(kw) if kw else 0 for kw in (planned_kw, planned_kw + change_kw))
    return nearest((after - before) * CENTS_A_PERIOD)


def _broken(start: datetime, faults: list[str]) -> Event:
    return GridLimitsBroken(stage="redispatch", start=start, faults=faults)


class _Remedy:
    def __init__(self, rules: GridRules, fleet: Fleet, limits: Limits, period: Period) -> None:
        self._rules, self._fleet, self._limits, self._grid = rules, fleet, limits, limits.grid
        units = self._grid.units
        self._costs, self._supply = fleet.costs(period), fleet.supply(period)
        self._planned_kw = [period.planned_kw.get(unit, 0) for unit in units]
        self._plan_mw: Floats = np.array(self._planned_kw) / 1000
        self._order_mw = np.array([period.ordered_kw.get(unit, 0) for unit in units]) / 1000
        self._takes_part = np.array([unit.max_mw >= rules.min_unit_mw for unit in units.values()], bool)
        self._load_mw = self._balanced(self._grid.load_mw(period, "day_ahead"))

    def run(self, start: datetime, events: list[Event]) -> dict[int, Instruction]:
        grid, before_mw = self._grid, self._net_mw(self._plan_mw)
        events.append(
            flows_event(grid, self._rules, "forecast", start, rounded(grid.flows_mw(before_mw) * 1000))
        )
        try:
            output_mw, faults = self._cheapest(), []
        except Infeasible:
            # Orders that cannot be met must not keep the lines from being relieved.
            self._order_mw[:] = 0
            output_mw = self._cheapest()
            faults = ["no unit can make up for the distribution operators' orders"]
        islands = grid.islands[grid.unit_buses]
        change_kw = rounded_to_sums((output_mw - self._plan_mw) * 1000, islands, np.zeros(grid.island_count))
        after_kw = rounded(grid.flows_mw(self._net_mw(output_mw)) * 1000)
        events.append(flows_event(grid, self._rules, "redispatched", start, after_kw))
        if faults := faults + self._limits.faults(self._net_mw(output_mw)):
            events.append(_broken(start, faults))
        changes = enumerate(zip(grid.units, change_kw.tolist(), strict=True))
        return {unit: self._instruction(index, change) for index, (unit, change) in changes if change}

    def _net_mw(self, output_mw: Floats) -> Floats:
        return np.bincount(self._grid.unit_buses, output_mw, len(self._load_mw)) - self._load_mw

    def _balanced(self, load_mw: Floats) -> Floats:
        """A gap between an island's plans and its load is balancing's. Here the loads take it pro rata."""
        grid, count = self._grid, self._grid.island_count
        planned_mw = np.bincount(grid.islands[grid.unit_buses], self._plan_mw, count)
        surplus_mw = planned_mw - np.bincount(grid.islands, load_mw, count)
        weights = np.maximum(load_mw, 0)
        weights += (np.bincount(grid.islands, weights, count) == 0)[grid.islands]
        shares = weights / np.bincount(grid.islands, weights, count)[grid.islands]
        return np.asarray(load_mw + surplus_mw[grid.islands] * shares)

    def _room(self) -> Supply:
        """How far each unit can move. One that runs stays on, and a renewable one cannot rise."""
        supply, plan_mw, order_mw = self._supply, self._plan_mw, self._order_mw
        can_start = (plan_mw == 0) & ((supply.low_mw > 0) | (supply.constant > 0))
        low = np.where(can_start, supply.low_mw, np.minimum(supply.low_mw, plan_mw))
        high = np.where(self._fleet.is_renewable, plan_mw, np.maximum(supply.high_mw, plan_mw))
        is_held = ~self._takes_part | (high < low) | (supply.most_on == 0)
        low, high = np.where(is_held, plan_mw, low), np.where(is_held, plan_mw, high)
        # An order moves a unit at least so far, and may take it below its minimum.
        ordered_mw = np.clip(plan_mw + order_mw, np.minimum(low, 0), high)
        high = np.where(order_mw < 0, ordered_mw, high)
        low = np.where(order_mw > 0, np.maximum(low, ordered_mw), np.minimum(low, high))
        stays_on = is_held | ~can_start | (order_mw != 0)
        return supply._replace(
            low_mw=low, high_mw=high, least_on=stays_on.astype(float), most_on=np.ones(len(low))
        )

    def _cheapest(self) -> Floats:
        if not (self._order_mw.any() or self._limits.faults(self._net_mw(self._plan_mw))):
            return self._plan_mw
        room = self._room()
        reluctance = self._reluctance(room)
        if (room.least_on < room.most_on).any():
            program, on, _ = self._program(room, reluctance)
            program.relax()
            program.choose()
            chosen = np.abs(np.round(program.values[on]))
            room = room._replace(least_on=chosen, most_on=chosen)
        program, _, output = self._program(room, reluctance)
        program.solve()
        return program.values[output]

    def _reluctance(self, room: Supply) -> float:
        """A cost on each MWh moved, just high enough that no swap of units pays unless the grid needs it.

        It is next to nothing where the plans follow the merit order, and is never part of a payment.
        """
        fleet, plan_mw = self._fleet, self._plan_mw
        can_rise = np.flatnonzero(~fleet.is_strategic & (room.high_mw > plan_mw))
        can_fall = np.flatnonzero(~fleet.is_renewable & (room.low_mw < plan_mw))
        extra = [self._costs[unit].slope(self._planned_kw[unit], upward=True) for unit in can_rise]
        saved = [self._costs[unit].slope(self._planned_kw[unit], upward=False) for unit in can_fall]
        return RELUCTANCE + (max(0, float(max(saved) - min(extra))) / 2 if extra and saved else 0)

    def _program(self, room: Supply, reluctance: float) -> tuple[Program, Indices, Indices]:
        program, fleet, plan_mw = Program(self._rules), self._fleet, self._plan_mw
        (on,), (output,), _ = add_units(program, [room], np.zeros(0, np.int64))
        up, down = program.columns(np.zeros((2, len(output))), np.inf, reluctance)
        program.rows(plan_mw, plan_mw, (output, 1), (up, -1), (down, 1))
        fed = Injections(output, self._grid.unit_buses, np.ones(len(output)), self._load_mw)
        network = NetworkRows(program, self._limits, fed, overloads=True)
        program.tighten = network.tighten
        # The last resort is kept smallest first: overloads, then curtailment, then the strategic reserve.
        for resort in (network.overloads.ravel(), down[fleet.is_renewable], up[fleet.is_strategic]):
            if len(resort):
                program.minimise_first(resort)
        return program, on, output

    def _instruction(self, index: int, change_kw: int) -> Instruction:
        planned_kw, grid = self._planned_kw[index], self._grid
        amount_cents = compensation_cents(self._costs[index], planned_kw, change_kw)
        bus = grid.bus_numbers[grid.unit_buses[index]]
        return Instruction(grid.owners[index], bus, self._cause(index), planned_kw, change_kw, amount_cents)

    def _cause(self, index: int) -> RedispatchCause:
        if self._order_mw[index]:
            return "distribution"
        if self._fleet.is_renewable[index]:
            return "curtailment"
        return "strategic_reserve" if self._fleet.is_strategic[index] else "congestion"
