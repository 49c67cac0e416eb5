"""The spellings of a date and a time."""

import re
import unicodedata
from datetime import date, datetime, timedelta
from typing import NamedTuple

from gridtally.formats.tables.options import DateOrder
from gridtally.formats.tables.sheet import Unreadable
from gridtally.formats.wording import quoted

# A year within the model's bounds, which leaves room for the days around a time.
_YEARS = range(1981, 2199)

_MONTH_NAMES = (
    "january januar|february februar|march märz mrz|april|may mai|june juni|july juli|august|"
    "september sept|october oktober|november|december dezember"
)
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES.split("|"), 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_STAMP = re.compile(
    r"""
    (?: (?P<first>\d{1,4}) (?P<mark>[-./]) (?P<middle>\d\d?) (?P=mark) (?P<last>\d{4}|\d\d?)
      | (?P<y>\d{4}) 年? (?P<m>\d\d|\d(?=月)) 月? (?P<d>\d\d|\d(?=日)) 日?
      | (?: (?P<month>[a-zä]{3,9}) \.?\ (?P<day>\d\d?) ,?\x20
          | (?P<day2>\d\d?) \.?[ -] (?P<month2>[a-zä]{3,9}) \.?[ -] )
        (?P<year>\d{4}) )
    (?: (?:T|,?\ ) (?P<hour>\d\d?) (?P<pass>[AB])? (?: : | (?<=T\d\d) ) (?P<minute>\d\d)
        (?: :? (?P<second>\d\d) (?: [.,] (?P<fraction>\d{1,6}) 0{0,3} )? )?
        (?: \ ? (?P<half>[AP]) \.?M\.? )? (?: \ Uhr )? (?: [ -]? (?P<pass2>[AB]) \b )?
        (?: \ ? (?P<offset> Z | (?:UTC|GMT)? [+-] \d\d? (?: :?\d\d )? ) )? )?
    (?: \ [(\[]? (?P<label>[a-z][\w/+:-]*) [)\]]? )?
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


class Stamp(NamedTuple):
    text: str
    # The wall clock, under each order of day and month that gives a real date. A plain one is under None.
    clocks: dict[DateOrder | None, datetime]
    zone: str | None
    # 0 for the first pass through the repeated hour and 1 for the second, where the text says.
    fold: int | None

    def clock(self, order: DateOrder) -> datetime:
        return self.clocks.get(None) or self.clocks[order]


def parse_stamp(text: str) -> Stamp:
    plain = " ".join(unicodedata.normalize("NFKC", text[:200]).replace("−", "-").split())
    parts = _STAMP.fullmatch(plain)
    if not parts:
        raise Unreadable(f"{quoted(text)} is not a date and time, such as 2026-06-15T12:00:00+02:00")
    since_midnight = _since_midnight(parts)
    dates = _dates(parts)
    if since_midnight is None or not dates:
        raise Unreadable(f"{quoted(text)} names a {'time of day' if dates else 'date'} that does not exist")
    clocks = {
        order: datetime.combine(day, datetime.min.time()) + since_midnight
        for order, day in dates.items()
        if day.year in _YEARS
    }
    if not clocks:
        raise Unreadable(f"{quoted(text)} is outside the years {_YEARS[0]} to {_YEARS[-1]}")
    mark = parts["pass"] or parts["pass2"]
    return Stamp(text, clocks, parts["offset"] or parts["label"], "AB".index(mark.upper()) if mark else None)


def _since_midnight(parts: re.Match[str]) -> timedelta | None:
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if parts["half"].upper() == "P" else 0)
    span = timedelta(0, hour * 3600 + minute * 60 + second, int((parts["fraction"] or "").ljust(6, "0")))
    return span if minute < 60 and second < 60 and span <= timedelta(days=1) else None


def _dates(parts: re.Match[str]) -> dict[DateOrder | None, date]:
    readings: dict[DateOrder | None, tuple[str, str, str]]
    first, middle, last = parts["first"], parts["middle"], parts["last"]
    if parts["year"]:
        month = _MONTHS.get((parts["month"] or parts["month2"]).lower(), 0)
        readings = {None: (parts["year"], str(month), parts["day"] or parts["day2"])}
    elif parts["y"]:
        readings = {None: (parts["y"], parts["m"], parts["d"])}
    elif len(first) == 4:
        readings = {None: (first, middle, last)}
    elif parts["mark"] == ".":
        # Nobody who writes points puts the month first.
        readings = {None: (last, middle, first)}
    else:
        readings = {"dmy": (last, middle, first), "mdy": (last, first, middle), "ymd": (first, middle, last)}
    return {order: day for order, reading in readings.items() if (day := _date(*reading))}


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2 or len(month) > 2:
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) > 80 else 2000
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None
