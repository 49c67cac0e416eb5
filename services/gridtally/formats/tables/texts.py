"""Names, keywords and whole numbers."""

import re
import unicodedata
from decimal import Decimal
from functools import cache
from typing import Any, cast

from pydantic import TypeAdapter, ValidationError

from gridtally.formats.spreadsheet import from_text
from gridtally.formats.tables.columns import Choice, Integer, Text
from gridtally.formats.tables.headings import Cell, name_of
from gridtally.formats.tables.numbers import stored_number
from gridtally.formats.tables.sheet import BLANKS, UNCALCULATED, Sheet, Unreadable, is_missing
from gridtally.formats.wording import either, quoted

_PLAIN_CELLS = re.compile(r"(?:\w[\w:-]*+\n)*+", re.ASCII)
_SPREADSHEET_ERRORS = frozenset(
    {"#N/A", "#NV", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", UNCALCULATED}
)


def plain_text(cell: Cell) -> str | None:
    if isinstance(cell, float):
        if not abs(cell) < 1e15:
            raise Unreadable(f"{cell:g} is stored as a number and has lost digits; store it as text")
        return f"{stored_number(cell):f}"
    text = cell.strip(BLANKS)
    if text in _SPREADSHEET_ERRORS:
        raise Unreadable(f"{text} is a spreadsheet's error, not a value")
    # Systems differ in how they store an accent, and one name must not become two.
    return None if is_missing(text) else unicodedata.normalize("NFC", from_text(text))


def read_texts(sheet: Sheet, column: Text) -> list[str | None]:
    position = column.positions[0]
    cells = sheet.columns[position]
    # Ids do not repeat, so a cache gains nothing on them. One look at the whole column does.
    if sheet.separator and _are_plain(cast(list[str], cells)):
        texts = cast(list[str | None], cells)
    else:
        texts = sheet.each(position, cells, plain_text)
    _check_fit(sheet, position, texts, column.fits)
    return texts


def _are_plain(cells: list[str]) -> bool:
    return _PLAIN_CELLS.fullmatch("\n".join([*cells, ""])) is not None and "\n" not in "".join(cells)


def read_choices(sheet: Sheet, column: Choice) -> list[str | None]:
    words = {name_of(word): word for word in column.words}

    def read(cell: Cell) -> str | None:
        text = plain_text(cell)
        if text is not None and name_of(text) not in words:
            raise Unreadable(f"{quoted(text)} is not {either(column.words)}")
        return text and words[name_of(text)]

    return sheet.each(column.positions[0], sheet.columns[column.positions[0]], read)


def whole_numbers(sheet: Sheet, column: Integer, numbers: list[Decimal | None]) -> list[int | None]:
    def read(number: Decimal | None) -> int | None:
        if number is not None and (number != int(number) or number.adjusted() >= 18):
            raise Unreadable(f"{quoted(number)} is not a whole number of at most 18 digits")
        return None if number is None else int(number)

    integers = sheet.each(column.positions[0], numbers, read)
    _check_fit(sheet, column.positions[0], integers, column.fits)
    return integers


@cache
def _list_of(kind: Any) -> TypeAdapter[list[Any]]:
    return TypeAdapter(list[kind | None])


def _check_fit(sheet: Sheet, position: int, values: list[Any], kind: Any) -> None:
    try:
        _list_of(kind).validate_python(list(dict.fromkeys(values)))
    except ValidationError as error:
        fault = error.errors()[0]
        causes = {
            "string_pattern_mismatch": "holds a character that this name cannot have",
            "string_too_long": f"is longer than {fault.get('ctx', {}).get('max_length')} characters",
        }
        cause = causes.get(fault["type"], fault["msg"].removeprefix("Input "))
        raise sheet.error(
            f"{quoted(fault['input'])} {cause}", values.index(fault["input"]), position
        ) from None
