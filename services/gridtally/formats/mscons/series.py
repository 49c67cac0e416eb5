"""A meter file as it was read."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Literal

from gridtally.model.messages import Flow

Quality = Literal["measured", "substituted", "provisional"]

LOAD_PROFILE = re.compile(r"\b1-[0-9]{1,3}:([12])\.29\.0")
OBIS_DIRECTIONS: dict[str, Flow] = {"1": "withdrawal", "2": "feed_in"}
_FIRM = 10**9


@dataclass(frozen=True)
class MeterSeries:
    """One register of one location. The lists are equally long: quarter-hours in UTC, in order."""

    location: str
    register: str
    # kWh, unless the file names another: MWh, kW, kvarh, or a code of its own.
    unit: str
    # The balancing group, where the file names one.
    group: str | None
    # When the message was made, and when its values were, if it tells the two apart.
    created: datetime
    issued: datetime
    line: int
    starts: list[datetime]
    values: list[Decimal]
    qualities: list[Quality]

    @property
    def direction(self) -> Flow | None:
        """None for a register that is no load profile of active energy."""
        found = LOAD_PROFILE.fullmatch(self.register)
        return OBIS_DIRECTIONS[found[1]] if found else None

    def versions(self) -> list[int]:
        """MSCONS numbers no versions. A later value outranks an earlier, and any other a provisional one."""
        ages = (min(max(int((self.issued - start).total_seconds()), 0), _FIRM - 1) for start in self.starts)
        return [
            age if quality == "provisional" else _FIRM + age
            for age, quality in zip(ages, self.qualities, strict=True)
        ]


@dataclass(frozen=True)
class MeterFile:
    file: str
    # As the messages give them, so a series may come in pieces, and again with corrections.
    parts: list[MeterSeries]
    # What only a lenient reading lets through, each with its place. These are among the notices too.
    faults: list[str]
    notices: list[str]

    @cached_property
    def series(self) -> list[MeterSeries]:
        """One for each location, register and unit, with the value that stands for each quarter-hour."""
        pieces: dict[tuple[str, str, str], list[MeterSeries]] = {}
        for part in self.parts:
            pieces.setdefault((part.location, part.register, part.unit), []).append(part)
        return [parts[0] if len(parts) == 1 else _joined(parts) for parts in pieces.values()]


def _joined(parts: list[MeterSeries]) -> MeterSeries:
    standing: dict[datetime, tuple[int, Decimal, Quality]] = {}
    for part in parts:
        rows = zip(part.versions(), part.values, part.qualities, strict=True)
        for start, row in zip(part.starts, rows, strict=True):
            if start not in standing or row[0] >= standing[start][0]:
                standing[start] = row
    starts = sorted(standing)
    return replace(
        max(reversed(parts), key=lambda part: part.issued),
        starts=starts,
        values=[standing[start][1] for start in starts],
        qualities=[standing[start][2] for start in starts],
    )
