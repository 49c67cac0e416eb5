"""The time axis of a report. Its slots are periods, or for a long span hours, days or months."""

from collections.abc import Callable, Mapping
from datetime import datetime
from enum import IntEnum
from itertools import pairwise
from typing import TypeVar
from zoneinfo import ZoneInfo

from gridtally.model.periods import PERIOD, day_start, month_of, utc_text
from gridtally.model.units import divide
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import Axis, Tick, Values

Value = TypeVar("Value")

# About one slot for each pixel of a chart.
MAX_SLOTS = 800


class Grain(IntEnum):
    PERIOD = 0
    HOUR = 1
    DAY = 2
    MONTH = 3

    def floor(self, start: datetime, zone: ZoneInfo) -> datetime:
        """The start of the slot that holds a period."""
        if self is Grain.PERIOD:
            return start
        local = start.astimezone(zone)
        if self is Grain.HOUR:
            return start - local.minute // 15 * PERIOD
        return day_start(local.date() if self is Grain.DAY else month_of(local.date()), zone)

    def label(self, local: datetime) -> str:
        if self <= Grain.HOUR:
            return period_label(local)
        return wording.day(local) if self is Grain.DAY else f"{local:%B %Y}"


def period_label(local: datetime) -> str:
    # The zone's name tells the two runs of a repeated hour apart.
    return f"{wording.day(local)}, {local:%H:%M}{f':{local:%S}' if local.second else ''} {local:%Z}"


def mean(values: list[int]) -> int:
    return divide(sum(values), len(values))


class Timeline:
    def __init__(self, starts: list[datetime], zone: ZoneInfo, finest: Grain) -> None:
        self.starts, self.zone = starts, zone
        for grain in list(Grain)[finest:]:
            self.grain = grain
            # Each slot's periods, by its start.
            self.slots: dict[datetime, list[datetime]] = {}
            for start in starts:
                self.slots.setdefault(grain.floor(start, zone), []).append(start)
            if len(self.slots) <= MAX_SLOTS:
                break

    @property
    def unit(self) -> str:
        return self.grain.name.lower()

    @property
    def is_coarse(self) -> bool:
        return self.grain > Grain.PERIOD

    def gather(self, by_period: Mapping[datetime, Value]) -> list[list[Value]]:
        """For each slot, the values of its periods."""
        return [[by_period[start] for start in slot if start in by_period] for slot in self.slots.values()]

    def series(self, by_period: Mapping[datetime, int], combine: Callable[[list[int]], int] = mean) -> Values:
        return [combine(values) if values else None for values in self.gather(by_period)]

    def axis(self) -> Axis:
        times = [start.astimezone(self.zone) for start in self.slots]
        edges = pairwise(self.slots.values())
        breaks = [slot for slot, (old, new) in enumerate(edges, 1) if new[0] - old[-1] > PERIOD]
        return {
            "labels": [self.grain.label(local) for local in times],
            "ticks": [self._tick(slot, local, slot in breaks) for slot, local in enumerate(times)],
            "breaks": breaks,
            "starts": [utc_text(start) for start in self.slots],
        }

    def _tick(self, slot: int, local: datetime, after_break: bool) -> Tick:
        if self.grain is Grain.MONTH:
            return slot, f"{local:%b %Y}", 0
        date = f"{local.day} {local:%b}"
        if self.grain is Grain.DAY:
            return slot, date, 0 if local.day == 1 or after_break else 1 if local.day in (8, 15, 22) else 2
        minutes = local.hour * 60 + local.minute
        if minutes == 0:
            return slot, date, 0
        steps = enumerate((720, 360, 180, 60, 30, 15), 1)
        rank = next(rank for rank, step in steps if minutes % step == 0)
        # A repeated hour is named only where there is room for every hour.
        return slot, f"{local:%H:%M}", max(rank, 4) if local.fold else rank
