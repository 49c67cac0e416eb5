"""A month that can still be corrected, and its invoice runs."""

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


@dataclass
class Month:
    days: Shelf[SettledDay] = field(default_factory=Shelf)
    due_cents: dict[InvoiceKind, Integers] = field(default_factory=dict)
    invoiced_cents: dict[InvoiceKind, Integers] = field(default_factory=dict)
    runs: int = 0
    # Whether a line may have changed since the last run. Most correction runs have nothing to sum.
    is_touched: bool = False

    def day(self, day: date, groups: int) -> SettledDay:
        if day not in self.days:
            self.days.unpacked[day] = SettledDay()
        held = self.days.take(day, SettledDay)
        held.widen(groups)
        self.is_touched = True
        return held

    def due(self, kind: InvoiceKind, groups: int) -> Integers:
        self.due_cents[kind] = widened(self.due_cents.get(kind, zeros(0)), groups)
        return self.due_cents[kind]

    def total_imbalances(self, groups: int) -> NDArray[np.bool_]:
        """Sum the month's lines into what is due, and say whose changed total rests on complete lines."""
        total_cents, complete = zeros(groups), np.ones(groups, np.bool_)
        if not self.is_touched:
            return complete
        self.is_touched = False
        for day in self.days.read_all(SettledDay):
            day.widen(groups)
            for lines in day.periods.values():
                lines.widen(groups)
                total_cents += lines.amounts_cents()
                complete &= lines.complete(day.meters_expected)
        self.due_cents["imbalance"] = total_cents
        return complete

    def bill_differences(self, groups: int) -> dict[InvoiceKind, Integers]:
        """Start the next run: what is due and not yet invoiced, which from now on counts as invoiced."""
        self.runs += 1
        differences = {}
        for kind in sorted(self.due_cents):
            due = self.due(kind, groups)
            differences[kind] = due - widened(self.invoiced_cents.get(kind, zeros(0)), groups)
            self.invoiced_cents[kind] = due.copy()
        return differences
