"""Passes each group's imbalance down to its members, and again after every correction."""

from dataclasses import dataclass, field
from datetime import date, datetime

import numpy as np

from gridtally.model.arrays import Integers, widened, zeros
from gridtally.model.messages import BATCH_ROWS, PeriodMetered, PeriodSettled, ReadingsRecorded
from gridtally.model.messages.members import MANAGER, MemberPlansAccepted, MemberRegistered, MembersSettled
from gridtally.model.periods import PERIOD, Instant, day_of, day_start, locate, period_count, period_number
from gridtally.model.service import Service, handler, partition_of_group
from gridtally.model.units import WH_PER_KW_PERIOD
from gridtally.settlement.members.lines import (
    AMOUNT,
    COMPLETE,
    INCOMPLETE,
    METERED,
    PLANNED,
    STATUS,
    Period,
    Roster,
    RosterArrays,
)


@dataclass
class Day:
    # By period and member.
    planned_wh: Integers
    # Those that are settled.
    periods: dict[Instant, Period] = field(default_factory=dict)


@dataclass
class PassingDownState:
    roster: Roster = field(default_factory=Roster)
    days: dict[date, Day] = field(default_factory=dict)


class PassingDown(Service[PassingDownState]):
    name = "members"
    state_type = PassingDownState
    # A batch of readings arrives in this order: the readings, the groups' lines if they change, and their
    # totals. Lines wait for the second or third, so that no manager is shown a remainder that never held.
    reads = ("metering.events", "settlement.events", "metering.results", "scheduling.results")
    emits = (MembersSettled,)
    partitioned = True

    def prepare(self) -> None:
        roster = self.state.roster
        self._columns: dict[str, dict[str, int]] = {}
        for column, (group, name) in enumerate(zip(roster.groups, roster.names, strict=True)):
            self._columns.setdefault(group, {})[name] = column
        self._arrays: RosterArrays | None = None

    @handler
    def admit(self, event: MemberRegistered) -> None:
        if partition_of_group(event.group, self.partitions) != self.partition:
            return
        roster, columns = self.state.roster, self._columns.setdefault(event.group, {})
        for name in (MANAGER, event.member):
            if name not in columns:
                columns[name] = len(roster.names)
                roster.groups.append(event.group)
                roster.names.append(name)
                roster.managers.append(columns[MANAGER])
                roster.since.append(period_number(self.now))
        if event.meter is not None:
            roster.meters.begin(event.meter, event.group, columns[event.member], self.now)
        self._arrays = None

    @handler
    def plan(self, event: MemberPlansAccepted) -> None:
        if event.group not in self._columns:
            return
        day, columns = self._day(event.day), [self._columns[event.group][name] for name in event.members]
        day.planned_wh = widened(day.planned_wh, len(self.state.roster.names))
        planned_wh = np.array(event.net_kw, np.int64).T * WH_PER_KW_PERIOD
        changed = np.flatnonzero((day.planned_wh[:, columns] != planned_wh).any(axis=1))
        day.planned_wh[:, columns] = planned_wh
        for slot in changed.tolist():
            start = day_start(event.day, self.directory.zone) + slot * PERIOD
            if start in day.periods:
                self._publish(start, day.periods[start])

    @handler
    def read(self, event: ReadingsRecorded) -> None:
        period = self._settled(event.start)
        if period and (readings := self.state.roster.meters.take(event, period.readings)) is not None:
            period.readings, period.has_new_readings = readings, True

    @handler
    def follow_groups(self, event: PeriodSettled) -> None:
        if not self._columns:
            return
        rows = [row for row, group in enumerate(event.groups) if group in self._columns]
        if not rows:
            return
        day = self._day(day_of(event.start, self.directory.zone))
        period = day.periods.setdefault(event.start, Period(event.price_cents))
        period.group_lines = widened(period.group_lines, len(self.state.roster.names))
        for row in rows:
            figures = event.metered_wh[row], event.position_wh[row], event.amount_cents[row]
            status = COMPLETE if event.complete[row] else INCOMPLETE
            period.group_lines[:, self._columns[event.groups[row]][MANAGER]] = *figures, status
        self._publish(event.start, period)

    @handler
    def follow_readings(self, event: PeriodMetered) -> None:
        period = self._settled(event.start)
        if period and period.has_new_readings:
            self._publish(event.start, period)

    def forget_day(self, first: datetime) -> None:
        del self.state.days[day_of(first, self.directory.zone)]

    def _publish(self, start: datetime, period: Period) -> None:
        roster, (day, slot) = self.state.roster, locate(start, self.directory.zone)
        self._arrays = self._arrays or RosterArrays.of(roster)
        lines = period.lines(self._arrays, period_number(start), self.state.days[day].planned_wh[slot])
        changed = np.flatnonzero((lines != widened(period.published, len(roster.names))).any(axis=0)).tolist()
        period.published, period.has_new_readings = lines, False
        for first in range(0, len(changed), BATCH_ROWS):
            rows = changed[first : first + BATCH_ROWS]
            self.emit(
                MembersSettled(
                    start=start,
                    price_cents=period.price_cents,
                    groups=[roster.groups[column] for column in rows],
                    members=[roster.names[column] for column in rows],
                    metered_wh=lines[METERED, rows].tolist(),
                    planned_wh=lines[PLANNED, rows].tolist(),
                    imbalance_wh=(lines[METERED, rows] - lines[PLANNED, rows]).tolist(),
                    amount_cents=lines[AMOUNT, rows].tolist(),
                    complete=(lines[STATUS, rows] == COMPLETE).tolist(),
                )
            )

    def _settled(self, start: datetime) -> Period | None:
        """A period is settled as it ends, which is before its first reading, if there are members by then."""
        day = self.state.days.get(day_of(start, self.directory.zone))
        return day.periods.get(start) if day else None

    def _day(self, day: date) -> Day:
        if day not in self.state.days:
            zone = self.directory.zone
            self.state.days[day] = Day(zeros(period_count(day, zone), 0))
            self.wake(day_start(day, zone), self.await_closing, day_start(day, zone))
        return self.state.days[day]

    def await_closing(self, first: datetime) -> None:
        """Plans can come before the rules of their month are fixed, so its end is looked up only now."""
        self.wake(self.directory.closing_time(day_of(first, self.directory.zone)), self.forget_day, first)
