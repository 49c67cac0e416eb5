"""Local times in the hour that comes twice, and in the one that never comes."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, tzinfo

_MOMENT = timedelta(microseconds=1)


def instants(clock: datetime, zone: tzinfo) -> tuple[datetime, ...]:
    """When a zone's clocks show this time, in rising order: never, once or twice."""
    first = clock.replace(tzinfo=zone).astimezone(UTC)
    second = clock.replace(tzinfo=zone, fold=1).astimezone(UTC)
    return (first,) if first == second else (first, second) if first < second else ()


def ending_instants(clock: datetime, zone: tzinfo) -> tuple[datetime, ...]:
    """An interval that ends as the clocks change is stamped with the old time by some, the new by others."""
    by_old_clock = (moment + _MOMENT for moment in instants(clock - _MOMENT, zone))
    return tuple(sorted({*instants(clock, zone), *by_old_clock}))


def settle_by_order(choices: Sequence[tuple[datetime, ...]], strictly: bool) -> list[datetime] | None:
    """The one choice for each row that puts a series in order, oldest or newest first, if there is one."""
    for direction in (1, -1):
        rows = choices[::direction]
        earliest = _walk(rows, strictly, rising=True)
        if earliest is not None:
            # Every orderly choice lies between these two.
            latest = _walk(rows[::-1], strictly, rising=False) or []
            return earliest[::direction] if earliest == latest[::-1] else None
    return None


def _walk(choices: Sequence[tuple[datetime, ...]], strictly: bool, rising: bool) -> list[datetime] | None:
    """Take the nearest instant in each row that does not turn back."""
    path: list[datetime] = []
    for options in choices:
        for option in options if rising else options[::-1]:
            if not path or (not strictly if option == path[-1] else (option > path[-1]) == rising):
                path.append(option)
                break
        else:
            return None
    return path
