"""Nodal clearing: choose the commitment, fix it, dispatch and price, and round once."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from gridtally.grid.nodal.commitment import Commitment, Slot
from gridtally.grid.problem import Award, Infeasible, Outcome, Period, Problem, Unsolvable
from gridtally.grid.solver.limits import Limits
from gridtally.grid.solver.rounding import Floats, rounded, rounded_to_sums
from gridtally.grid.solver.supply import Fleet
from gridtally.grid.solver.topology import Grid
from gridtally.model.messages.grid import DemandCurveOffered, ResponseReserveOffered, Stage

# For each period its outcome, or else the limits at fault.
Cleared = dict[datetime, Outcome | list[str]]


def clear(problem: Problem, grid: Grid, stage: Stage = "day_ahead", on: list[bool] | None = None) -> Cleared:
    """`on` is a commitment to keep, for real time."""
    try:
        return _Clearing(problem, grid, stage).run(on)
    except Unsolvable as error:
        return {start: list(error.args) for start in problem.periods}


class _Clearing:
    def __init__(self, problem: Problem, grid: Grid, stage: Stage) -> None:
        self._problem, self._grid, self._stage = problem, grid, stage
        self._fleet, self._limits = Fleet(grid), Limits(grid)

    def run(self, on: list[bool] | None) -> Cleared:
        slots = [self._slot(start, period) for start, period in sorted(self._problem.periods.items())]
        if on is not None:
            slots = [_committed(slot, np.array(on, float)) for slot in slots]
        elif any((slot.supply.least_on < slot.supply.most_on).any() for slot in slots):
            try:
                slots = list(map(_committed, slots, self._model(slots).choose()))
            except Infeasible:
                return self._explain(slots)
        if np.isfinite(self._fleet.ramp_mw).any():
            return self._dispatch(slots)
        # Nothing else ties one period to another, and equal periods have equal outcomes.
        cleared: Cleared = {}
        seen: dict[object, datetime] = {}
        for slot in slots:
            period = self._problem.periods[slot.start]
            figures = (each.tobytes() for each in (*slot.supply, *slot[2:]))
            first = seen.setdefault((*figures, *map(_bidder, self._responses(period))), slot.start)
            cleared |= self._dispatch([slot]) if first == slot.start else {slot.start: cleared[first]}
        return cleared

    def _model(self, slots: list[Slot], elastic: bool = False) -> Commitment:
        return Commitment(self._problem, self._fleet, self._limits, slots, elastic)

    def _dispatch(self, slots: list[Slot]) -> Cleared:
        model = self._model(slots)
        try:
            model.solve()
            return {slot.start: self._outcome(model, index, slot) for index, slot in enumerate(slots)}
        except Infeasible:
            return self._explain(slots)
        except Unsolvable as error:
            return {slot.start: list(error.args) for slot in slots}

    def _explain(self, slots: list[Slot]) -> Cleared:
        faults = self._model(slots, elastic=True).faults()
        other = "it is cleared together with a period that cannot be"
        if not any(faults):
            other = "the limits are missed by less than the solver can name"
        return {slot.start: found or [other] for slot, found in zip(slots, faults, strict=True)}

    def _reserves(self, period: Period) -> list[ResponseReserveOffered]:
        return [each for each in period.reserves.values() if each.bus in self._grid.index_of]

    def _curves(self, period: Period) -> list[DemandCurveOffered]:
        return [each for each in period.curves.values() if each.bus in self._grid.index_of]

    def _responses(self, period: Period) -> list[ResponseReserveOffered | DemandCurveOffered]:
        return [*self._reserves(period), *self._curves(period)]

    def _slot(self, start: datetime, period: Period) -> Slot:
        supply, in_market = self._fleet.supply(period), ~self._fleet.is_strategic
        shedding = [(each.power_kw / 1000, each.price_cents / 100) for each in self._reserves(period)]
        return Slot(
            start,
            supply._replace(least_on=supply.least_on * in_market, most_on=supply.most_on * in_market),
            self._grid.load_mw(period, self._stage),
            np.array([period.up_kw, period.down_kw]) / 1000,
            np.array(shedding).reshape(-1, 2),
            np.array(list(self._steps(period))).reshape(-1, 5),
        )

    def _steps(self, period: Period) -> Iterator[tuple[float, ...]]:
        for index, curve in enumerate(self._curves(period)):
            bus = self._grid.index_of[curve.bus]
            if curve.min_kw:
                yield index, bus, curve.min_kw / 1000, curve.min_kw / 1000, 0
            for power_kw, price_cents in zip(curve.power_kw, curve.price_cents, strict=True):
                yield index, bus, 0, power_kw / 1000, price_cents / 100

    def _outcome(self, model: Commitment, index: int, slot: Slot) -> Outcome:
        grid, values, network = self._grid, model.program.values, model.networks[index]
        period = self._problem.periods[slot.start]
        curves = self._curves(period)
        served_mw = np.bincount(slot.steps[:, 0].astype(np.int64), values[model.served[index]], len(curves))
        # Rounded together, so that each island's kW balance as its MW do.
        curve_buses = np.array([grid.index_of[curve.bus] for curve in curves], np.int64)
        islands = grid.islands[np.concatenate([grid.unit_buses, curve_buses, np.arange(len(grid.buses))])]
        fed_mw = np.concatenate([values[model.output[index]], -served_mw, -slot.load_mw])
        fed_kw = rounded_to_sums(fed_mw * 1000, islands, np.zeros(grid.island_count))
        output_kw, served_kw, load_kw = np.split(fed_kw, np.cumsum([len(grid.units), len(curves)]))

        reserve_mw = np.zeros((len(grid.units), 2))
        reserve_mw[model.holders] = values[model.reserve[index]]
        shed = zip(self._reserves(period), rounded(values[model.shed[index]] * 1000), strict=True)
        served = zip(curves, (-served_kw).tolist(), strict=True)
        duals = {name: model.program.duals[row] * 100 for name, row in model.requirements[index].items()}
        up, down, capped = (duals.get(name, 0) for name in ("up", "down", "response"))
        up_cents, down_cents, response_cents = rounded([up, down, max(0, up + capped)])
        prices = zip(rounded(network.prices() * 100 * network.is_served), network.is_served, strict=True)
        return Outcome(
            on=(slot.supply.most_on > 0).tolist(),
            output_kw=output_kw.tolist(),
            up_kw=rounded(reserve_mw[:, 0] * 1000),
            down_kw=rounded(reserve_mw[:, 1] * 1000),
            load_kw=(-load_kw).tolist(),
            price_cents=[cents if is_priced else None for cents, is_priced in prices],
            flow_kw=rounded(grid.flows_mw(network.fed.net_mw(values)) * 1000),
            awards=[
                *(Award(each.group, each.offer, "reserve", each.bus, power_kw) for each, power_kw in shed),
                *(Award(each.group, each.offer, "demand", each.bus, power_kw) for each, power_kw in served),
            ],
            up_cents=up_cents,
            down_cents=down_cents,
            response_cents=response_cents,
        )


def _committed(slot: Slot, on: Floats) -> Slot:
    return slot._replace(supply=slot.supply._replace(least_on=on, most_on=on))


def _bidder(offer: ResponseReserveOffered | DemandCurveOffered) -> tuple[str, str, int]:
    return offer.group, offer.offer, offer.bus
