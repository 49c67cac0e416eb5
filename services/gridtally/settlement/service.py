"""Settles each period as soon as its price is known, revises it as corrections come, and invoices."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import lru_cache

import numpy as np

from gridtally.model.arrays import Integers, amounts_cents, zeros
from gridtally.model.columns import Column
from gridtally.model.messages import (
    EnergyBooked,
    GroupRegistered,
    ImbalancePriceSet,
    InvoicesIssued,
    LedgerPosted,
    MetersExpected,
    MoneyBooked,
    PeriodMetered,
    PeriodSettled,
)
from gridtally.model.periods import DAY, day_of, day_start, month_of
from gridtally.model.service import Service, handler, partition_of_group
from gridtally.model.unchecked import unchecked
from gridtally.settlement import ledger
from gridtally.settlement.lines import Lines, imbalance_wh
from gridtally.settlement.month import Month, SettledDay

_period_settled = unchecked(PeriodSettled)


@dataclass
class SettlementState:
    # This partition's groups. A group's place here is its column in every array.
    groups: list[str] = field(default_factory=list)
    months: dict[date, Month] = field(default_factory=dict)


class Settlement(Service[SettlementState]):
    name = "settlement"
    state_type = SettlementState
    # Prices come last, so that a period's provisional result holds the activations of the same instant.
    reads = (EnergyBooked, MoneyBooked, "metering.results", "pricing.results")
    emits = (PeriodSettled, InvoicesIssued, LedgerPosted)
    partitioned = True

    def prepare(self) -> None:
        self._columns = {group: column for column, group in enumerate(self.state.groups)}
        self._last_groups: list[str] = []
        self._last_columns = zeros(0)
        # Most events are for the same groups as the last few, and can share their list of names.
        self._names_of = lru_cache(maxsize=4)(self._look_up_names)

    def begin_day(self, day: date) -> None:
        self._month(day)
        for month in self.state.months.values():
            month.pack_old(day - DAY)

    @handler
    def admit(self, event: GroupRegistered) -> None:
        if partition_of_group(event.group, self.partitions) == self.partition:
            self._columns[event.group] = len(self.state.groups)
            self.state.groups.append(event.group)

    @handler
    def book(self, event: EnergyBooked) -> None:
        day, lines = self._lines(event.start)
        columns, energy_wh, amount_cents = self._own(event.groups, event.energy_wh, event.amount_cents)
        lines.position_wh[columns] += energy_wh
        if event.kind == "intraday" or event.kind == "balancing_energy":
            month = self._month(day_of(event.start, self.directory.zone))
            month.due(event.kind, len(self._columns))[columns] += amount_cents
        self._publish(event.start, day, lines, columns[energy_wh != 0])

    @handler
    def charge(self, event: MoneyBooked) -> None:
        month = self._month(self.directory.billing_day(event.start, self.now))
        columns, amount_cents = self._own(event.groups, event.amount_cents)
        np.add.at(month.due(event.kind, len(self._columns)), columns, amount_cents)

    @handler
    def meter(self, event: PeriodMetered) -> None:
        day, lines = self._lines(event.start)
        columns, metered_wh, meters_read = self._own(event.groups, event.metered_wh, event.meters_read)
        changed = (lines.metered_wh[columns] != metered_wh) | (lines.meters_read[columns] != meters_read)
        lines.metered_wh[columns] = metered_wh
        lines.meters_read[columns] = meters_read
        self._publish(event.start, day, lines, columns[changed])

    @handler
    def expect_meters(self, event: MetersExpected) -> None:
        day = self._day(event.day)
        columns, expected = self._own(event.groups, event.meters)
        before = day.meters_expected[columns]
        day.meters_expected[columns] = expected
        for start, lines in day.periods.items():
            lines.widen(len(self._columns))
            read = lines.meters_read[columns]
            self._publish(start, day, lines, columns[(read >= before) != (read >= expected)])

    @handler
    def settle(self, event: ImbalancePriceSet) -> None:
        day, lines = self._lines(event.start)
        rules = self.directory.rules_on(month_of(day_of(event.start, self.directory.zone)))
        # A forward market that runs alone bills metered energy by the month.
        lines.price_cents = 0 if rules.deviation.runs_alone else event.price_cents
        self._publish(event.start, day, lines, np.arange(len(self._columns)))

    def issue_invoices(self, first: datetime) -> None:
        key, groups = day_of(first, self.directory.zone), self.state.groups
        month = self.state.months[key]
        complete = month.total_imbalances(len(groups))
        differences = month.bill_differences(len(groups))
        billed = [(kind, column) for kind, cents in differences.items() for column in np.flatnonzero(cents)]
        invoices = InvoicesIssued(
            month=f"{key:%Y-%m}",
            run=month.runs,
            final=self.now >= self.directory.closing_time(key),
            groups=[groups[column] for _, column in billed],
            kinds=[kind for kind, _ in billed],
            amount_cents=[differences[kind].item(column) for kind, column in billed],
            complete=[kind != "imbalance" or complete.item(column) for kind, column in billed],
        )
        self.emit(invoices)
        if billed:
            self.emit(ledger.post(invoices))
        if invoices.final:
            del self.state.months[key]

    def _publish(self, start: datetime, day: SettledDay, lines: Lines, columns: Integers) -> None:
        if lines.price_cents is None or not len(columns):
            return
        metered_wh, position_wh = lines.metered_wh[columns], lines.position_wh[columns]
        missed_wh = imbalance_wh(metered_wh, position_wh)
        self.emit(
            _period_settled(
                start=start,
                revision=lines.revisions,
                price_cents=lines.price_cents,
                groups=self._names_of(columns.tobytes()),
                metered_wh=Column(metered_wh),
                position_wh=Column(position_wh),
                imbalance_wh=Column(missed_wh),
                amount_cents=Column(amounts_cents(missed_wh, lines.price_cents)),
                complete=Column(lines.complete(day.meters_expected)[columns]),
            )
        )
        lines.revisions += 1

    def _look_up_names(self, columns: bytes) -> list[str]:
        return list(map(self.state.groups.__getitem__, np.frombuffer(columns, np.int64).tolist()))

    def _own(self, groups: list[str], *values: Sequence[int]) -> list[Integers]:
        """The columns of this partition's groups among `groups`, and their rows of each list of values."""
        # Period after period, readings come for the same groups in the same order.
        if groups != self._last_groups:
            self._last_groups = groups
            self._last_columns = np.array([self._columns.get(group, -1) for group in groups], np.int64)
        mine = self._last_columns >= 0
        return [self._last_columns[mine], *(np.asarray(each, np.int64)[mine] for each in values)]

    def _month(self, day: date) -> Month:
        first = month_of(day)
        if first not in self.state.months:
            rules = self.directory.rules_on(first)
            times = [rules.invoice_time(first, run) for run in range(1, rules.settlement.runs + 1)]
            # Money can come for a month in which no day was run. The runs that it has missed were empty.
            self.state.months[first] = month = Month(runs=sum(due <= self.now for due in times))
            for due in times[month.runs :]:
                self.wake(due, self.issue_invoices, day_start(first, rules.zone))
        return self.state.months[first]

    def _day(self, day: date) -> SettledDay:
        return self._month(day).day(day, len(self._columns))

    def _lines(self, start: datetime) -> tuple[SettledDay, Lines]:
        day = self._day(day_of(start, self.directory.zone))
        return day, day.lines(start, len(self._columns))
