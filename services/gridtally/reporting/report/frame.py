"""What all sections share: the market's rules and groups, and the span of time to show."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from gridtally.model.directory import FIRST_DAY, Directory
from gridtally.model.groups import split_group
from gridtally.model.messages import RegistryEvent
from gridtally.model.periods import day_of, periods_of
from gridtally.reporting.report.timeline import Grain, Timeline, period_label

MARGIN = timedelta(hours=1)


@dataclass
class Frame:
    directory: Directory = field(default_factory=Directory)
    # The periods that a section has figures for, and those among them with a figure that is not zero.
    known: set[datetime] = field(default_factory=set)
    eventful: set[datetime] = field(default_factory=set)

    def register(self, event: RegistryEvent) -> None:
        self.directory.apply(event)

    def include(self, start: datetime, eventful: object = True) -> None:
        self.known.add(start)
        if eventful:
            self.eventful.add(start)

    @property
    def currency(self) -> str:
        return self.directory.rules_on(FIRST_DAY).market.currency

    @property
    def days(self) -> list[date]:
        zone = self.directory.zone
        return sorted({day_of(start, zone) for start in self.known})

    @property
    def presets(self) -> list[str]:
        return list(dict.fromkeys(self.directory.rules_on(day).preset for day in self.days or [FIRST_DAY]))

    def timeline(self, finest: Grain = Grain.PERIOD) -> Timeline:
        """The days' periods, less those at either end in which nothing happened."""
        zone, shown = self.directory.zone, self.eventful or self.known
        if not shown:
            return Timeline([], zone, finest)
        first, last = min(shown) - MARGIN, min(max(shown) + MARGIN, max(self.known))
        starts = [start for day in self.days for start in periods_of(day, zone) if first <= start <= last]
        return Timeline(starts, zone, finest)

    def local(self, moment: datetime) -> str:
        return period_label(moment.astimezone(self.directory.zone))

    def group_name(self, group: str) -> str:
        """The code alone, unless it is registered in several areas."""
        code, area = split_group(group)
        return code if len(self.directory.codes.get(code, ())) == 1 else f"{code} ({area})"
