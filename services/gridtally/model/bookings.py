"""Sums of energy and money per group, on their way to settlement."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from gridtally.model.messages import BookingKind, EnergyBooked, InvoiceKind, MoneyBooked


def money_booked(
    kind: InvoiceKind, start: datetime, rows: Iterable[tuple[str, int, str]]
) -> list[MoneyBooked]:
    """The event that books these rows of group, cents and what they are for, unless all are zero."""
    booked = [row for row in rows if row[1]]
    if not booked:
        return []
    groups, amount_cents, details = map(list, zip(*booked, strict=True))
    return [MoneyBooked(kind=kind, start=start, groups=groups, amount_cents=amount_cents, details=details)]


@dataclass
class Bookings:
    """One period's (Wh, cents) by group."""

    totals: dict[str, tuple[int, int]] = field(default_factory=dict)

    def add(self, group: str, energy_wh: int, amount_cents: int = 0) -> None:
        held_wh, held_cents = self.totals.get(group, (0, 0))
        self.totals[group] = held_wh + energy_wh, held_cents + amount_cents

    def transfer(self, seller: str, buyer: str, energy_wh: int, amount_cents: int = 0) -> None:
        self.add(seller, energy_wh, amount_cents)
        self.add(buyer, -energy_wh, -amount_cents)

    def events(self, kind: BookingKind, start: datetime) -> list[EnergyBooked]:
        """The event that books these sums, unless all are zero."""
        totals = {group: total for group, total in self.totals.items() if total != (0, 0)}
        if not totals:
            return []
        energy_wh, amount_cents = map(list, zip(*totals.values(), strict=True))
        return [
            EnergyBooked(
                kind=kind, start=start, groups=list(totals), energy_wh=energy_wh, amount_cents=amount_cents
            )
        ]
