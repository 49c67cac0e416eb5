"""What a column holds, as far as its first cells show."""

import re
from collections import Counter
from itertools import islice
from typing import Literal

from gridtally.formats.tables import Sheet
from gridtally.formats.tables.headings import is_dated
from gridtally.formats.tables.sheet import BLANKS, is_missing
from gridtally.formats.tables.zones import zone_named

Content = Literal["nothing", "stamp", "date", "clock", "zone", "number", "text"]

CLOCK = re.compile(r"(\d\d?)[AB]?:(\d\d)(?::(\d\d))?(?:[.,]\d+)?(?:\s?([AP])\.?M)?", re.IGNORECASE)
_NUMBER = re.compile(r"[(+\-−€$£¥\s]*[\d.,][\d.,'’\s]*+(?:e[+-]?\d+)?[)-]?(?:[^\d:]{0,8})", re.IGNORECASE)
_SAMPLE = 60


def texts_of(sheet: Sheet, position: int) -> list[str]:
    cells = sheet.columns[position]
    texts = {cell: str(cell).strip(BLANKS) for cell in set(cells)}
    return list(map(texts.__getitem__, cells))


def sample_of(sheet: Sheet, position: int) -> list[str]:
    texts = (str(cell).strip(BLANKS) for cell in sheet.columns[position])
    return list(islice((text for text in texts if not is_missing(text)), _SAMPLE))


def content_of(sheet: Sheet, position: int) -> Content:
    """By majority, so that one bad cell is reported where it stands and does not hide its column."""
    counts = Counter(map(_content, sample_of(sheet, position)))
    # Spreadsheets write midnight as a date alone.
    if counts["stamp"]:
        counts["stamp"] += counts.pop("date", 0)
    return max(counts, key=lambda each: (counts[each], each != "text"), default="nothing")


def _content(text: str) -> Content:
    text = text[:200]
    if is_dated(text):
        return "stamp" if ":" in text or re.search(r"T\d", text) else "date"
    if CLOCK.match(text):
        return "clock"
    if zone_named(text) and not text[1:].isdigit():
        return "zone"
    return "number" if _NUMBER.fullmatch(text) else "text"


def clock_seconds(text: str) -> int | None:
    """The time of day in a cell, in seconds from midnight."""
    if not (parts := CLOCK.search(text[:200])):
        return None
    hour = int(parts[1]) % 12 + 12 * (parts[4].upper() == "P") if parts[4] else int(parts[1])
    return hour * 3600 + int(parts[2]) * 60 + int(parts[3] or 0)
