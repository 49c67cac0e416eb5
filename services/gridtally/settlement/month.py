"""A month that can still be corrected, and its invoice runs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime

import numpy as np
from numpy.typing import NDArray

from gridtally.model.arrays import Integers, widened, zeros
from gridtally.model.messages import InvoiceKind
from gridtally.model.periods import Instant
from gridtally.model.shelf import Shelf
from gridtally.settlement.lines import Lines


@dataclass
class SettledDay:
    periods: dict[Instant, Lines] = field(default_factory=dict)
    meters_expected: Integers = field(default_factory=lambda: zeros(0))

    def widen(self, groups: int) -> None:
        self.meters_expected = widened(self.meters_expected, groups)

    def lines(self, start: datetime, groups: int) -> Lines:
        lines = self.periods.get(start) or self.periods.setdefault(start, Lines())
        lines.widen(groups)
        return lines

    def totals(self) -> Integers:
        """Two rows, with a column for each group: its imbalance amount, and its count of incomplete lines."""
        groups = len(self.meters_expected)
        totals = zeros(2, groups)
        for lines in self.periods.values():
            lines.widen(groups)
            totals[0] += lines.amounts_cents()
            totals[1] += ~lines.complete(self.meters_expected)
        return totals


@dataclass
class Month:
    days: Shelf[SettledDay] = field(default_factory=Shelf)
    due_cents: dict[InvoiceKind, Integers] = field(default_factory=dict)
    invoiced_cents: dict[InvoiceKind, Integers] = field(default_factory=dict)
    runs: int = 0
    # The totals of days that have not changed since they were summed, so that a run need unpack none.
    day_totals: dict[date, Integers] = field(default_factory=dict)

    def day(self, day: date, groups: int) -> SettledDay:
        if day not in self.days:
            self.days.unpacked[day] = SettledDay()
        held = self.days.take(day, SettledDay)
        held.widen(groups)
        self.day_totals.pop(day, None)
        return held

    def pack_old(self, today: date) -> None:
        self._sum(self.days.old(today))
        self.days.pack_old(today)

    def due(self, kind: InvoiceKind, groups: int) -> Integers:
        self.due_cents[kind] = widened(self.due_cents.get(kind, zeros(0)), groups)
        return self.due_cents[kind]

    def total_imbalances(self, groups: int) -> NDArray[np.bool_]:
        """Sum the month's lines into what is due, and say whose total rests on complete lines."""
        self._sum(self.days)
        total_cents, incomplete = sum(
            (widened(each, groups) for each in self.day_totals.values()), zeros(2, groups)
        )
        self.due_cents["imbalance"] = total_cents
        return np.asarray(incomplete == 0)

    def bill_differences(self, groups: int) -> dict[InvoiceKind, Integers]:
        """Start the next run: what is due and not yet invoiced, which from now on counts as invoiced."""
        self.runs += 1
        differences = {}
        for kind in sorted(self.due_cents):
            due = self.due(kind, groups)
            differences[kind] = due - widened(self.invoiced_cents.get(kind, zeros(0)), groups)
            self.invoiced_cents[kind] = due.copy()
        return differences

    def _sum(self, days: Iterable[date]) -> None:
        for day in days:
            if day not in self.day_totals:
                self.day_totals[day] = self.days.read(day, SettledDay).totals()
