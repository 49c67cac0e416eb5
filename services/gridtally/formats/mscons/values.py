"""The quantities and times in QTY and DTM segments. Times are seconds since 1970, for speed."""

import re
from datetime import UTC, datetime, tzinfo
from decimal import Decimal
from functools import lru_cache

from gridtally.formats.mscons.series import Quality
from gridtally.formats.mscons.syntax import Fields, Syntax
from gridtally.formats.tables.options import DecimalMark
from gridtally.formats.wording import either, quoted
from gridtally.model.periods import EARLIEST, LATEST

# A quantity that its sender marks as unusable has no quality.
Quantity = tuple[Decimal, Quality | None, str]

# With room for an offset, and for the days before delivery on which a market opens.
EARLIEST_SECONDS = int(EARLIEST.timestamp()) + 4 * 86400
LATEST_SECONDS = int(LATEST.timestamp()) - 86400

QUALITIES: dict[str, Quality | None] = {
    "220": "measured",
    "79": "measured",
    "67": "substituted",
    "Z18": "provisional",
    "201": "provisional",
    "20": None,
}
UNITS = {"": "kWh", "KWH": "kWh", "MWH": "MWh", "KWT": "kW", "MAW": "MW", "K3": "kvarh"}
_NUMBER = re.compile(r"-?(?:[0-9]{1,20}(?:([.,])[0-9]{0,15})?|([.,])[0-9]{1,15})")
_STAMP = re.compile(
    r"([0-9]{8})(?:([0-9]{2})([0-5][0-9])([0-5][0-9])?)?(?:([+-])([01][0-9])([0-5][0-9])?|(Z|UTC))?"
)
_FORMATS = ("303", "304", "203", "204", "205", "102", "")
_STEP_SECONDS = {"806": 60, "805": 3600, "807": 1}


class Unreadable(Exception):
    """The cause alone. Whoever reads the segment knows its place."""


def moment(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


def read_quantity(fields: Fields, syntax: Syntax, decimal: DecimalMark | None) -> Quantity:
    qualifier, number, unit = fields.at(1, 0), fields.at(1, 1), fields.at(1, 2)
    if fields.at(1, 3) or fields.at(2):
        raise Unreadable("QTY has more than a status, a quantity and a unit")
    if qualifier not in QUALITIES:
        raise Unreadable(f"the status {quoted(qualifier)} of a quantity is not {either(QUALITIES)}")
    found = _NUMBER.fullmatch(number)
    if found is None:
        raise Unreadable(f"the quantity {quoted(number)} is no number")
    mark = found[1] or found[2]
    if mark and syntax.decimal and mark != syntax.decimal:
        word = "point" if mark == "." else "comma"
        if decimal != word:
            cause = f"UNA sets the decimal mark {syntax.decimal!r}, and {number} has another"
            raise Unreadable(f"{cause}; give --decimal {word} if that is its decimal mark")
    return Decimal(number.replace(",", ".")), QUALITIES[qualifier], UNITS.get(unit.upper(), unit)


def read_step(text: str, form: str) -> int:
    if form not in _STEP_SECONDS or not re.fullmatch(r"0*[1-9][0-9]{0,5}", text[:20]) or len(text) > 20:
        raise Unreadable("DTM+672 needs the length of an interval, as in DTM+672:15:806")
    return int(text) * _STEP_SECONDS[form]


class Clock:
    def __init__(self, zone: tzinfo) -> None:
        self.zone = zone
        self.has_assumed_zone = False

    def seconds(self, text: str, form: str, bounds_a_value: bool) -> int:
        found = _STAMP.fullmatch(text)
        if found is None or form not in _FORMATS:
            cause = f"{quoted(text)} in format {quoted(form)} is no time like 202606150000?+00:303"
            raise Unreadable(cause)
        day, hour, minute, second, sign, offset_hours, offset_minutes, utc = found.groups("")
        clock = int(hour or 0) * 3600 + int(minute or 0) * 60 + int(second or 0)
        seconds = midnight(day) + clock
        if clock > 86400 or not EARLIEST_SECONDS <= seconds < LATEST_SECONDS:
            raise Unreadable(f"there is no such time as {text}, from 1980 to 2199")
        if sign:
            offset = int(offset_hours) * 3600 + int(offset_minutes or 0) * 60
            return seconds - offset if sign == "+" else seconds + offset
        if not utc and form in ("303", "304") and bounds_a_value:
            raise Unreadable(f"{text} lacks the offset that format {form} needs, such as ?+01")
        return seconds if utc else self._from_local(seconds, text, bounds_a_value)

    def _from_local(self, seconds: int, text: str, bounds_a_value: bool) -> int:
        local = moment(seconds).replace(tzinfo=self.zone)
        if bounds_a_value:
            self.has_assumed_zone = True
            if local.utcoffset() != local.replace(fold=1).utcoffset():
                cause = f"{text} has no offset, and the clocks change then"
                raise Unreadable(f"{cause}; give --time-zone if the file keeps a fixed one, such as +01:00")
        return int(local.timestamp())


@lru_cache(maxsize=2**10)
def midnight(day: str) -> int:
    try:
        return int(datetime(int(day[:4]), int(day[4:6]), int(day[6:]), tzinfo=UTC).timestamp())
    except ValueError:
        raise Unreadable(f"there is no such day as {day}") from None
