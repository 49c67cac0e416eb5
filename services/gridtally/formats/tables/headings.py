"""Column headings, and which row holds them."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass

# A workbook's numbers stay as they are stored, since no number format applies to them.
Cell = str | float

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
    text = str(cell).strip().strip("\ufeff")[:200]
    # A bracket that opens the heading, or holds only a sign, is part of the name: `Volume (+) [MWh]`.
    found = [each for each in _BRACKETED.finditer(text) if each.start() and re.search(r"\w|€", each[0])]
    if unit := found[-1] if found else _TRAILING_UNIT.search(text):
        name = name_of(f"{text[: unit.start()]} {text[unit.end() :]}")
        return Heading(text, name, unit[unit.lastindex or 0].strip())
    return Heading(text, name_of(text), None)


def find_header(rows: Sequence[Sequence[Cell]], names: Collection[str]) -> tuple[int, int]:
    """How much the likeliest row looks like a header, and its index. A score of 0 means that none does.

    That is the first row with most of `names`. With no names to go by, it is the one with most words
    that has as wide a row beneath it.
    """
    best = (0, 0)
    for index, row in enumerate(rows):
        if names:
            score = len({parse_heading(cell).name for cell in row}.intersection(names))
        else:
            score = sum(isinstance(cell, str) and bool(re.match(r"[\W_]*[^\W\d_]", cell)) for cell in row)
            if index + 1 < len(rows) and len(rows[index + 1]) < score:
                continue
        if score > best[0]:
            best = (score, index)
    return best
