"""The money of a month and of a year. Each run works out all that is due, and books what has changed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from gridtally.flexibility.sharing import Aggregator
from gridtally.model.arrays import Integers, widened, zeros
from gridtally.model.messages.response import ResponseAssessed, ResponseBenefitStated, ResponseShared
from gridtally.model.periods import Instant, utc_text
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.units import apportion, fixed

# A group, the cents paid to it, and what they are for.
Row = tuple[str, int, str]


@dataclass
class Booked:
    """What has been booked so far, by subject and group."""

    cents: dict[str, dict[str, int]] = field(default_factory=dict)

    def changes(self, subject: str, due_cents: dict[str, int], detail: str) -> list[Row]:
        before = self.cents.get(subject, {})
        self.cents[subject] = dict(due_cents)
        detail += ", corrected" if any(before.values()) else ""
        return [
            (group, due_cents.get(group, 0) - before.get(group, 0), detail) for group in due_cents | before
        ]


@dataclass
class MonthBook:
    # Capacity payments for delivery in this month, by group.
    earned_cents: dict[str, int] = field(default_factory=dict)
    # What nodal clearing paid for that same capacity.
    returned_cents: int = 0
    added_kw: int = 0
    # The fee is due for the months in which there is something to run.
    is_in_use: bool = False
    # Net withdrawal in each peak period. A group's column is its place in `columns`.
    consumed_wh: dict[Instant, Integers] = field(default_factory=dict)
    columns: dict[str, int] = field(default_factory=dict)
    # As they stood at the month's first run.
    aggregators: dict[str, Aggregator] | None = None
    shared: dict[str, ResponseShared] = field(default_factory=dict)
    benefit: ResponseBenefitStated | None = None
    booked: Booked = field(default_factory=Booked)

    def earn(self, group: str, cents: int) -> None:
        self.is_in_use = True
        self.earned_cents[group] = self.earned_cents.get(group, 0) + cents

    def meter(self, start: datetime, groups: list[str], metered_wh: Sequence[int]) -> None:
        columns = [self.columns.setdefault(group, len(self.columns)) for group in groups]
        self.consumed_wh[start] = widened(self.consumed_wh.get(start, zeros(0)), len(self.columns))
        self.consumed_wh[start][columns] = (-np.array(metered_wh, np.int64)).clip(0)

    def peak_consumption_wh(self) -> dict[str, int]:
        total_wh = zeros(len(self.columns))
        for period_wh in self.consumed_wh.values():
            total_wh[: len(period_wh)] += period_wh
        return {group: wh for group, wh in zip(self.columns, total_wh.tolist(), strict=True) if wh}

    def cost_cents(self, rules: FlexibilityRules) -> int:
        fee_cents = int(100 * rules.operator_fee) if self.is_in_use else 0
        return sum(self.earned_cents.values()) - self.returned_cents + fee_cents


@dataclass
class YearBook:
    # By month: what its surcharge and penalties have left uncovered, and each group's peak consumption.
    uncovered_cents: dict[str, int] = field(default_factory=dict)
    consumed_wh: dict[str, dict[str, int]] = field(default_factory=dict)
    booked: Booked = field(default_factory=Booked)

    def reconcile(self, year: int, currency: str) -> list[Row]:
        consumed_wh: Counter[str] = Counter()
        for month_wh in self.consumed_wh.values():
            consumed_wh.update(month_wh)
        cents = sum(self.uncovered_cents.values())
        detail = f"Reconciliation of {year}: {levy_text(cents, consumed_wh, currency)}"
        return self.booked.changes("reconciliation", surcharges_cents(cents, consumed_wh), detail)


def surcharges_cents(cost_cents: int, consumed_wh: dict[str, int]) -> dict[str, int]:
    """The cost, divided by peak consumption to the cent. With no consumption, nobody pays."""
    groups = sorted(consumed_wh)
    parts = apportion(-cost_cents, [consumed_wh[group] for group in groups]) if groups else []
    return dict(zip(groups, parts, strict=True))


def levy_text(cost_cents: int, consumed_wh: dict[str, int], currency: str) -> str:
    total_mwh = fixed(sum(consumed_wh.values()), 6)
    return f"its share of {fixed(cost_cents, 2)} {currency}, over {total_mwh} MWh in peak hours"


def penalty_rows(booked: Booked, verdict: ResponseAssessed) -> list[Row]:
    call = f"{verdict.contract}, called at {utc_text(verdict.called_at)}"
    due_cents = {verdict.group: -verdict.penalty_cents}
    return booked.changes(
        f"call {call}", due_cents, f"{call} for {fixed(verdict.power_kw, 3)} MW: {verdict.outcome}"
    )


def sharing_rows(booked: Booked, shared: ResponseShared, aggregator: Aggregator) -> list[Row]:
    rows = []
    for (name, member), cents in zip(aggregator.members.items(), shared.amount_cents, strict=True):
        if member.payee not in (None, shared.group):
            detail = f"The part of {name} in what {shared.group} earned in {shared.month}"
            due_cents = {shared.group: -cents, str(member.payee): cents}
            rows += booked.changes(f"member {shared.group}\n{name}", due_cents, detail)
    return rows
