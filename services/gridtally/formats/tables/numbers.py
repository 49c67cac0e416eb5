"""Numbers, in the one format that holds for a whole file."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from gridtally.formats.tables import units
from gridtally.formats.tables.columns import Number
from gridtally.formats.tables.headings import Cell
from gridtally.formats.tables.margins import take_units_from_cells
from gridtally.formats.tables.options import DecimalMark
from gridtally.formats.tables.sheet import BLANKS, Sheet, Unreadable, is_missing
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

_MAX_CHARACTERS = 40
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SPELLINGS = _FULL_WIDTH | str.maketrans("\xa0\u2009\u202f’−", "   '-")


def _pattern(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}([{thousands} '])[0-9]{{3}}(?:\1[0-9]{{3}})*)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]{{1,2}})?")


_POINT, _COMMA = _pattern(".", ","), _pattern(",", ".")
_WITH_POINT, _WITH_COMMA = str.maketrans("", "", ", '"), str.maketrans(",", ".", ". '")


def stored_number(value: float) -> Decimal:
    """A workbook's number to the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3."""
    return Decimal(f"{value:.15g}")


def _spelling(cell: Cell) -> str | Decimal | None:
    """The value if no format bears on it, else the text."""
    if isinstance(cell, float):
        if not (value := stored_number(cell)).is_finite():
            raise Unreadable(f"{quoted(cell)} is not a number")
        return value
    text = cell.strip(BLANKS)
    if is_missing(text):
        return None
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_SPELLINGS)
    # Accounting systems write a negative number as (1.50) or 1.50-.
    if text[-1] == "-" or (text[0], text[-1]) == ("(", ")"):
        text = "-" + text[:-1].removeprefix("(")
    if len(text) > _MAX_CHARACTERS or not (_POINT.fullmatch(text) or _COMMA.fullmatch(text)):
        raise Unreadable(f"{quoted(cell)} is not a number")
    return text if "." in text or "," in text else Decimal(text.translate(_WITH_POINT))


def _spellings(sheet: Sheet, position: int) -> dict[Cell, str | Decimal | None]:
    try:
        return sheet.distinct(position, sheet.columns[position], _spelling)
    except InputError:
        take_units_from_cells(sheet, position)
    return sheet.distinct(position, sheet.columns[position], _spelling)


def read_numbers(
    sheet: Sheet, columns: Sequence[Number], unit_position: int | None, given: DecimalMark | None
) -> dict[str, list[Decimal | None]]:
    positions = [column.positions[0] for column in columns]
    spellings = {each: _spellings(sheet, each) for each in positions}
    table = _WITH_POINT if _decimal_mark(sheet, spellings, given) == "point" else _WITH_COMMA
    numbers = {}
    for column, position in zip(columns, positions, strict=True):
        values = {
            cell: Decimal(each.translate(table)) if isinstance(each, str) else each
            for cell, each in spellings[position].items()
        }
        as_written = list(map(values.__getitem__, sheet.columns[position]))
        numbers[column.name] = _in_unit(sheet, column, as_written, unit_position)
    return numbers


def _decimal_mark(
    sheet: Sheet, spellings: dict[int, dict[Cell, str | Decimal | None]], given: DecimalMark | None
) -> DecimalMark:
    # The first cell that only a point explains, only a comma, or either; the last by the mark that it has.
    first: dict[str, tuple[int, Cell]] = {}
    for position, cells in spellings.items():
        for cell, text in cells.items():
            if isinstance(text, str):
                point, comma = _POINT.fullmatch(text), _COMMA.fullmatch(text)
                kind = "point" if not comma else "comma" if not point else "." if "." in text else ","
                first.setdefault(kind, (position, cell))
    found = {kind: (sheet.columns[each].index(cell), each, cell) for kind, (each, cell) in first.items()}

    if "point" in found and "comma" in found:
        earlier, later = sorted(("point", "comma"), key=lambda mark: found[mark][:2])
        (row, position, cell), (other_row, _, other) = found[later], found[earlier]
        cause = f"{quoted(cell)} has a decimal {later}, but {quoted(other)} in line {sheet.line(other_row)}"
        raise sheet.error(f"{cause} has a decimal {earlier}; a file keeps to one format", row, position)
    if not found:
        return "point"
    shown: DecimalMark | None = "comma" if "comma" in found else "point" if "point" in found else None
    if shown is None and len(found) == 1 and (custom := sheet.customs.get(next(iter(found)))):
        return given or custom
    if shown is None and sheet.separator == "," and "," not in found:
        shown = "point"
    if shown is None:
        if given is None:
            row, position, cell = min(found.values(), key=lambda each: each[:2])
            cause = f"the mark in {quoted(cell)} may set off decimals or thousands, and no other number tells"
            raise sheet.error(f"{cause}; give --decimal point or --decimal comma", row, position)
        return given
    if given not in (None, shown):
        sheet.notice(f"this file has a decimal {shown}, so --decimal {given} is not applied to it", None)
    return shown


def _in_unit(
    sheet: Sheet, column: Number, values: list[Decimal | None], unit_position: int | None
) -> list[Decimal | None]:
    if column.unit is None:
        return values
    position = column.positions[0]
    heading = sheet.headings[position]
    named = [
        unit for unit in (heading.name if units.is_quantity(heading.name) else None, heading.unit) if unit
    ]
    if not units.is_quantity(column.unit):
        named, unit_position = named or [column.unit], None
    if unit_position is None:
        try:
            factors = [_factor(column, named, "")] * len(values)
        except Unreadable as error:
            raise sheet.error(str(error), None, position) from None
    else:
        # A row without a value needs no unit.
        cells = zip(sheet.columns[unit_position], values, strict=True)
        given = [None if value is None else str(cell).strip(BLANKS) for cell, value in cells]
        factors = sheet.each(unit_position, given, partial(_factor, column, named))
    if set(factors) <= {1}:
        return values
    return [value and units.times(value, each) for value, each in zip(values, factors, strict=True)]


def _factor(column: Number, named: list[str], in_row: str | None) -> Decimal:
    if in_row is None or column.unit is None:
        return Decimal(1)
    given = named if is_missing(in_row) else [*named, in_row]
    factors = {units.factor(unit, column.unit, column.interval) for unit in given}
    if not factors:
        raise Unreadable(f"no unit is given; name it in the header, as [{column.unit}], or in a column unit")
    if len(factors) > 1:
        raise Unreadable(f"the unit is given both as {quoted(given[0])} and as {quoted(given[-1])}")
    return factors.pop()
