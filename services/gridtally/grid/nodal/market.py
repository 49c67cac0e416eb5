"""The clock of the nodal market: each stage is frozen at its gate, solved aside, and published later."""

from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING

from gridtally.grid.problem import Assets, Outcome, UnitPast
from gridtally.grid.records import Records
from gridtally.model.messages.grid import GridLimitsBroken
from gridtally.model.messages.grid_inputs import GridLoadGiven
from gridtally.model.periods import DAY, PERIOD, day_of, local_time, utc_text
from gridtally.model.rules.base import minutes
from gridtally.model.service import handler

if TYPE_CHECKING:
    from gridtally.grid.nodal.stages import Results


class NodalMarket(Records):
    @handler
    def give_load(self, event: GridLoadGiven) -> None:
        """A missing forecast is reported at the day-ahead gate, or here if actual load comes after it."""
        period, day = self.state.periods.get(event.start), day_of(event.start, self.directory.zone)
        is_first = not (period and (period.has_load("day_ahead") or period.has_load("real_time")))
        if event.stage == "real_time" and is_first and self.now >= self.day_ahead_gate(day):
            self._report_missing_forecast(event.start)
        super().give_load(event)

    def day_ahead_gate(self, day: date) -> datetime:
        return local_time(day - DAY, self.directory.rules_on(day).grid.day_ahead_gate, self.directory.zone)

    def close_day_ahead(self, midnight: datetime) -> None:
        state, day = self.state, day_of(midnight, self.directory.zone)
        starts = [start for start in self.periods_on(day) if state.periods[start].has_load("day_ahead")]
        for start in self.periods_on(day):
            if start not in starts and state.periods[start].has_load("real_time"):
                self._report_missing_forecast(start)
        if starts and state.assets:
            past = {unit: each for unit, each in state.planned_past.items() if each.start >= midnight - DAY}
            problem = self.freeze(_day_ahead_job(midnight), state.assets, starts, past)
            self.start_job(_day_ahead_job(midnight), self._day_ahead(midnight))
            self.wake(self.now + minutes(problem.rules.day_ahead_minutes), self.publish_day_ahead, midnight)

    def publish_day_ahead(self, midnight: datetime) -> None:
        state, job = self.state, _day_ahead_job(midnight)
        outcomes, events = self.finish_job(job, self._day_ahead(midnight))
        problem = state.solving.pop(job)
        state.cleared_assets[day_of(midnight, self.directory.zone)] = problem.assets
        state.outcomes |= outcomes
        state.planned_past = problem.past
        for start, outcome in outcomes.items():
            state.planned_past = _units_after(state.planned_past, problem.assets, start, outcome)
            self.wake(start + PERIOD, self.close_real_time, start)
        self.outbox += events

    def close_real_time(self, start: datetime) -> None:
        state, assets = self.state, self.state.cleared_assets[day_of(start, self.directory.zone)]
        if state.periods[start].has_load("real_time"):
            problem = self.freeze(_real_time_job(start), assets, [start], state.actual_past)
            self.start_job(_real_time_job(start), self._real_time(start))
            self.wake(self.now + minutes(problem.rules.real_time_minutes), self.publish_real_time, start)
        else:
            state.actual_past = _units_after(state.actual_past, assets, start, state.outcomes.pop(start))

    def publish_real_time(self, start: datetime) -> None:
        state, job = self.state, _real_time_job(start)
        outcomes, events = self.finish_job(job, self._real_time(start))
        outcome = outcomes.get(start, state.outcomes.pop(start))
        state.actual_past = _units_after(state.actual_past, state.solving.pop(job).assets, start, outcome)
        self.outbox += events

    def _report_missing_forecast(self, start: datetime) -> None:
        fault = "its actual load is given, but no forecast, so there is no commitment to keep"
        self.emit(GridLimitsBroken(stage="real_time", start=start, faults=[fault]))

    def _day_ahead(self, midnight: datetime) -> Callable[[], "Results"]:
        problem, day = self.state.solving[_day_ahead_job(midnight)], day_of(midnight, self.directory.zone)

        def job() -> "Results":
            from gridtally.grid.nodal.stages import day_ahead

            return day_ahead(problem, day)

        return job

    def _real_time(self, start: datetime) -> Callable[[], "Results"]:
        problem, planned = self.state.solving[_real_time_job(start)], self.state.outcomes[start]

        def job() -> "Results":
            from gridtally.grid.nodal.stages import real_time

            return real_time(problem, planned)

        return job


def _day_ahead_job(midnight: datetime) -> str:
    return f"day-ahead {utc_text(midnight)}"


def _real_time_job(start: datetime) -> str:
    return f"real-time {utc_text(start)}"


def _units_after(
    past: dict[int, UnitPast], assets: Assets, start: datetime, outcome: Outcome
) -> dict[int, UnitPast]:
    """How the described units stand once a period has run. The others are bound by no past."""
    stand = {}
    for unit, on, output_kw in zip(
        assets.network.units_in_service(), outcome.on, outcome.output_kw, strict=True
    ):
        if terms := assets.units.get(unit):
            initial = terms.initial_minutes
            was_on = initial is None or initial > 0
            since = start - timedelta(minutes=abs(initial)) if initial else None
            if unit in past:
                was_on, since = past[unit].on, past[unit].since
            stand[unit] = UnitPast(start, on, output_kw, since if on == was_on else start)
    return stand
