"""Who gains and who loses between two folders of results."""

import csv
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import get_args

from gridtally.formats.spreadsheet import from_text
from gridtally.model.errors import InputError
from gridtally.model.groups import group_id
from gridtally.model.messages import InvoiceKind
from gridtally.model.units import to_cents

# Where each kind of money stands: the table, the columns that name the group, and the sign for it.
# These tables hold it from the moment it is due, whereas invoices need the clock to have reached them.
SOURCES = {
    "imbalance": [("imbalances.csv", "group", "area", 1)],
    "intraday": [("trades.csv", "seller", "seller_area", 1), ("trades.csv", "buyer", "buyer_area", -1)],
    "balancing_energy": [("activations.csv", "group", "area", 1)],
}
KINDS: tuple[str, ...] = get_args(InvoiceKind)


@dataclass(frozen=True)
class Account:
    group: str
    before_cents: int
    changes_cents: dict[str, int]

    @property
    def gain_cents(self) -> int:
        return sum(self.changes_cents.values())

    @property
    def after_cents(self) -> int:
        return self.before_cents + self.gain_cents


@dataclass(frozen=True)
class Comparison:
    # The largest gain first.
    accounts: list[Account]
    periods: int
    prices_changed: int


def compare(before: Path, after: Path) -> Comparison:
    old, new = _totals(before), _totals(after)
    accounts = [
        Account(
            group,
            before_cents=sum(old[group, kind] for kind in KINDS),
            changes_cents={kind: new[group, kind] - old[group, kind] for kind in KINDS},
        )
        for group in {group for group, _ in [*old, *new]}
    ]
    old_prices, new_prices = _prices(before), _prices(after)
    periods = old_prices.keys() | new_prices.keys()
    return Comparison(
        sorted(accounts, key=lambda account: (-account.gain_cents, account.group)),
        periods=len(periods),
        prices_changed=sum(old_prices.get(start) != new_prices.get(start) for start in periods),
    )


def _totals(folder: Path) -> Counter[tuple[str, str]]:
    totals: Counter[tuple[str, str]] = Counter()
    for kind, sources in SOURCES.items():
        for name, code_column, area_column, sign in sources:
            for (code, area), cents in _amounts(folder / name, (code_column, area_column), "amount"):
                totals[group_id(from_text(code), from_text(area)), kind] += sign * cents
    for (code, area, kind), cents in _amounts(folder / "charges.csv", ("group", "area", "kind"), "amount"):
        totals[group_id(from_text(code), from_text(area)), kind] += cents
    return totals


def _prices(folder: Path) -> dict[str, int]:
    return {start: cents for (start,), cents in _amounts(folder / "prices.csv", ("start",), "price")}


def _amounts(path: Path, keys: tuple[str, ...], column: str) -> Iterator[tuple[list[str], int]]:
    """Stream a table as we wrote it. A result can be far larger than any file that users bring."""
    advice = "diff takes two folders just as demo, run or replay wrote them"
    if not path.is_file():
        raise InputError(f"there is no such file: {advice}", path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.DictReader(file, restval="")
        try:
            for row in rows:
                cents = to_cents(Decimal(row[column]))
                if cents is None:
                    raise InvalidOperation
                yield [row[key] for key in keys], cents
        except KeyError as missing:
            raise InputError(f"the column {missing} is missing: {advice}", path, 1) from None
        except (InvalidOperation, ValueError, csv.Error):
            raise InputError(f"this is no amount in cents: {advice}", path, rows.line_num, column) from None
