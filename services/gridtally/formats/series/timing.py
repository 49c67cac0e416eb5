"""Finds the columns that say when a row's interval starts and ends."""

from dataclasses import dataclass

from gridtally.formats.series import vocabulary
from gridtally.formats.series.cells import CLOCK, Content, clock_seconds, content_of, sample_of, texts_of
from gridtally.formats.series.reshaping import split_ranges, unfold_days
from gridtally.formats.tables import Sheet
from gridtally.formats.tables.headings import is_dated
from gridtally.formats.tables.serials import serial_clock, serial_date

HOUR_SECONDS, DAY_SECONDS = 3600, 86_400
_DATES = vocabulary.word_set("date datum day tag timestamp zeitstempel zeitpunkt datetime 日期")
_CLOCKS = vocabulary.word_set("time zeit uhrzeit 时间") | vocabulary.STARTS | vocabulary.ENDS


@dataclass(frozen=True)
class Timing:
    # The date, the clock and the zone of a row's stamp, as far as they have columns of their own.
    positions: tuple[int, ...]
    # Whether that stamp is the interval's end.
    ends: bool
    # The column with the end, where a row has both.
    end_position: int | None
    # The column with the stamp's time of day.
    clock_position: int
    # Every column about time, used or not.
    taken: frozenset[int]


def find_timing(sheet: Sheet) -> Timing:
    if not sheet.lines:
        raise sheet.error("the table has a header and no rows", None, None)
    if any(is_dated(heading.text) for heading in sheet.headings):
        raise sheet.error("the header holds a date; a table needs a row of column names first", None, None)
    unfold_days(sheet)
    split_ranges(sheet)
    contents = [_content(sheet, position) for position in range(len(sheet.headings))]
    times = [index for index, content in enumerate(contents) if content in ("stamp", "clock")]
    dates = [index for index, content in enumerate(contents) if content == "date"]
    zones = [index for index, content in enumerate(contents) if content == "zone"]
    if not times and len(sheet.lines) > 1 and dates:
        cause = "these dates have no time of day, and quarter-hours cannot be made from whole days"
        raise sheet.error(cause, 0, dates[0])
    if not (times := times or dates):
        raise sheet.error("no column holds dates and times, such as 2026-06-15 12:00", None, None)

    ranked = sorted(times, key=lambda each: _rank(sheet, each))
    main = ranked[0]
    ends = _is_end(sheet, main)
    end = None if ends else next((each for each in ranked if _is_end(sheet, each)), None)
    positions = [main]
    if contents[main] == "clock":
        if not dates:
            raise sheet.error("these times of day have no column of dates beside them", 0, main)
        positions.insert(0, min(dates, key=lambda each: (_is_end(sheet, each) != ends, abs(each - main))))
    if zones:
        positions.append(min(zones, key=lambda each: _zone_rank(sheet, each, main, end)))
    if end is None and not ends and _rank(sheet, main)[0] > 0 and _runs_to_midnight(sheet, main):
        ends = True
        text = "the times run up to midnight, and are taken as the ends of their intervals"
        sheet.notice(f"{text}; head the column start if they are not", None)
    if ends and contents[main] == "clock":
        _end_days_at_24(sheet, positions[0], main)
    return Timing(tuple(positions), ends, end, main, frozenset((*times, *dates, *zones)))


def _words(sheet: Sheet, position: int) -> set[str]:
    heading = sheet.headings[position]
    return vocabulary.words_of(f"{heading.name} {heading.text} {heading.unit or ''}")


def _content(sheet: Sheet, position: int) -> Content:
    """A spreadsheet's serial numbers are times only under a heading that says so."""
    content = content_of(sheet, position)
    if content == "number" and _words(sheet, position) & (_DATES | _CLOCKS):
        for spell in (serial_date, serial_clock):
            if all(map(spell, sample_of(sheet, position))):
                sheet.columns[position] = [spell(cell) or cell for cell in sheet.columns[position]]
                sheet.notice(f"column {sheet.label(position)} is read as a spreadsheet's times", None)
                return content_of(sheet, position)
    # Without its zones, a table of UTC would pass for one of local times.
    if content == "text" and sheet.headings[position].name in vocabulary.ZONES - {"zone"}:
        return "zone"
    return content


def _is_end(sheet: Sheet, position: int) -> bool:
    words = _words(sheet, position)
    return bool(words & vocabulary.ENDS) and not words & vocabulary.STARTS


def _rank(sheet: Sheet, position: int) -> tuple[int, bool]:
    """A start comes first, and `at`, the time of receipt, last. UTC is surer than a local time."""
    words = _words(sheet, position)
    role = 0 if words & vocabulary.STARTS else 2 if words & vocabulary.ENDS else 3 if "at" in words else 1
    return role, not ("utc" in words or str(sheet.columns[position][0]).endswith("Z"))


def _zone_rank(sheet: Sheet, position: int, main: int, end: int | None) -> tuple[bool, int, int]:
    """netztransparenz.de has two columns of one name, each beside its time."""
    from_end = 0 if end is None else abs(position - end)
    return _is_end(sheet, position) != _is_end(sheet, main), abs(position - main), -from_end


def _runs_to_midnight(sheet: Sheet, position: int) -> bool:
    """Whether local days begin one step after midnight and close with it."""
    texts = list(dict.fromkeys(cells := texts_of(sheet, position)))
    clocks = [clock_seconds(text) or 0 for text in texts]
    if DAY_SECONDS in clocks:
        return 0 not in clocks
    if len(texts) < 23 or not ((clock := CLOCK.search(texts[0])) and clock.end() == len(texts[0])):
        return False
    first, last = clocks[0], clock_seconds(cells[-1]) or 0
    if first:
        return first <= HOUR_SECONDS and not last and clocks[1] - 2 * first in (0, HOUR_SECONDS)
    # Newest first.
    return 0 < last <= HOUR_SECONDS and clocks[1] == DAY_SECONDS - last


def _end_days_at_24(sheet: Sheet, dates: int, clocks: int) -> None:
    """An interval that ends at 00:00 may bear the date of the day that it closes."""
    days, times = texts_of(sheet, dates), texts_of(sheet, clocks)
    seconds = list(map(clock_seconds, times))
    for row in range(1, len(times)):
        if seconds[row] == 0 and days[row] == days[row - 1] and (seconds[row - 1] or 0) > DAY_SECONDS / 2:
            sheet.columns[clocks][row] = "24:00"
