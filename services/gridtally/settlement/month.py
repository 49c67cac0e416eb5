"""A month that can still be corrected, and its invoice runs."""

from dataclasses import dataclass, field
from datetime import date, datetime

import numpy as np
from numpy.typing import NDArray

from gridtally.model.arrays import Integers, widened, zeros
from gridtally.model.messages import InvoiceKind
from gridtally.model.periods import Instant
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
    days: dict[date, SettledDay] = field(default_factory=dict)
    due_cents: dict[InvoiceKind, Integers] = field(default_factory=dict)
    invoiced_cents: dict[InvoiceKind, Integers] = field(default_factory=dict)
    runs: int = 0

    def day(self, day: date, groups: int) -> SettledDay:
        held = self.days.get(day) or self.days.setdefault(day, SettledDay())
        held.widen(groups)
        return held

    def due(self, kind: InvoiceKind, groups: int) -> Integers:
        self.due_cents[kind] = widened(self.due_cents.get(kind, zeros(0)), groups)
        return self.due_cents[kind]

    def total_imbalances(self, groups: int) -> NDArray[np.bool_]:
        """Sum the month's lines into what is due, and say whose lines are all complete."""
        total_cents, complete = zeros(groups), np.ones(groups, np.bool_)
        for day in self.days.values():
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
