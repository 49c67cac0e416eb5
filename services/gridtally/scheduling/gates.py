"""What a new version of a schedule may change, and when."""

from datetime import date, datetime

from gridtally.model.errors import Refusal
from gridtally.model.groups import EXCHANGE, area_of
from gridtally.model.periods import DAY, PERIOD, day_start, local_time, period_count, utc_text
from gridtally.model.rulebook import Rulebook
from gridtally.model.rules.base import minutes
from gridtally.scheduling.plan import Plan, changes, split_name


def gate(start: datetime, rules: Rulebook) -> datetime:
    return start - minutes(rules.scheduling.gate_minutes)


def day_ahead_deadline(day: date, rules: Rulebook) -> datetime:
    return local_time(day - DAY, rules.scheduling.day_ahead_deadline, rules.zone)


def final_deadline(day: date, rules: Rulebook) -> datetime:
    return local_time(day + DAY, rules.scheduling.final_deadline, rules.zone)


def closed_slots(day: date, now: datetime, rules: Rulebook) -> int:
    """How many of the day's periods have passed their gate."""
    since_first_gate = now - gate(day_start(day, rules.zone), rules)
    return max(0, min(since_first_gate // PERIOD + 1, period_count(day, rules.zone)))


def check_changes(group: str, day: date, old: Plan, new: Plan, now: datetime, rules: Rulebook) -> None:
    """Refuse what the gates forbid, up to the final deadline."""
    is_final_schedule = now >= day_start(day + DAY, rules.zone)
    closed = closed_slots(day, now, rules)
    for name, slot in changes(old, new, period_count(day, rules.zone)):
        if is_final_schedule:
            if crosses_areas(group, name):
                raise Refusal("gate_closed", f"{name} crosses control areas, and the day is over", "A57")
        elif slot < closed:
            start = day_start(day, rules.zone) + slot * PERIOD
            closure = utc_text(gate(start, rules))
            raise Refusal("gate_closed", f"{name} at {utc_text(start)} closed at {closure}", "A57")


def crosses_areas(group: str, name: str) -> bool:
    _, counterparty = split_name(name)
    return counterparty is not None and counterparty != EXCHANGE and area_of(counterparty) != area_of(group)
