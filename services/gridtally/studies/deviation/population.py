"""Buyers, in classes by how far they miss their contracts."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

from gridtally.formats.tables import Integer, Number, ReadOptions, read_table
from gridtally.model.errors import InputError

MAX_BUYERS = 20_000
MAX_MWH = 10**9
COLUMNS = (Number("from_percent"), Number("to_percent"), Integer("buyers"), Number("mwh", unit="MWh"))


@dataclass(frozen=True)
class BuyerClass:
    """Equally large buyers, whose deviations are uniform between the bounds, and as often up as down."""

    from_percent: Decimal
    to_percent: Decimal
    buyers: int
    mwh: Decimal


def read_population(path: Path, options: ReadOptions) -> list[BuyerClass]:
    table = read_table(path, COLUMNS, ZoneInfo("UTC"), options)
    classes = [BuyerClass(*row) for row in zip(*(table.values[each.name] for each in COLUMNS), strict=True)]
    if not classes:
        raise InputError("the table has no buyers", path)
    for row, each in enumerate(classes):
        if not 0 <= each.from_percent <= 100:
            raise table.error("a deviation is given by its size, from 0 to 100", row, "from_percent")
        if not each.from_percent <= each.to_percent <= 100:
            raise table.error("this must lie between from_percent and 100", row, "to_percent")
        if each.buyers < 1:
            raise table.error("a class needs a buyer", row, "buyers")
        if not 0 < each.mwh <= MAX_MWH:
            raise table.error(f"this must be above 0, and at most {MAX_MWH:,}", row, "mwh")
    if sum(each.buyers for each in classes) > MAX_BUYERS:
        raise InputError(f"a study takes at most {MAX_BUYERS:,} buyers", path)
    return classes
