"""A convex program on HiGHS, solved so that the same program always gives the same answer.

Nothing here depends on time or on threads. Squares are met by linear programs alone, since HiGHS has no
integer quadratic solver and its continuous one is slow on a day of coupled periods.
"""

from collections.abc import Callable
from itertools import chain, compress
from typing import NamedTuple

import numpy as np
from highspy import Highs, HighsBasisStatus, HighsModelStatus, HighsStatus, SolutionStatus
from numpy.typing import ArrayLike

from gridtally.grid.problem import Infeasible, Unsolvable
from gridtally.grid.solver.rounding import Floats, Indices
from gridtally.model.rules.grid import GridRules

# Columns, one or several for each row, and their factors.
Term = tuple[Indices, ArrayLike]

OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    "parallel": "off",
    "random_seed": 0,
    "presolve": "off",
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
NO_SOLUTION = (HighsModelStatus.kInfeasible, HighsModelStatus.kUnboundedOrInfeasible)
ANSWERS = (*NO_SOLUTION, HighsModelStatus.kOptimal, HighsModelStatus.kSolutionLimit)
DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4
# A hundredth of what is logged.
FINEST_MW = 1e-5
TIED = 1e-7
# Where a square's chords end, in widths from the last solution.
_REACH = np.array([1.0, 2, 4, 8, 32, 256])
CHORD_ENDS = np.concatenate([[-np.inf], -_REACH[::-1], [0], _REACH, [np.inf]])
CHORD_ROUNDS, TANGENT_ROUNDS, FIRST_TANGENTS = 60, 8, 4


class Squares(NamedTuple):
    columns: Indices
    factors: Floats
    # For each, a column that is 0 only where it is 0 too, and otherwise 1.
    switches: Indices


class Program:
    def __init__(self, rules: GridRules) -> None:
        self._highs = Highs()  # type: ignore[no-untyped-call]
        self._gap = float(rules.commitment_gap)
        for name, value in OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.setOptionValue("mip_rel_gap", self._gap)
        self._highs.setOptionValue("mip_max_nodes", rules.commitment_nodes)
        self._lower, self._upper, self._cost, self._row_lower, self._row_upper = np.zeros((5, 0))
        self._shared = np.zeros(0, bool)
        self._squares = Squares(np.zeros(0, np.int64), np.zeros(0), np.zeros(0, np.int64))
        self._heights = np.zeros(0, np.int64)
        self.values, self.duals = np.zeros((2, 0))
        # Adds rows that the latest values break, and says whether there were any.
        self.tighten: Callable[[], bool] = lambda: False
        # HiGHS does not look at the rows of a program without columns.
        self.columns(0, 0)

    def columns(
        self, lower: ArrayLike, upper: ArrayLike, cost: ArrayLike = 0, shared: bool = False
    ) -> Indices:
        """Add columns, in the shape of the arguments. Where `shared` ones tie, they share pro rata."""
        shaped = np.broadcast_arrays(lower, upper, cost)
        lows, highs, costs = (each.astype(float).ravel() for each in shaped)
        first, none = len(self._cost), np.zeros(0, np.int32)
        _check(self._highs.addCols(len(costs), costs, lows, highs, 0, none, none, np.zeros(0)))
        self._lower, self._upper = np.append(self._lower, lows), np.append(self._upper, highs)
        self._cost = np.append(self._cost, costs)
        self._shared = np.append(self._shared, np.full(len(costs), shared))
        return np.arange(first, len(self._cost)).reshape(shaped[0].shape)

    def rows(self, lower: ArrayLike, upper: ArrayLike, *terms: Term) -> Indices:
        """Bound sums of terms. A term's columns have a line for each row, and no row has a column twice."""
        count, first = len(terms[0][0]), len(self._row_lower)
        if count:
            columns = np.column_stack([each for each, _ in terms])
            factors = np.column_stack([np.broadcast_to(by, each.shape) for each, by in terms]).astype(float)
            kept = np.abs(factors) > 1e-11
            starts = (np.cumsum(kept.sum(1)) - kept.sum(1)).astype(np.int32)
            lows, highs = (np.broadcast_to(each, count).astype(float) for each in (lower, upper))
            entries = columns[kept].astype(np.int32), factors[kept]
            _check(self._highs.addRows(count, lows, highs, len(entries[0]), starts, *entries))
            self._row_lower = np.append(self._row_lower, lows)
            self._row_upper = np.append(self._row_upper, highs)
        return np.arange(first, first + count)

    def add_cost(self, columns: Indices, cost: float) -> None:
        self._cost[columns] += cost
        self._set_costs(columns, self._cost[columns])

    def set_squares(self, columns: Indices, factors: Floats, switches: Indices) -> None:
        """Add factor × column² to the cost."""
        kept = (factors > 0) & (self._upper[columns] > self._lower[columns])
        self._squares = Squares(columns[kept], factors[kept], switches[kept])

    def set_whole(self, columns: Indices) -> None:
        open_ = columns[self._upper[columns] > self._lower[columns]].astype(np.int32)
        if len(open_):
            self._highs.changeColsIntegrality(len(open_), open_, np.ones(len(open_), np.uint8))
            self._highs.setOptionValue("presolve", "choose")

    def minimise_first(self, columns: Indices, weights: ArrayLike = 1) -> None:
        """Make a sum as small as it can be whatever the cost, and keep it so."""
        every, aim = np.arange(len(self._cost)), np.zeros(len(self._cost))
        aim[columns] = weights
        self._set_costs(every, aim)
        self._run()
        least = float(aim @ self.values[every])
        self.rows(-np.inf, least + 1e-6 * bool(least), (columns[None], weights))
        self._set_costs(every, self._cost[every])

    def relax(self) -> None:
        """Solve without whole values, which cheaply finds most tangents and rows that `choose` needs."""
        columns = self._squares.columns
        self._heights = self.columns(np.zeros(len(columns)), np.inf, 1)
        for points in np.linspace(self._lower[columns], self._upper[columns], FIRST_TANGENTS + 1)[1:]:
            self._touch(np.arange(len(columns)), points)
        self._run_with_tangents(relaxed=True)

    def choose(self) -> None:
        """After `relax`, find the best whole values."""
        self._run_with_tangents(relaxed=False)

    def solve(self, growth: Callable[[], dict[int, float]] | None = None) -> None:
        """Find the values and the duals. `growth` says how a trace more demand would move the rows."""
        chords = self._run_with_squares(self._squares.columns, self._squares.factors)
        values, solution = self.values, self._highs.getSolution()
        reduced, self.duals = np.array(solution.col_dual), np.array(solution.row_dual)
        is_settled = self._lower == self._upper
        is_settled[self._squares.columns] = is_settled[chords] = True
        held_rows = np.flatnonzero(np.abs(self.duals) > TIED)
        levels = np.array(solution.row_value)[held_rows]
        is_tied = self._is_tied(reduced, is_settled)
        if growth:
            self._price_the_next(growth())
        if is_tied:
            self._set_row_bounds(held_rows, levels, levels)
            self._share_ties(values, is_settled | (np.abs(reduced) > TIED))

    def _is_tied(self, reduced: Floats, is_settled: ArrayLike) -> bool:
        """Whether a column or a row could leave its bound at no cost."""
        columns = (np.abs(reduced) <= TIED) & np.logical_not(is_settled)
        rows = (np.abs(self.duals) <= TIED) & (self._row_lower < self._row_upper)
        # Not `getBasicVariables`, which crashes the process on a program whose rows are all empty.
        basis = self._highs.getBasis()
        statuses = chain(compress(basis.col_status, columns), compress(basis.row_status, rows))
        return any(status != HighsBasisStatus.kBasic for status in statuses)

    def _price_the_next(self, growth: dict[int, float]) -> None:
        """Where duals have a range, take those of the next MW, or of the last if there is no next."""
        rows, steps = np.array(list(growth), np.int64), np.array(list(growth.values()))
        lower, upper = self._row_lower[rows], self._row_upper[rows]
        for step in (steps, -steps):
            self._set_row_bounds(rows, lower + step, upper + step)
            if self._attempt() == HighsModelStatus.kOptimal:
                self.duals = np.array(self._highs.getSolution().row_dual)
                break
        self._set_row_bounds(rows, lower, upper)

    def _share_ties(self, values: Floats, is_held: ArrayLike) -> None:
        """Among the cheapest solutions, take the only one that uses shared columns most evenly."""
        held = np.flatnonzero(is_held)
        free = np.flatnonzero(self._shared & np.logical_not(is_held))
        self._set_bounds(held, values[held], values[held])
        factors, aim = 1000 / (self._upper[free] - self._lower[free]), np.zeros(len(values))
        aim[free] = -2 * factors * self._lower[free]
        self._set_costs(np.arange(len(aim)), aim)
        try:
            self._run_with_squares(free, factors)
        except Unsolvable:
            # Holding values that are right only within the tolerance can leave no room at all.
            self.values = values
        self.duals = np.pad(self.duals, (0, len(self._row_lower) - len(self.duals)))

    def _run_with_tangents(self, relaxed: bool) -> None:
        """Tangents stand in for squares, with more wherever they fall short."""
        columns, factors, switches = self._squares
        self._highs.setOptionValue("solve_relaxation", relaxed)
        for _ in range(TANGENT_ROUNDS):
            self._run()
            points = self.values[columns] / np.maximum(self.values[switches], 1e-6)
            short = factors * points * self.values[columns] - self.values[self._heights]
            allowed = self._gap * abs(self._highs.getObjectiveValue()) + 1e-6
            if short.sum() <= allowed:
                break
            chosen = np.flatnonzero(short > allowed / len(short))
            self._touch(chosen, points[chosen])

    def _touch(self, chosen: Indices, at: Floats) -> None:
        squares = self._squares
        columns, factors, switches = (
            squares.columns[chosen],
            squares.factors[chosen],
            squares.switches[chosen],
        )
        terms = (self._heights[chosen], 1), (columns, -2 * factors * at), (switches, factors * at * at)
        self.rows(0, np.inf, *terms)

    def _run_with_squares(self, columns: Indices, factors: Floats) -> Indices:
        """Replace each square by chords, drawn ever closer around the solution. Returns the chords."""
        lower, upper = self._lower[columns, None], self._upper[columns, None]
        count = len(CHORD_ENDS) - 1
        chords = self.columns(np.zeros((len(columns), count)), 0)
        self.rows(lower[:, 0], lower[:, 0], (columns, 1), (chords, -1))
        if not len(columns):
            self._run()
            return chords.ravel()
        ends = lower + (upper - lower) * np.linspace(0, 1, count + 1)
        # Finer chords would differ in slope by less than the solver can tell.
        finest = np.maximum(FINEST_MW, 1e-8 / factors)
        width, centres = float(np.median(upper - lower)) / count, None
        for _ in range(CHORD_ROUNDS):
            self._set_bounds(chords.ravel(), np.zeros(chords.size), np.diff(ends).ravel())
            self._set_costs(chords.ravel(), (factors[:, None] * (ends[:, 1:] + ends[:, :-1])).ravel())
            self._run()
            moves = np.zeros(len(columns)) if centres is None else np.abs(self.values[columns] - centres)
            far = moves[moves > 2.5 * np.maximum(width, finest)]
            if width <= FINEST_MW and not len(far):
                break
            width, centres = max(width / 8, far.max(initial=0) / 8, FINEST_MW), self.values[columns]
            ends = np.clip(centres[:, None] + np.maximum(width, finest)[:, None] * CHORD_ENDS, lower, upper)
        return chords.ravel()

    def _run(self) -> None:
        while True:
            status = self._attempt()
            if status in NO_SOLUTION:
                raise Infeasible("the solver finds no dispatch; check for extreme reactances and costs")
            if status != HighsModelStatus.kOptimal and not self._has_stopped_with_solution(status):
                raise Unsolvable(f"the solver found no answer: {self._highs.modelStatusToString(status)}")
            self.values = np.array(self._highs.getSolution().col_value)
            if not self.tighten():
                return

    def _attempt(self) -> HighsModelStatus:
        """A start from the last basis can strand the simplex method on chords that hardly differ."""
        self._highs.run()
        for strategy in (DUAL_SIMPLEX, PRIMAL_SIMPLEX):
            if self._highs.getModelStatus() not in ANSWERS:
                self._highs.clearSolver()
                self._highs.setOptionValue("simplex_strategy", strategy)
                self._highs.run()
        return self._highs.getModelStatus()

    def _has_stopped_with_solution(self, status: HighsModelStatus) -> bool:
        found = self._highs.getInfo().primal_solution_status == SolutionStatus.kSolutionStatusFeasible.value
        return status == HighsModelStatus.kSolutionLimit and found

    def _set_costs(self, columns: Indices, costs: Floats) -> None:
        _check(self._highs.changeColsCost(len(columns), columns.astype(np.int32), costs))

    def _set_bounds(self, columns: Indices, lower: Floats, upper: Floats) -> None:
        _check(self._highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper))

    def _set_row_bounds(self, rows: Indices, lower: Floats, upper: Floats) -> None:
        for row, low, high in zip(rows.tolist(), lower.tolist(), upper.tolist(), strict=True):
            self._highs.changeRowBounds(row, low, high)


def _check(status: HighsStatus) -> None:
    if status == HighsStatus.kError:
        raise Unsolvable("the solver cannot take figures so far apart; check the reactances and costs")
