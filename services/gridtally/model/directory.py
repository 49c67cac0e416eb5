"""What every service knows from the registry: the rules, the open days and the groups."""

from dataclasses import dataclass, field
from datetime import date, datetime
from zoneinfo import ZoneInfo

from gridtally.model.errors import Refusal
from gridtally.model.groups import group_id, split_group
from gridtally.model.messages import DaysOpened, GroupRegistered, RegistryEvent, RulesSet
from gridtally.model.periods import EARLIEST, day_of, is_period_start, month_of, utc_text
from gridtally.model.rulebook import Rulebook

FIRST_DAY = EARLIEST.date()


@dataclass
class Directory:
    # Each rulebook by the day from which it holds, the latest first.
    rulebooks: dict[date, Rulebook] = field(default_factory=lambda: {FIRST_DAY: Rulebook()})
    # Ranges of open days, the last day by the first.
    open_days: dict[date, date] = field(default_factory=dict)
    # Each code's groups, by area.
    codes: dict[str, dict[str, str]] = field(default_factory=dict)

    def apply(self, event: RegistryEvent) -> None:
        match event:
            case RulesSet():
                rulebooks = self.rulebooks | {event.first_day: event.rules}
                self.rulebooks = {day: rulebooks[day] for day in sorted(rulebooks, reverse=True)}
            case DaysOpened():
                self.open_days[event.first_day] = event.last_day or date.max
            case GroupRegistered():
                code, area = split_group(event.group)
                self.codes.setdefault(code, {})[area] = group_id(code, area)

    @property
    def zone(self) -> ZoneInfo:
        return self.rulebooks[FIRST_DAY].zone

    def rules_on(self, day: date) -> Rulebook:
        for first_day, rules in self.rulebooks.items():
            if first_day <= day:
                return rules
        return self.rulebooks[FIRST_DAY]

    def rules_at(self, moment: datetime) -> Rulebook:
        return self.rules_on(day_of(moment, self.zone))

    def closing_time(self, day: date) -> datetime:
        """When the day's month gets its last invoice run. A month keeps the rules of its first day."""
        month = month_of(day)
        return self.rules_on(month).closing_time(month)

    def billing_day(self, start: datetime, now: datetime) -> date:
        """A day of the month that invoices money for `start`: its own, or today if that one is closed."""
        day = day_of(start, self.zone)
        return day if now < self.closing_time(day) else day_of(now, self.zone)

    def is_open(self, day: date) -> bool:
        return any(first <= day <= last for first, last in self.open_days.items())

    def require_open(self, day: date, code: str | None = None) -> None:
        if not self.is_open(day):
            raise Refusal("gate_closed", f"the market does not run on {day}", code)

    def groups(self) -> list[str]:
        return [group for areas in self.codes.values() for group in areas.values()]

    def resolve(self, code: str, area: str | None, reason_code: str | None = None) -> str:
        """The group that a sender means. The area may be left out where the code has only one."""
        areas = self.codes.get(code)
        if areas is None:
            raise Refusal("unknown_group", f"{code} is not registered", reason_code)
        if area is None and len(areas) == 1:
            return next(iter(areas.values()))
        if area is None:
            raise Refusal("unknown_group", f"{code} is in {' and '.join(areas)}: name the area", reason_code)
        if area not in areas:
            raise Refusal("unknown_group", f"{code} is not registered in {area}", reason_code)
        return areas[area]


def require_period_start(start: datetime, code: str | None = None) -> None:
    if not is_period_start(start):
        raise Refusal("bad_period", f"{utc_text(start)} is not the start of a quarter-hour", code)
