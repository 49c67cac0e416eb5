"""How a result table is declared, and how its cells are written."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

from gridtally.formats.spreadsheet import as_text
from gridtally.model.groups import split_group
from gridtally.model.periods import utc_text
from gridtally.model.units import fixed

Rows = Iterator[tuple[object, ...]]


@dataclass(frozen=True)
class Table:
    name: str
    columns: str
    source: type
    rows: Callable[[Any], Rows]
    key: str
    always: bool


TABLES: list[Table] = []


def table(
    name: str, columns: str, source: type, key: str = "", always: bool = True
) -> Callable[[Callable[[Any], Rows]], Callable[[Any], Rows]]:
    """Declare the rows that one type of event adds to a table. Several types may add to one.

    With `key` columns, a row replaces an earlier one, and the table is held until the end.
    Without `always`, a table that gets no row is not written.
    """

    def declare(rows: Callable[[Any], Rows]) -> Callable[[Any], Rows]:
        TABLES.append(Table(name, columns, source, rows, key, always))
        return rows

    return declare


@lru_cache(maxsize=4096)
def when(moment: datetime) -> str:
    return utc_text(moment)


@lru_cache(maxsize=65536)
def code_and_area(group: str) -> tuple[str, str]:
    code, area = split_group(group)
    return as_text(code), as_text(area)


def money(cents: int | None) -> str:
    return "" if cents is None else fixed(cents, 2)


def mwh(energy_wh: int) -> str:
    return fixed(energy_wh, 6)


def mw(power_kw: int) -> str:
    return fixed(power_kw, 3)


@lru_cache(maxsize=4096)
def traded_mw(power_kw: int) -> str:
    """With one decimal, as the exchange shows it, unless the rules allow finer steps."""
    return mw(power_kw) if power_kw % 100 else fixed(power_kw // 100, 1)


def flag(value: bool) -> str:
    return "true" if value else "false"
