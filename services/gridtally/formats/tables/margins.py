"""What people add around a table's figures: a row of units, rows of totals, a unit beside each number."""

import re
from dataclasses import replace

from gridtally.formats.tables import units
from gridtally.formats.tables.headings import Cell, is_dated, name_of
from gridtally.formats.tables.sheet import BLANKS, Sheet, is_missing
from gridtally.formats.tables.zones import zone_named
from gridtally.formats.wording import quoted

_TOTAL = re.compile(
    r"(?:grand |sub)?totals?|sum|(?:gesamt|tages|monats)?summe|gesamt|average|mean|mittelwert|durchschnitt"
    r"|min(?:imum)?|max(?:imum)?|合计|总计|平均值?",
    re.IGNORECASE,
)
_TIME_PATTERN = re.compile(r"(?:yy|jj|mm|dd|tt|hh|ss|[-./: ])+", re.IGNORECASE)
_WITH_UNIT = re.compile(r"([+-]?)\s*([€$£¥]?)\s*([+\-−]?[\d.,][\d.,'’\s]*+)(\D*)")


def trim_margins(sheet: Sheet) -> Sheet:
    _take_units_row(sheet)
    while _ends_in_totals(sheet):
        sheet.notice("this row of totals is skipped", -1)
        _drop(sheet, -1)
    return sheet


def _texts(sheet: Sheet, row: int) -> list[str]:
    return [str(column[row]).strip(BLANKS) for column in sheet.columns]


def _drop(sheet: Sheet, row: int) -> None:
    del sheet.lines[row]
    for cells in sheet.columns:
        del cells[row]


def _take_units_row(sheet: Sheet) -> None:
    if len(sheet.lines) < 2:
        return
    labels = {index: text.strip("[]() ") for index, text in enumerate(_texts(sheet, 0))}
    labels = {
        index: text
        for index, text in labels.items()
        if not (is_missing(text) or _TIME_PATTERN.fullmatch(text))
    }
    below = _texts(sheet, 1)
    # A name that reads like a unit has other names beneath it, not figures.
    if any(map(str.isdigit, "".join(below))) and all(
        (units.is_unit(text) or (text[0].isalpha() and zone_named(text)))
        and (is_missing(below[index]) or not below[index].isalpha())
        for index, text in labels.items()
    ):
        for index, text in labels.items():
            _name_unit(sheet, index, text, 0)
        sheet.notice("this is taken as a row of units", 0)
        _drop(sheet, 0)


def _ends_in_totals(sheet: Sheet) -> bool:
    """A group may be called Total. Its row has a time, as the table's first row does."""
    if len(sheet.lines) < 2:
        return False
    last = _texts(sheet, -1)
    words = [text.rstrip(":： ") for text in last if any(map(str.isalpha, text)) and not is_missing(text)]
    words = [word for word in words if not units.is_unit(word)]
    if len(words) != 1 or not _TOTAL.fullmatch(words[0]):
        return False
    return any(map(is_dated, _texts(sheet, 0))) and not any(map(is_dated, last))


def _name_unit(sheet: Sheet, position: int, unit: str, row: int) -> None:
    heading = sheet.headings[position]
    own = heading.name if units.is_quantity(heading.name) else heading.unit
    if own is None or not units.is_unit(own):
        sheet.headings[position] = replace(heading, unit=unit)
    elif name_of(own) != name_of(unit) and not units.is_same_price_unit(own, unit):
        raise sheet.error(f"the unit is given both as {quoted(own)} and as {quoted(unit)}", row, position)


def take_units_from_cells(sheet: Sheet, position: int) -> None:
    """Move the one unit that is typed beside a column's numbers into its heading."""
    cells = sheet.columns[position]
    bare: dict[Cell, Cell] = {}
    for cell in dict.fromkeys(cells):
        parts = _WITH_UNIT.fullmatch(cell.strip(BLANKS)[:100]) if isinstance(cell, str) else None
        if parts and units.is_unit(unit := parts[2] + parts[4].strip()):
            if not bare or unit != sheet.headings[position].unit:
                _name_unit(sheet, position, unit, cells.index(cell))
            bare[cell] = parts[1] + parts[3]
    sheet.columns[position] = [bare.get(cell, cell) for cell in cells]
