"""Units as the solver sees them: their limits and costs in floats, and their columns in a program."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from gridtally.grid.problem import Period, UnitPast
from gridtally.grid.solver.costs import Cost, cost_of_offer
from gridtally.grid.solver.program import Program
from gridtally.grid.solver.rounding import Floats, Indices
from gridtally.grid.solver.topology import Grid
from gridtally.model.periods import PERIOD

MINUTE = PERIOD / 15


class Supply(NamedTuple):
    """The units in one period. Costs are per hour."""

    low_mw: Floats
    high_mw: Floats
    constant: Floats
    linear: Floats
    quadratic: Floats
    # A line for each kink: the unit, its MW, and the rise in price.
    kinks: Floats
    # Each is 0 or 1. Where they differ, the clearing decides whether the unit is on.
    least_on: Floats
    most_on: Floats


class Fleet:
    def __init__(self, grid: Grid) -> None:
        self.grid, terms, units = grid, grid.terms, grid.units.values()
        self._min_mw = np.array([float(unit.min_mw) for unit in units])
        self._max_mw = np.array([float(unit.max_mw) for unit in units])
        self._must_run = np.array([(each.must_run_ppm or 0) / 1e6 for each in terms])
        self._stays_on = np.array([each.must_run_ppm is not None for each in terms], bool)
        self.is_strategic = np.array([each.kind == "strategic_reserve" for each in terms], bool)
        self.is_renewable = np.array([each.kind == "renewable" for each in terms], bool)
        self.ramp_mw = np.array([np.inf if each.ramp_kw is None else each.ramp_kw / 1000 for each in terms])
        self.reserve_mw = np.array([(each.up_kw, each.down_kw) for each in terms]).reshape(-1, 2) / 1000
        self.reserve_price = (
            np.array([(each.up_cents, each.down_cents) for each in terms]).reshape(-1, 2) / 100
        )
        self.startup_cost = np.array(
            [
                float(unit.startup_cost) if each.startup_cents is None else each.startup_cents / 100
                for unit, each in zip(units, terms, strict=True)
            ]
        )
        self._standing = _in_floats(grid.costs)

    def costs(self, period: Period) -> list[Cost]:
        standing = zip(self.grid.units, self.grid.costs, strict=True)
        return [
            cost_of_offer(period.offers[unit]) if unit in period.offers else cost for unit, cost in standing
        ]

    def supply(self, period: Period) -> Supply:
        (constant, linear, quadratic), kinks = (
            _in_floats(self.costs(period)) if period.offers else self._standing
        )
        offered_kw = {unit: sum(offer.power_kw) for unit, offer in period.offers.items()}
        high = np.minimum(
            self._max_mw, np.array([offered_kw.get(unit, np.inf) for unit in self.grid.units]) / 1000
        )
        can_run = high >= self._min_mw
        low = np.where(self._must_run > 0, np.maximum(self._min_mw, self._must_run * high), self._min_mw)
        on = (self._stays_on & can_run).astype(float), can_run.astype(float)
        return Supply(np.minimum(low, high), high, constant, linear, quadratic, kinks, *on)

    def before(self, first: datetime, past: dict[int, UnitPast]) -> list[tuple[bool, float]]:
        """For each unit, whether it is on before a period, and for how many minutes it has been so."""
        states = []
        for terms in self.grid.terms:
            if last := past.get(terms.unit):
                states.append((last.on, (first - last.since) / MINUTE if last.since else np.inf))
            elif terms.initial_minutes is None:
                states.append((True, np.inf))
            else:
                states.append((terms.initial_minutes > 0, abs(terms.initial_minutes) or np.inf))
        return states


def _in_floats(costs: list[Cost]) -> tuple[Floats, Floats]:
    kinks = [(unit, mw, rise) for unit, cost in enumerate(costs) for mw, rise in cost.kinks]
    return np.array([cost[:3] for cost in costs], float).reshape(-1, 3).T, np.array(kinks, float).reshape(
        -1, 3
    )


def add_units(
    program: Program, supplies: list[Supply], has_reserve: Indices
) -> tuple[Indices, Indices, Supply]:
    """Columns for being on and for output, by period and unit, with their costs. Also the supplies as one.

    The caller limits the output of those that hold reserve.
    """
    fields = zip(Supply._fields, zip(*supplies, strict=True), strict=True)
    whole = Supply(*(np.zeros(0) if name == "kinks" else np.array(values) for name, values in fields))
    on = program.columns(whole.least_on, whole.most_on, whole.constant)
    lowest = np.minimum(whole.low_mw * whole.least_on, whole.low_mw * whole.most_on)
    highest = np.maximum(whole.high_mw * whole.least_on, whole.high_mw * whole.most_on)
    output = program.columns(lowest, highest, whole.linear, shared=True)
    program.set_whole(on)
    program.set_squares(output, whole.quadratic, on)
    switched = whole.least_on < whole.most_on
    switched[:, has_reserve] = False
    program.rows(0, np.inf, (output[switched], 1), (on[switched], -whole.low_mw[switched]))
    program.rows(-np.inf, 0, (output[switched], 1), (on[switched], -whole.high_mw[switched]))
    for slot, supply in enumerate(supplies):
        if len(supply.kinks):
            units, (kink_mw, rises) = supply.kinks[:, 0].astype(np.int64), supply.kinks[:, 1:].T
            beyond = program.columns(0, np.inf, rises)
            program.rows(0, np.inf, (beyond, 1), (output[slot, units], -1), (on[slot, units], kink_mw))
    return on, output, whole
