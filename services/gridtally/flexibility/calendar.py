"""Working days and holidays, and the 48 hours by which capacity is sold."""

from collections import Counter
from datetime import date, datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

from gridtally.model.periods import DAY, periods_of
from gridtally.model.rules.flexibility import FlexibilityRules

# The hours of a working day, then those of a holiday.
HOURS = 48
SATURDAY = 5


@lru_cache(maxsize=64)
def _days_off(country: str, further: tuple[str, ...], year: int) -> frozenset[date]:
    days = [date(year, 1, 1) + offset * DAY for offset in range(366)]
    if country:
        from holidays import country_holidays

        code, _, region = country.partition("-")
        # It also knows other weekends, and the Saturdays that some countries work in exchange.
        known = country_holidays(code, subdiv=region or None, years=year)
        off = [day for day in days if not known.is_working_day(day)]
    else:
        off = [day for day in days if day.weekday() >= SATURDAY]
    return frozenset([*off, *map(date.fromisoformat, further)])


def is_working(day: date, rules: FlexibilityRules) -> bool:
    return day not in _days_off(rules.holiday_country, rules.holidays, day.year)


def hour_of(start: datetime, zone: ZoneInfo, rules: FlexibilityRules) -> int:
    """Which of the 48 hours a period lies in."""
    local = start.astimezone(zone)
    return local.hour + (0 if is_working(local.date(), rules) else 24)


def is_peak(start: datetime, zone: ZoneInfo, rules: FlexibilityRules) -> bool:
    return rules.peak_from_hour <= hour_of(start, zone, rules) < rules.peak_to_hour


def periods_by_month(
    first: date, end: date, zone: ZoneInfo, rules: FlexibilityRules
) -> dict[str, Counter[int]]:
    """How many periods each of the 48 hours has, from the day `first` until the day `end`."""
    months: dict[str, Counter[int]] = {}
    for offset in range((end - first).days):
        day = first + offset * DAY
        counts = months.setdefault(f"{day:%Y-%m}", Counter())
        counts.update(hour_of(start, zone, rules) for start in periods_of(day, zone))
    return months
