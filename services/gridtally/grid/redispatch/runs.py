"""The clock of redispatch: a first run the day before, another after each change, and what each one books."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

from gridtally.grid.problem import Instruction
from gridtally.grid.records import Records
from gridtally.model.bookings import Bookings, money_booked
from gridtally.model.messages.grid import NOBODY, RedispatchInstructed
from gridtally.model.periods import day_of
from gridtally.model.rules.base import minutes
from gridtally.model.service import AFTER_MESSAGES
from gridtally.model.units import WH_PER_KW_PERIOD, fixed

if TYPE_CHECKING:
    from gridtally.grid.redispatch.relief import Relief

JOB = "redispatch"


class Redispatch(Records):
    """One run is under way at a time. What changes meanwhile waits for the next."""

    def watch_day(self, midnight: datetime) -> None:
        day = day_of(midnight, self.directory.zone)
        self.state.watched_days.append(day)
        self.note_change(self.periods_on(day))

    def note_change(self, starts: list[datetime]) -> None:
        state = self.state
        if state.watched_days:
            watched = (start for start in starts if day_of(start, self.directory.zone) in state.watched_days)
            state.changed |= dict.fromkeys(watched, True)
        if state.changed and not state.run_is_due:
            state.run_is_due = True
            self.wake(self.now + AFTER_MESSAGES, self.begin_run, self.now)

    def begin_run(self, _: datetime) -> None:
        state = self.state
        starts: list[datetime] = []
        for start in sorted(state.changed):
            rules = self.directory.rules_at(start).grid
            if starts and rules != self.directory.rules_at(starts[0]).grid:
                break
            del state.changed[start]
            period = state.periods.get(start)
            if (
                period
                and period.has_load("day_ahead")
                and self.now + minutes(rules.redispatch_minutes) <= start
            ):
                starts.append(start)
        state.run_is_due = bool(starts)
        if starts and state.assets:
            problem = self.freeze(JOB, state.assets, starts, {})
            self.start_job(JOB, self._job())
            self.wake(self.now + minutes(problem.rules.redispatch_minutes), self.publish_run, self.now)

    def publish_run(self, _: datetime) -> None:
        for start, (events, instructions) in self.finish_job(JOB, self._job()).items():
            self.outbox += events
            if instructions is not None:
                self._instruct(start, self.state.instructions.get(start, {}), instructions)
                self.state.instructions[start] = instructions
        del self.state.solving[JOB]
        self.begin_run(self.now)

    def _job(self) -> Callable[[], dict[datetime, "Relief"]]:
        problem = self.state.solving[JOB]

        def job() -> dict[datetime, "Relief"]:
            from gridtally.grid.redispatch.relief import relieve

            return relieve(problem)

        return job

    def _instruct(self, start: datetime, old: dict[int, Instruction], new: dict[int, Instruction]) -> None:
        """Publish the instructions that differ from those that stood, and book the difference."""
        units = sorted(unit for unit in old | new if old.get(unit) != new.get(unit))
        if not units:
            return
        rows = [new.get(unit) or replace(old[unit], change_kw=0, amount_cents=0) for unit in units]
        self.emit(
            RedispatchInstructed(
                start=start,
                groups=[each.group for each in rows],
                units=units,
                buses=[each.bus for each in rows],
                causes=[each.cause for each in rows],
                planned_kw=[each.planned_kw for each in rows],
                change_kw=[each.change_kw for each in rows],
                amount_cents=[each.amount_cents for each in rows],
            )
        )
        self._book(start, units, old, new)

    def _book(
        self, start: datetime, units: list[int], old: dict[int, Instruction], new: dict[int, Instruction]
    ) -> None:
        """An instruction moves its group's position, so obeying it causes no imbalance."""
        energy, money = Bookings(), []
        for unit in units:
            for sign, each, note in (-1, old.get(unit), ", taken back"), (1, new.get(unit), ""):
                if each and each.group != NOBODY:
                    energy.add(each.group, sign * each.change_kw * WH_PER_KW_PERIOD)
                    move = (
                        f"from {fixed(each.planned_kw, 3)} to {fixed(each.planned_kw + each.change_kw, 3)} MW"
                    )
                    detail = f"unit {unit} {move} ({each.cause.replace('_', ' ')}){note}"
                    money.append((each.group, sign * each.amount_cents, detail))
        self.outbox += [*energy.events("redispatch", start), *money_booked("redispatch", start, money)]
