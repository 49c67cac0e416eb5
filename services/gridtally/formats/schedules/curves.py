"""From the periods and points of a series to one value for each quarter-hour."""

import re
from datetime import datetime, timedelta
from decimal import Decimal

from gridtally.formats.schedules import limits
from gridtally.formats.schedules.document import Fault
from gridtally.formats.schedules.nodes import Node
from gridtally.formats.wording import quoted
from gridtally.model.periods import PERIOD, is_period_start, utc_text

_RESOLUTION = re.compile(
    r"P(?:0Y)?(?:0M)?(?:0D)?T(?:([0-9]{1,4})H)?(?:([0-9]{1,5})M)?(?:([0-9]{1,6})(?:\.0+)?S)?"
)
_POSITION = re.compile(r"\+?[0-9]{1,9}")
_QUANTITY = re.compile(r"[+-]?(?:[0-9]{1,15}(?:\.[0-9]{0,20})?|\.[0-9]{1,20})")


class Curves:
    """Lays out the series of one document, within its interval and the limit on values."""

    def __init__(self, start: datetime, end: datetime) -> None:
        self._start, self._end = start, end
        self._values_left = limits.MAX_VALUES

    def values(self, series: Node) -> dict[datetime, Decimal]:
        if (unit := series.text("unit")) != "MAW":
            raise Fault("A42", f"the unit is {quoted(unit)}, not MAW", series.line)
        if (curve := series.optional("curve") or "A01") not in ("A01", "A03"):
            raise Fault("A49", f"the curve type is {quoted(curve)}, not A01 or A03", series.line)
        values: dict[datetime, Decimal] = {}
        for period in series.each("period"):
            start, end = self._interval(period)
            step = _resolution(period, end - start)
            quantities = _quantities(period, (end - start) // step, curve)
            repeated = (quantity for quantity in quantities for _ in range(step // PERIOD))
            laid_out = {start + slot * PERIOD: mw for slot, mw in enumerate(repeated)}
            if doubled := laid_out.keys() & values.keys():
                raise Fault("A49", f"two periods hold {utc_text(min(doubled))}", period.line)
            values |= laid_out
        if not values:
            raise Fault("A49", "there is no period", series.line)
        return dict(sorted(values.items()))

    def _interval(self, period: Node) -> tuple[datetime, datetime]:
        start, end = period.interval("interval")
        given = f"the period {utc_text(start)}/{utc_text(end)}"
        if not self._start <= start < end <= self._end:
            raise Fault("A04", f"{given} does not lie within the document's interval", period.line)
        if not (is_period_start(start) and is_period_start(end)):
            raise Fault("A04", f"{given} does not begin and end on quarter-hours", period.line)
        self._values_left -= (end - start) // PERIOD
        if self._values_left < 0:
            raise period.error(f"the series cover more than the limit of {limits.MAX_VALUES:,} quarter-hours")
        return start, end


def _resolution(period: Node, length: timedelta) -> timedelta:
    text = period.text("resolution")
    found = _RESOLUTION.fullmatch(text)
    hours, minutes, seconds = map(int, found.groups("0")) if found else (0, 0, 0)
    step = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    if not step or step % PERIOD:
        raise Fault("A41", f"the resolution {quoted(text)} is not PT15M or a multiple of it", period.line)
    if length % step:
        raise Fault("A41", f"the resolution {text} does not divide the period", period.line)
    return step


def _quantities(period: Node, count: int, curve: str) -> list[Decimal]:
    given: dict[int, Decimal] = {}
    for point in period.each("point"):
        position, quantity = point.optional("position") or "", point.optional("quantity") or ""
        if not _POSITION.fullmatch(position) or not 1 <= int(position) <= count:
            raise Fault("A49", f"position {quoted(position)} is not from 1 to {count}", point.line)
        if int(position) in given:
            raise Fault("A49", f"position {position} is given twice", point.line)
        if not _QUANTITY.fullmatch(quantity):
            raise Fault(
                "A42", f"{quoted(quantity)} at position {position} is no number like 12.345", point.line
            )
        given[int(position)] = Decimal(quantity)
    quantities: list[Decimal] = []
    for place in range(1, count + 1):
        if place not in given and (curve != "A03" or place == 1):
            raise Fault("A49", f"position {place} of {count} is missing", period.line)
        quantities.append(given[place] if place in given else quantities[-1])
    return quantities
