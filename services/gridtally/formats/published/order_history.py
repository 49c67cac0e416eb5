"""EPEX SPOT's `Continuous_Orders` files: what traders did, and what the exchange made of it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from gridtally.formats.published.case_tables import CaseTables, Row
from gridtally.formats.schedules.codes import area_name
from gridtally.formats.tables import (
    Choice,
    Column,
    Heading,
    Number,
    ReadOptions,
    Sheet,
    Table,
    Text,
    Time,
    convert,
)

_MINUTE = timedelta(minutes=1)
_GATE = 5 * _MINUTE
_OUTCOMES = {"P": "partly_matched", "M": "fully_matched", "I": "new_slice", "X": "expired"}
_COLUMNS: dict[str, Column] = {
    "order": Text("orderid"),
    "initial": Text("initialid"),
    "action": Choice("actioncode", words=tuple("ACDHXIPM")),
    "at": Time("transactiontime"),
    "side": Choice("side", words=("buy", "sell")),
    "start": Time("deliverystart"),
    "end": Time("deliveryend"),
    "area": Text("deliveryarea"),
    "restriction": Choice("executionrestriction", optional=True, words=("NON", "IOC", "FOK", "AON")),
    "basket": Text("linkedbasketid", optional=True),
    "valid_until": Time("validitytime", optional=True),
    "price": Number("price"),
    "mw": Number("quantity"),
}


class Entry(NamedTuple):
    order: str
    initial: str
    action: str
    at: datetime
    side: str
    start: datetime
    end: datetime
    area: str
    restriction: str | None
    basket: str | None
    valid_until: datetime | None
    price: Decimal
    mw: Decimal

    @property
    def group(self) -> str:
        # The files name no traders. Two groups an area keep their trades from being self-trades.
        return f"{self.side.upper()}ERS-{area_name(self.area)}"

    @property
    def is_immediate(self) -> bool:
        return self.restriction in ("IOC", "FOK")


@dataclass
class Held:
    """An order on the book, or hibernated, under our id for it."""

    id: str
    last: Entry
    asleep: bool = False


def is_order_history(sheet: Sheet) -> bool:
    return {"orderid", "actioncode"} <= {heading.name.replace("_", "") for heading in sheet.headings}


def read_order_history(sheet: Sheet, options: ReadOptions) -> CaseTables:
    sheet.headings = [Heading(each.text, each.name.replace("_", ""), each.unit) for each in sheet.headings]
    table = convert(sheet, list(_COLUMNS.values()), UTC, options, report_unknown=False)
    entries = _entries(table)
    history = _History(entries)
    if not history.orders:
        raise sheet.error("the file adds no order", None, None)
    if history.strangers:
        sheet.notice(f"{history.strangers:,} rows are about orders that the file does not add", None)
    groups = dict.fromkeys((entry.group, area_name(entry.area)) for entry in entries)
    tables = {"orders": history.orders} | ({"epex_outcomes": history.outcomes} if history.outcomes else {})
    return CaseTables(tables, list(groups), sheet.notices)


def _entries(table: Table) -> list[Entry]:
    entries = list(map(Entry, *(table.values[column.name] for column in _COLUMNS.values())))
    for row, entry in enumerate(entries):
        if entry.end <= entry.start or (entry.end - entry.start) % _MINUTE:
            raise table.error("delivery must end some whole minutes after it starts", row, "deliveryend")
    return sorted(entries, key=lambda entry: entry.at)


def _later_slices(entries: list[Entry]) -> dict[int, tuple[Decimal, Entry]]:
    """For a row of an iceberg, the MW of the slices that follow it, and the next of them."""
    hidden: dict[str, tuple[Decimal, Entry]] = {}
    found = {}
    for index, entry in reversed(list(enumerate(entries))):
        if entry.initial in hidden:
            found[index] = hidden[entry.initial]
        if entry.action == "I":
            hidden[entry.initial] = (entry.mw + (found[index][0] if index in found else 0), entry)
    return found


class _History:
    def __init__(self, entries: list[Entry]) -> None:
        self.orders: list[Row] = []
        self.outcomes: list[Row] = []
        self.strangers = 0
        self._held: dict[str, Held] = {}
        self._uses: dict[str, int] = defaultdict(int)
        self._added = {(each.initial, each.at): each.order for each in entries if each.action == "A"}
        slices = _later_slices(entries)
        for index, entry in enumerate(entries):
            self._take(entry, *slices.get(index, (Decimal(0), None)))

    def _take(self, entry: Entry, hidden_mw: Decimal, next_slice: Entry | None) -> None:
        held = self._held.get(entry.initial)
        if entry.action == "A" and held and not _is_same_kind(held.last, entry):
            self._write(entry, held, "cancel")
            held = None
        if held is None:
            if entry.action == "A":
                self._add(entry, hidden_mw, next_slice)
            else:
                self.strangers += 1
        elif entry.action in _OUTCOMES:
            figures = {"outcome": _OUTCOMES[entry.action], "price": entry.price, "mw": entry.mw}
            self.outcomes.append({"at": entry.at, "order": held.id, **figures})
            held.last = entry
            if entry.action == "X" or (entry.action == "M" and not hidden_mw):
                del self._held[entry.initial]
        else:
            self._change(entry, held, hidden_mw)

    def _add(self, entry: Entry, hidden_mw: Decimal, next_slice: Entry | None) -> None:
        self._uses[entry.order] += 1
        uses = self._uses[entry.order]
        held = self._held[entry.initial] = Held(entry.order + (f"-{uses}" if uses > 1 else ""), entry)
        minutes = (entry.end - entry.start) // _MINUTE
        restriction = "AON" if minutes > 60 and not entry.is_immediate else entry.restriction
        terms: Row = {"side": entry.side, "start": entry.start, "minutes": minutes, "price": entry.price}
        terms |= {"mw": entry.mw + hidden_mw, "restriction": None if restriction == "NON" else restriction}
        if entry.valid_until and entry.valid_until < entry.start - _GATE and not entry.is_immediate:
            terms["valid_until"] = entry.valid_until
        if next_slice:
            terms |= {"peak_mw": entry.mw, "peak_delta": abs(next_slice.price - entry.price) or None}
        if entry.basket:
            terms["basket"] = entry.basket
        self._write(entry, held, "add", terms)

    def _change(self, entry: Entry, held: Held, hidden_mw: Decimal) -> None:
        if entry.action == "D":
            # A new price is a deletion and an addition in one instant, and the addition stands for both.
            if self._added.get((entry.initial, entry.at), entry.order) != entry.order:
                return
            if not held.last.is_immediate:
                self._write(entry, held, "cancel")
            del self._held[entry.initial]
            return
        if entry.action == "H":
            self._write(entry, held, "hibernate")
            held.asleep = True
            return
        wakes = held.asleep and entry.action == "A"
        if not wakes or (entry.price, entry.mw) != (held.last.price, held.last.mw):
            self._write(entry, held, "modify", {"price": entry.price, "mw": entry.mw + hidden_mw})
        if wakes:
            self._write(entry, held, "activate")
            held.asleep = False
        held.last = entry

    def _write(self, entry: Entry, held: Held, action: str, terms: Row | None = None) -> None:
        row: Row = {"at": entry.at, "action": action, "order": held.id, "group": held.last.group}
        self.orders.append(row | (terms or {}))


def _is_same_kind(old: Entry, new: Entry) -> bool:
    """Whether a modification, which gives only a price and a quantity, can turn one into the other."""
    fields = ("side", "start", "end", "area", "restriction", "valid_until")
    return not old.is_immediate and all(getattr(old, name) == getattr(new, name) for name in fields)
