"""Quarter-hours, named by their UTC start, and the local delivery days that they make up."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, AwareDatetime, Field

PERIOD = timedelta(minutes=15)
PERIOD_SECONDS = 900
DAY = timedelta(days=1)

# Since 1980 every zone's offset is a whole number of quarter-hours. The upper bound leaves room for the
# gates and invoice runs that follow a time, so that date arithmetic cannot overflow.
EARLIEST = datetime(1980, 1, 1, tzinfo=UTC)
LATEST = datetime(2200, 1, 1, tzinfo=UTC)


def _in_utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC)


Instant = Annotated[AwareDatetime, AfterValidator(_in_utc)]
GivenInstant = Annotated[AwareDatetime, Field(ge=EARLIEST, lt=LATEST), AfterValidator(_in_utc)]
GivenDay = Annotated[date, Field(ge=EARLIEST.date(), lt=LATEST.date())]


def is_period_start(moment: datetime) -> bool:
    return not (moment.minute % 15 or moment.second or moment.microsecond)


def period_of(moment: datetime) -> datetime:
    """The start of the period that holds a time."""
    return moment - (moment - EARLIEST) % PERIOD


def period_number(moment: datetime) -> int:
    """The period that holds a time, counted from the earliest."""
    return (moment - EARLIEST) // PERIOD


def utc_text(moment: datetime) -> str:
    """Write a time as `2026-06-15T10:00:00Z`, with a fraction only where it has one."""
    return moment.astimezone(UTC).isoformat().replace("+00:00", "Z")


def month_of(day: date, later: int = 0) -> date:
    """The first day of the month that holds `day`, or of one so many months later."""
    year, month = divmod(day.year * 12 + day.month - 1 + later, 12)
    return date(year, month + 1, 1)


@lru_cache(maxsize=4096)
def local_time(day: date, clock: time, zone: ZoneInfo) -> datetime:
    """When the local clock shows `clock` on `day`, in UTC. A repeated time is its first occurrence."""
    return datetime.combine(day, clock, zone).astimezone(UTC)


def day_start(day: date, zone: ZoneInfo) -> datetime:
    return local_time(day, time(), zone)


def day_of(moment: datetime, zone: ZoneInfo) -> date:
    return moment.astimezone(zone).date()


def period_count(day: date, zone: ZoneInfo) -> int:
    """96, or 92 and 100 on the days when clocks change by an hour."""
    return (day_start(day + DAY, zone) - day_start(day, zone)) // PERIOD


def periods_of(day: date, zone: ZoneInfo) -> Iterator[datetime]:
    first = day_start(day, zone)
    return (first + slot * PERIOD for slot in range(period_count(day, zone)))


def locate(start: datetime, zone: ZoneInfo) -> tuple[date, int]:
    """A period's delivery day, and its slot in that day, counted from 0."""
    day = day_of(start, zone)
    return day, (start - day_start(day, zone)) // PERIOD
