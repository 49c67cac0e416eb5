"""How a reader declares the columns that it wants."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any


@dataclass(frozen=True)
class Column:
    name: str
    # An optional column may be absent, and its cells may be missing.
    optional: bool = False
    # Positions, from 0, in place of a search by name. A time may take several: date, clock and zone.
    positions: tuple[int, ...] = ()


@dataclass(frozen=True)
class Text(Column):
    # A pydantic type that every value must fit.
    fits: Any = str


@dataclass(frozen=True)
class Choice(Column):
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Number(Column):
    # Values are converted to this: MW, kWh, /MWh for a price, and their kin. None leaves them as they are.
    unit: str | None = None
    # Each row's length, where power may stand for energy and energy for power.
    interval: timedelta | None = None


@dataclass(frozen=True)
class Integer(Number):
    fits: Any = int


@dataclass(frozen=True)
class Time(Column):
    # The columns that tell one series from another, if the order of rows may settle the repeated hour.
    series: tuple[str, ...] | None = None
    # Whether a series has each time once. Such a series may also pad the missing hour with zeros.
    regular: bool = False
    # Each row's length, where a column `end` may stand in. The values are starts all the same.
    interval: timedelta | None = None
    # Whether `positions` hold the end of the interval.
    ends: bool = False
