"""The groups: what they run, where, how large they are, and whom they deal with."""

from collections import Counter
from enum import IntEnum

import numpy as np

from gridtally.model.arrays import Integers
from gridtally.model.errors import InputError
from gridtally.model.groups import GroupKind, group_id
from gridtally.simulation.chance import Chance


class Technology(IntEnum):
    THERMAL = 0
    LOAD = 1
    WIND = 2
    SOLAR = 3
    STORAGE = 4


THERMAL, LOAD, WIND, SOLAR, STORAGE = Technology
AREAS = ("Amprion", "TenneT", "50Hertz", "TransnetBW")
REGIONS = ("WEST", "NORTH", "EAST", "SOUTH")
WEST, NORTH, EAST, SOUTH = range(4)

# Roughly Germany's, whatever the number of groups. For load it is the peak.
TOTAL_MW = {THERMAL: 75_000, LOAD: 68_000, WIND: 70_000, SOLAR: 115_000, STORAGE: 8_000}
KINDS: dict[Technology, GroupKind] = {LOAD: "consumption", STORAGE: "mixed"}

# The large groups, with their weight in their technology. The first five are one of each.
MAJORS = (
    (THERMAL, WEST, 38), (LOAD, WEST, 22), (WIND, NORTH, 27), (SOLAR, SOUTH, 15), (STORAGE, EAST, 33),
    (THERMAL, EAST, 27), (LOAD, NORTH, 30), (WIND, EAST, 19), (SOLAR, NORTH, 27), (STORAGE, SOUTH, 26),
    (THERMAL, NORTH, 22), (LOAD, EAST, 21), (WIND, WEST, 17), (SOLAR, EAST, 25), (STORAGE, WEST, 21),
    (THERMAL, SOUTH, 13), (LOAD, SOUTH, 13), (WIND, SOUTH, 4), (SOLAR, WEST, 23), (STORAGE, NORTH, 20),
    (WIND, NORTH, 19), (LOAD, WEST, 14), (WIND, EAST, 14), (SOLAR, SOUTH, 10),
)  # fmt: skip
# The rows of the suppliers that have a battery, and of a distribution operator's pool of small plants.
MIXED = (6, 16)
POOL = 17
MIN_GROUPS = len(Technology)
MAX_GROUPS = 12_000

# Small groups together are at most this much beside their major, since they leave most errors untraded.
SMALL_SHARE = 0.15
# No group has more clients than this among the small ones, which keeps every schedule a small message.
CLIENTS = 8


class Fleet:
    """Groups are rows. Those after the majors repeat the majors' technologies and areas in turn."""

    def __init__(self, size: int, chance: Chance) -> None:
        if not MIN_GROUPS <= size <= MAX_GROUPS:
            raise InputError(f"the number of groups must be from {MIN_GROUPS} to {MAX_GROUPS:,}, not {size}")
        self.size = size
        # The smallest market is for long runs, so its groups send as little as keeps every market going.
        self.is_sparse = size == MIN_GROUPS
        self.majors = min(size, len(MAJORS))
        rank, major = np.divmod(np.arange(size), len(MAJORS))
        self.technology, self.area, weight = np.array(MAJORS, np.int64)[major].T

        luck = np.exp(chance.arrays("sizes").standard_normal(size) * np.where(rank, 0.7, 0.1))
        weight = weight * luck * np.where(rank, SMALL_SHARE / (rank.max() + 2) / 1.28, 1)
        totals_mw = np.array([TOTAL_MW[technology] for technology in Technology])
        self.capacity_mw = weight * (totals_mw / np.bincount(self.technology, weight))[self.technology]

        self.codes = self._codes()
        self.rows = {group_id(code, AREAS[self.area[row]]): row for row, code in enumerate(self.codes)}
        self.flexible = [row for row in range(self.majors) if self.technology[row] in (THERMAL, STORAGE)]

        # Deals form a tree with row 0 at its root, so that each group needs only one of its own.
        self.partner: list[int] = ((rank - 1) // CLIENTS * len(MAJORS) + major).tolist()
        self.partner[: self.majors] = [self._wholesaler(row) for row in range(self.majors)]
        self.clients: list[list[int]] = [[] for _ in range(size)]
        for row in range(1, size):
            self.clients[self.partner[row]].append(row)

    def running(self, *technologies: Technology) -> Integers:
        return np.flatnonzero(np.isin(self.technology, technologies))

    def kind(self, row: int) -> GroupKind:
        return "mixed" if row in MIXED else KINDS.get(Technology(self.technology[row]), "generation")

    def _codes(self) -> list[str]:
        counts: Counter[str] = Counter()
        codes = []
        for row, (technology, area) in enumerate(zip(self.technology, self.area, strict=True)):
            stem = f"{'POOL' if row == POOL else Technology(technology).name}-{REGIONS[area]}"
            counts[stem] += 1
            codes.append(f"{stem}-{counts[stem]}")
        return codes

    def _wholesaler(self, row: int) -> int:
        """The thermal major of the group's own area, or else the root."""
        for other in self.flexible:
            if other != row and self.technology[other] == THERMAL and self.area[other] == self.area[row]:
                return other
        return 0
