"""Brings tables of other shapes into one: a row for each time, and a cell for each end of its interval."""

import re

from gridtally.formats.series.cells import CLOCK, content_of, sample_of, texts_of
from gridtally.formats.tables import Heading, Sheet
from gridtally.formats.tables.headings import Cell, is_dated, parse_heading
from gridtally.formats.tables.units import is_unit

_DASH = re.compile(r"\s+(?:-|–|~|bis|to)\s+|(?<=^\d\d:\d\d)[-–~](?=\d\d:\d\d$)|(?<=Z)/(?=\d)")
_LEAST_CLOCKS = 23


def split_ranges(sheet: Sheet) -> None:
    """`00:00 - 00:15` becomes a start and an end."""
    for position, heading in enumerate(list(sheet.headings)):
        first = next(iter(sample_of(sheet, position)), "")[:200]
        if len(ends := _DASH.split(first)) == 2 and all(is_dated(each) or CLOCK.match(each) for each in ends):
            pairs = [[*_DASH.split(text[:200], 1), ""] for text in texts_of(sheet, position)]
            sheet.headings[position] = Heading(heading.text, "start", heading.unit)
            sheet.columns[position] = [pair[0] for pair in pairs]
            sheet.headings.append(Heading(heading.text, "end", heading.unit))
            sheet.columns.append([pair[1] for pair in pairs])


def unfold_days(sheet: Sheet) -> None:
    """A row for each day, with a column for each time of day, becomes a row for each time."""
    clocks = [index for index, heading in enumerate(sheet.headings) if CLOCK.match(heading.text)]
    others = [index for index in range(len(sheet.headings)) if index not in clocks]
    if len(clocks) < _LEAST_CLOCKS or not any(content_of(sheet, each) == "date" for each in others):
        return
    units = {sheet.headings[index].unit for index in clocks}
    unit = units.pop() if len(units) == 1 else None
    times: list[Cell] = [re.sub(r"\s*[\[(].*", "", sheet.headings[index].text) for index in clocks]
    if str(times[-1]).startswith(("00:00", "0:00")):
        times[-1] = "24:00"
    rows = range(len(sheet.lines))
    sheet.columns = [
        *([cell for cell in sheet.columns[index] for _ in clocks] for index in others),
        times * len(rows),
        [sheet.columns[index][row] for row in rows for index in clocks],
    ]
    sheet.lines = [line for line in sheet.lines for _ in clocks]
    value = Heading("value", "value", unit if unit and is_unit(unit) else None)
    sheet.headings = [*(sheet.headings[index] for index in others), parse_heading("time"), value]
