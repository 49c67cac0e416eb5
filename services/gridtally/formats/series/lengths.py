"""How long each row of a series lasts."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo
from itertools import groupby, pairwise
from math import gcd

from gridtally.formats.series.cells import clock_seconds, texts_of
from gridtally.formats.series.timing import DAY_SECONDS, HOUR_SECONDS, Timing
from gridtally.formats.tables import Sheet
from gridtally.formats.tables.headings import is_dated
from gridtally.formats.tables.sheet import Unreadable, is_missing
from gridtally.formats.tables.stamps import parse_stamp
from gridtally.formats.tables.zones import CENTRAL_EUROPE
from gridtally.formats.wording import quoted
from gridtally.model.periods import PERIOD_SECONDS

_SECOND, _NEAR = timedelta(seconds=1), timedelta(hours=2)


class Irregular(Exception):
    """The time with this index breaks the step of its series."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(cause)
        self.index = index


def stated_lengths(
    sheet: Sheet, timing: Timing, rows: Sequence[int], starts: Sequence[datetime], zone: tzinfo
) -> list[int | None]:
    """Seconds from each start to its end. Publishers get ends wrong, above all as the clocks change, so
    only their times of day count."""
    if timing.end_position is None:
        return [None] * len(rows)
    firsts, lasts = texts_of(sheet, timing.clock_position), texts_of(sheet, timing.end_position)
    lengths = [_on_the_clock(sheet, timing.end_position, row, firsts[row], lasts[row]) for row in rows]
    for index, (start, length) in enumerate(zip(starts, lengths, strict=True)):
        if length is not None and _clocks_change(start, zone):
            # Twelve rows reach beyond the change, at any step that is longer than a few minutes.
            nearby = Counter(filter(None, lengths[max(0, index - 12) : index + 13])).most_common(1)
            if nearby and (length - nearby[0][0]) % DAY_SECONDS in (HOUR_SECONDS, DAY_SECONDS - HOUR_SECONDS):
                lengths[index] = nearby[0][0]
            # A block of hours that holds the change is an hour shorter or longer than the others.
            if length > HOUR_SECONDS and index + 1 < len(rows):
                gap = (starts[index + 1] - start) // _SECOND
                meets = clock_seconds(firsts[rows[index + 1]]) == clock_seconds(lasts[rows[index]])
                lengths[index] = gap if meets and abs(gap - length) == HOUR_SECONDS else lengths[index]
        if lengths[index] == 0:
            cause = "the interval ends at the time of day at which it starts; it must be shorter than a day"
            raise sheet.error(cause, rows[index], timing.end_position)
    return lengths


def _on_the_clock(sheet: Sheet, position: int, row: int, first: str, last: str) -> int | None:
    if is_missing(last):
        return None
    if (end := clock_seconds(last)) is None and not is_dated(last):
        raise sheet.error(f"{quoted(last)} is not the end of an interval", row, position)
    length = ((end or 0) - (clock_seconds(first) or 0)) % DAY_SECONDS
    if is_dated(first) and is_dated(last) and _dates_disagree(first, last, length):
        sheet.notice(f"the end {quoted(last)} has a wrong date; its time of day is used", row)
    # Some name the last second or minute of the interval.
    return next((length + more for more in (1, 60) if (length + more) % PERIOD_SECONDS == 0), length)


def _dates_disagree(first: str, last: str, length_seconds: int) -> bool:
    if first[:12] == last[:12]:
        return False
    try:
        starts, ends = parse_stamp(first).clocks.values(), parse_stamp(last).clocks.values()
    except Unreadable:
        return True
    return all(abs(end - start - length_seconds * _SECOND) > _NEAR for start in starts for end in ends)


def _clocks_change(start: datetime, zone: tzinfo) -> bool:
    return any(
        (start - _NEAR).astimezone(each).utcoffset() != (start + 2 * _NEAR).astimezone(each).utcoffset()
        for each in (zone, CENTRAL_EUROPE)
    )


def inferred_lengths(times: Sequence[datetime], zone: tzinfo, ends: bool, sparse: bool) -> list[int]:
    """Seconds, from the steps between times that rise. A `sparse` table lists only some quarter-hours."""
    gaps = [(later - earlier) // _SECOND for earlier, later in pairwise(times)]
    step = gcd(*gaps) or PERIOD_SECONDS
    if 0 in gaps or (step < PERIOD_SECONDS and Counter(gaps).most_common(1)[0][0] != step):
        usual = Counter(gaps).most_common(1)[0][0]
        odd = next(index for index, gap in enumerate(gaps, 1) if not gap or not usual or gap % usual)
        raise Irregular(odd, f"this time breaks the series' step of {duration(usual)}; add a column end")
    is_usual = step in gaps and (step == HOUR_SECONDS // 2 or step % HOUR_SECONDS == 0)
    if step % PERIOD_SECONDS == 0 and (sparse or not is_usual):
        step = PERIOD_SECONDS
    if step > DAY_SECONDS // 2:
        raise Irregular(1, f"the rows are {duration(step)} apart, too far to make quarter-hours of them")
    if step != PERIOD_SECONDS:
        return [step] * len(times)

    # A series may change from hours to quarter-hours, as the day-ahead price did.
    lengths: list[int] = []
    for _, of_day in groupby(times, lambda moment: (moment - ends * _SECOND).astimezone(zone).date()):
        day = list(of_day)
        steps = {(later - earlier) // _SECOND for earlier, later in pairwise(day)}
        own = min(steps, default=step)
        is_whole = len(steps) == 1 and own <= HOUR_SECONDS <= own * len(day) / 23
        lengths += [own if is_whole else step] * len(day)
    return lengths


def duration(seconds: int) -> str:
    unit, name = next(each for each in ((HOUR_SECONDS, "h"), (60, "min"), (1, "s")) if seconds % each[0] == 0)
    return f"{seconds // unit} {name}"
