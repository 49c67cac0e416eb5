"""Days that stay open to correction for months, and are seldom corrected. Old ones are kept packed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Generic, TypeVar

from gridtally.model.packing import Parcel, pack, unpack

Day = TypeVar("Day")

# Final schedules and most readings come within this many days.
OPEN_DAYS = 3


@dataclass
class Shelf(Generic[Day]):
    """Packing changes nothing that a service can see. `kind` is the type of a day."""

    unpacked: dict[date, Day] = field(default_factory=dict)
    packed: dict[date, Parcel] = field(default_factory=dict)

    def __contains__(self, day: date) -> bool:
        return day in self.unpacked or day in self.packed

    def __iter__(self) -> Iterator[date]:
        return iter([*self.unpacked, *self.packed])

    def __len__(self) -> int:
        return len(self.unpacked) + len(self.packed)

    def take(self, day: date, kind: type[Day]) -> Day:
        """A day to work on. It stays unpacked until `pack_old` is next called."""
        if day in self.packed:
            self.unpacked[day] = unpack(self.packed.pop(day), kind)
        return self.unpacked[day]

    def read(self, day: date, kind: type[Day]) -> Day:
        """A day to look at. Changes to it may be lost."""
        return unpack(self.packed[day], kind) if day in self.packed else self.unpacked[day]

    def old(self, today: date) -> list[date]:
        """The days that `pack_old` would pack."""
        return [day for day in self.unpacked if (today - day).days > OPEN_DAYS]

    def pack_old(self, today: date) -> None:
        for day in self.old(today):
            self.packed[day], _ = pack(self.unpacked.pop(day))

    def forget(self, day: date) -> None:
        self.unpacked.pop(day, None)
        self.packed.pop(day, None)
