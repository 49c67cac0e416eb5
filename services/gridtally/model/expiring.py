"""A table whose entries are forgotten by the day, so that memory does not grow with the log."""

from dataclasses import dataclass, field
from datetime import date
from typing import Generic, TypeVar

Value = TypeVar("Value")


@dataclass
class Expiring(Generic[Value]):
    entries: dict[str, Value] = field(default_factory=dict)
    keys_by_day: dict[date, list[str]] = field(default_factory=dict)

    def put(self, key: str, value: Value, day: date) -> None:
        self.entries[key] = value
        self.keys_by_day.setdefault(day, []).append(key)

    def forget_before(self, limit: date) -> None:
        for day in [day for day in self.keys_by_day if day < limit]:
            for key in self.keys_by_day.pop(day):
                del self.entries[key]


def owned_key(group: str, name: str) -> str:
    """One key for a group's own id of something. Neither part can hold a line break."""
    return f"{group}\n{name}"
