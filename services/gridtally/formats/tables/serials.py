"""Dates as a spreadsheet stores them: days since 30 December 1899."""

import re
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from gridtally.formats.tables.headings import Cell
from gridtally.model.units import nearest

_EPOCH = datetime.combine(date(1899, 12, 30), time())
_DAYS = re.compile(r"[3-7][0-9]{4}(?:[.,][0-9]{1,20})?")
_PART_OF_DAY = re.compile(r"0(?:[.,][0-9]{1,20})?|1(?:[.,]0)?")


def serial_date(cell: Cell) -> str | None:
    """`45306.5` is `2024-01-15T12:00:00`, and a whole number is a date alone."""
    if not _DAYS.fullmatch(text := str(cell).strip()):
        return None
    return (_EPOCH + timedelta(seconds=_seconds(text))).isoformat().removesuffix("T00:00:00")


def serial_clock(cell: Cell) -> str | None:
    """`0.5` is `12:00:00`."""
    if not _PART_OF_DAY.fullmatch(text := str(cell).strip()):
        return None
    minutes, seconds = divmod(_seconds(text), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _seconds(text: str) -> int:
    """The whole minute, where the digits that are written allow it."""
    whole, _, decimals = text.replace(",", ".").partition(".")
    seconds = Fraction(f"{whole}.{decimals}0") * 86400
    minute = 60 * nearest(seconds / 60)
    return minute if abs(minute - seconds) * 10 ** len(decimals) <= 43200 else nearest(seconds)
