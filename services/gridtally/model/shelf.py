"""Days that stay open to correction for months, and are seldom corrected. Old ones are kept packed."""

import base64
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

Day = TypeVar("Day")

# Final schedules and most readings come within this many days.
OPEN_DAYS = 3

# Turns a dataclass of state into JSON and back, here and in snapshots.
adapter_of: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)


@dataclass
class Shelf(Generic[Day]):
    """Packing changes nothing that a service can see. `kind` is the type of a day."""

    unpacked: dict[date, Day] = field(default_factory=dict)
    packed: dict[date, str] = field(default_factory=dict)

    def __contains__(self, day: date) -> bool:
        return day in self.unpacked or day in self.packed

    def __len__(self) -> int:
        return len(self.unpacked) + len(self.packed)

    def take(self, day: date, kind: type[Day]) -> Day:
        """A day to work on. It stays unpacked until `pack_old` is next called."""
        if day in self.packed:
            self.unpacked[day] = _unpack(self.packed.pop(day), kind)
        return self.unpacked[day]

    def read_all(self, kind: type[Day]) -> Iterator[Day]:
        """Every day, one at a time and in no set order. Changes to them may be lost."""
        yield from self.unpacked.values()
        yield from (_unpack(packed, kind) for packed in self.packed.values())

    def pack_old(self, today: date) -> None:
        for day in [day for day in self.unpacked if (today - day).days > OPEN_DAYS]:
            held = self.unpacked.pop(day)
            self.packed[day] = base64.b64encode(
                zlib.compress(adapter_of(type(held)).dump_json(held), 1)
            ).decode()

    def forget(self, day: date) -> None:
        self.unpacked.pop(day, None)
        self.packed.pop(day, None)


def _unpack(packed: str, kind: type[Day]) -> Day:
    day: Day = adapter_of(kind).validate_json(zlib.decompress(base64.b64decode(packed)))
    return day
