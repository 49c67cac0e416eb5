"""A series, whatever file it came from."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal


@dataclass(frozen=True)
class Series:
    name: str
    # Empty where the file names none.
    unit: str
    # By the quarter-hour's start in UTC, in order. None is a missing value.
    values: dict[datetime, Decimal | None]
    # What the file says of it, under the names in `vocabulary.LABELS`, and its column's heading as `column`.
    labels: dict[str, str] = field(default_factory=dict)
    # Among series that say the same thing, the highest counts.
    version: int | None = None


@dataclass(frozen=True)
class SeriesFile:
    file: object
    series: list[Series]
    notices: list[str]
