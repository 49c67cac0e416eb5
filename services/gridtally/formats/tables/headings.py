"""Column headings, and which row holds them."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass

# A workbook's numbers stay as they are stored, since no number format applies to them.
Cell = str | float

_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_DATE = re.compile(
    r"(?:\d{4}[-/.年]\d\d?[-/.月]\d\d?|\d\d?([-/.])\d\d?\1\d\d(?:\d\d)?|20\d{6}(?=T)"
    r"|[^\W\d]{3,9}\.?\s\d\d?,?\s\d{4}|\d\d?\.?[\s-][^\W\d]{3,9}\.?[\s-]\d{4})(?:[T日]|,?\s|$)[^;\t]*"
)
# Above any count of words, so that a row which stands over dates comes first.
_OVER_DATES = 10_000
_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")
_TRAILING_UNIT = re.compile(r"(?:[ _]in)?[ _]((?:[a-z€$£]{1,4}/)?[kmg]?wh?|utc)$", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """`Offered Capacity [MW]` has the name `offered_capacity` and the unit `MW`."""

    text: str
    name: str
    unit: str | None


def name_of(text: str) -> str:
    return "_".join(re.findall(r"[^\s_\-\ufeff\u200b]+", unicodedata.normalize("NFKC", text).casefold()))


def parse_heading(cell: Cell) -> Heading:
    text = str(cell).strip().strip("\ufeff")[:200].translate(_BRACKETS)
    # A bracket that opens the heading, or holds only a sign, is part of the name: `Volume (+) [MWh]`.
    found = [each for each in _BRACKETED.finditer(text) if each.start() and re.search(r"\w|€", each[0])]
    if unit := found[-1] if found else _TRAILING_UNIT.search(text):
        name = name_of(f"{text[: unit.start()]} {text[unit.end() :]}")
        return Heading(text, name, unit[unit.lastindex or 0].strip())
    return Heading(text, name_of(text), None)


def is_dated(cell: Cell) -> bool:
    """Whether a cell begins with something shaped like a date."""
    return isinstance(cell, str) and _DATE.fullmatch(cell.strip()[:200]) is not None


def _over_dates(rows: Sequence[Sequence[Cell]], index: int) -> int:
    """A score for a row that has no date and stands right above one that has, or above a row of units."""
    filled = sum(bool(str(cell).strip()) for cell in rows[index])
    if len(rows[index]) < 2 or any(map(is_dated, rows[index])):
        return 0
    for distance, row in enumerate(rows[index + 1 : index + 3]):
        if len(row) > 1 and any(map(is_dated, row)):
            return (
                _OVER_DATES
                + 4 * filled
                + 2 * is_dated(row[0])
                + (not distance and not _has_units(rows[index]))
            )
    return 0


def _has_units(row: Sequence[Cell]) -> bool:
    return all(
        re.fullmatch(r"(?i)[\W_]*(?:\w{0,3}/?[kmg]?wh?|eur|utc|[dmythjs.: /-]*)\W*", str(cell)[:40])
        for cell in row
    )


def find_header(rows: Sequence[Sequence[Cell]], names: Collection[str]) -> tuple[int, int]:
    """How much the likeliest row looks like a header, and its index. A score of 0 means that none does.

    That is the first row with most of `names`. With no names to go by, it is the fullest one above a
    date, or else the one with most words that has as wide a row beneath it.
    """
    best = (0, 0)
    for index, row in enumerate(rows):
        if names:
            score = len({parse_heading(cell).name for cell in row}.intersection(names))
        elif not (score := _over_dates(rows, index)):
            score = sum(isinstance(cell, str) and bool(re.match(r"[\W_]*[^\W\d_]", cell)) for cell in row)
            if index + 1 < len(rows) and len(rows[index + 1]) < score:
                continue
        if score > best[0]:
            best = (score, index)
    return best
