"""Intervals of any length as quarter-hours."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext

from gridtally.model.periods import EARLIEST, PERIOD, PERIOD_SECONDS

# A start, a length in seconds and a value.
Interval = tuple[datetime, int, Decimal | None]

# Only a quotient that does not end, such as a third, is rounded.
_PLACES = Decimal("1e-9")
_WIDE = Context(prec=300, rounding=ROUND_HALF_UP)


def quarter_hours(intervals: Iterable[Interval], additive: bool) -> dict[datetime, Decimal | None]:
    """Energy is shared out by time, and anything else is averaged over time. The intervals must not
    overlap. A quarter-hour that they do not fill with values is missing."""
    sums: dict[int, Decimal] = defaultdict(Decimal)
    filled_seconds: dict[int, int] = defaultdict(int)
    second = timedelta(seconds=1)
    with localcontext(_WIDE):
        for start, length, value in intervals:
            first = (start - EARLIEST) // second
            for period in range(first // PERIOD_SECONDS, (first + length - 1) // PERIOD_SECONDS + 1):
                edge = period * PERIOD_SECONDS
                overlap = min(first + length, edge + PERIOD_SECONDS) - max(first, edge)
                filled_seconds[period] += 0 if value is None else overlap
                if value is not None:
                    sums[period] += value * overlap / length if additive else value * overlap
        return {
            EARLIEST + period * PERIOD: _ended(sums[period] if additive else sums[period] / PERIOD_SECONDS)
            if seconds == PERIOD_SECONDS
            else None
            for period, seconds in sorted(filled_seconds.items())
        }


def _ended(value: Decimal) -> Decimal:
    if len(value.as_tuple().digits) < _WIDE.prec // 2:
        return value
    return value.quantize(_PLACES).normalize()
