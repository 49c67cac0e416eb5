"""Accepts readings, and tells settlement each group's new total."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from gridtally.metering.day import METERED, READ, Changes, MeteredDay
from gridtally.model.directory import require_period_start
from gridtally.model.errors import Refusal
from gridtally.model.messages import (
    CommandAnswered,
    MeterRegistered,
    MetersExpected,
    Objection,
    PeriodMetered,
    ReadingsRecorded,
    SubmitReadings,
)
from gridtally.model.periods import DAY, PERIOD, day_of, day_start, locate, period_count, utc_text
from gridtally.model.service import Service, handler
from gridtally.model.shelf import Shelf
from gridtally.model.units import to_wh


@dataclass
class MeteringState:
    days: Shelf[MeteredDay] = field(default_factory=Shelf)
    # The group of each registered meter.
    registered: dict[str, str] = field(default_factory=dict)


def checked_wh(kwh: Decimal) -> int:
    energy_wh = to_wh(kwh)
    if kwh < 0:
        raise Refusal("bad_quantity", f"{kwh} kWh is negative")
    if energy_wh is None:
        raise Refusal("bad_quantity", f"{kwh} kWh is finer than 1 Wh, or beyond 250 GWh")
    return energy_wh


class Metering(Service[MeteringState]):
    name = "metering"
    state_type = MeteringState
    emits = (ReadingsRecorded, MetersExpected, PeriodMetered)
    partitioned = True

    def begin_day(self, day: date) -> None:
        self.state.days.pack_old(day - DAY)
        if self.owns_day(day):
            first = day_start(day, self.directory.zone)
            self.wake(first, self.open_day, first)
            self.wake(self.directory.closing_time(day), self.forget_day, first)

    def open_day(self, first: datetime) -> None:
        day = day_of(first, self.directory.zone)
        self.state.days.unpacked[day] = MeteredDay(period_count(day, self.directory.zone))
        self._expect(day, self.state.registered)

    def forget_day(self, first: datetime) -> None:
        self.state.days.forget(day_of(first, self.directory.zone))

    @handler
    def register(self, event: MeterRegistered) -> None:
        self.state.registered[event.meter] = event.group
        today = day_of(self.now, self.directory.zone)
        if today in self.state.days:
            self._expect(today, {event.meter: event.group})

    @handler
    def submit(self, command: SubmitReadings) -> CommandAnswered | None:
        day, slot = locate(command.start, self.directory.zone)
        untimely = self._untimely(command.start, day)
        changes, objections = Changes(), []
        recorded = ReadingsRecorded(
            start=command.start, meters=[], groups=[], directions=[], energy_wh=[], versions=[]
        )
        rows = zip(command.meters, command.directions, command.kwh, command.versions, strict=True)
        for row, (meter, flow, kwh, version) in enumerate(rows):
            try:
                group = self.directory.resolve(
                    command.groups[row], command.areas[row] if command.areas else None
                )
                energy_wh = checked_wh(kwh)
                if untimely:
                    raise Refusal(untimely.reason, untimely.detail)
                if not self._day(day).is_new(meter, flow, slot, energy_wh, version):
                    continue
            except Refusal as refusal:
                source = command.sources[row] if command.sources else command.id
                objections.append(
                    Objection(reason=refusal.reason, detail=refusal.detail, source=source, row=row)
                )
                continue
            self._day(day).record(meter, group, flow, slot, energy_wh, version, changes)
            recorded.meters.append(meter)
            recorded.groups.append(group)
            recorded.directions.append(flow)
            recorded.energy_wh.append(energy_wh)
            recorded.versions.append(version)
        if recorded.meters:
            self.emit(recorded)
            self._publish(day, changes)
        if not objections:
            return None
        is_whole = len(objections) == len(command.meters)
        return CommandAnswered(
            outcome="refused" if is_whole else "partly_accepted", objections=tuple(objections)
        )

    def _day(self, day: date) -> MeteredDay:
        return self.state.days.take(day, MeteredDay)

    def _untimely(self, start: datetime, day: date) -> Refusal | None:
        """What speaks against any reading for this period now."""
        try:
            require_period_start(start)
            if self.now < start + PERIOD:
                raise Refusal("period_not_over", f"the period ends at {utc_text(start + PERIOD)}")
            self.directory.require_open(day)
            if day not in self.state.days:
                closure = utc_text(self.directory.closing_time(day))
                raise Refusal("gate_closed", f"{day:%Y-%m} had its last invoice run at {closure}")
        except Refusal as refusal:
            return refusal
        return None

    def _expect(self, day: date, groups_by_meter: dict[str, str]) -> None:
        changes = Changes()
        for meter, group in groups_by_meter.items():
            self._day(day).expect(meter, group, changes)
        self._publish(day, changes)

    def _publish(self, day: date, changes: Changes) -> None:
        totals, first = self._day(day).totals, day_start(day, self.directory.zone)
        if changes.expected:
            counts = [totals[group].meters_expected for group in changes.expected]
            self.emit(MetersExpected(day=day, groups=list(changes.expected), meters=counts))
        for slot, groups in sorted(changes.by_slot.items()):
            fed_wh, withdrawn_wh = changes.gained_wh[slot, "feed_in"], changes.gained_wh[slot, "withdrawal"]
            self.emit(
                PeriodMetered(
                    start=first + slot * PERIOD,
                    groups=list(groups),
                    metered_wh=[totals[group].by_period.item(METERED, slot) for group in groups],
                    meters_read=[totals[group].by_period.item(READ, slot) for group in groups],
                    feed_in_change_wh=[fed_wh.get(group, 0) for group in groups],
                    withdrawal_change_wh=[withdrawn_wh.get(group, 0) for group in groups],
                )
            )
