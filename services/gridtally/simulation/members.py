"""What lies within a group: its members and their plans, pooled plants, and a battery of its own."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from gridtally.model.arrays import Integers, zeros
from gridtally.simulation import storage
from gridtally.simulation.chance import Chance
from gridtally.simulation.fleet import MIXED, POOL, Fleet

# By the group's row: each member's share of its energy.
MEMBERS: dict[int, dict[str, float]] = {
    6: {"Households": 0.4, "Trade": 0.25, "Chemicals": 0.2, "Steel": 0.15},
    7: {"Coast": 0.35, "Offshore": 0.3, "Plain": 0.2, "Hills": 0.15},
    16: {"Households": 0.45, "Factories": 0.35, "Trams": 0.2},
    21: {"Households": 0.45, "Offices": 0.3, "Smelter": 0.25},
}
# The pool's meters stand for many small plants each: their share, and a premium if not the rulebook's.
PLANTS = {"Farms": (0.4, None), "Villages": (0.35, None), "Ridges": (0.25, Decimal(32))}
# A part's own error, as a share of its energy, and how much of it is left a period later.
OWN_ERROR = 0.035
MEMORY = 0.9

# A mixed group's battery has this share of its peak as power, for so many hours.
BATTERY_POWER = 0.004
BATTERY_HOURS = 2


class Meter(NamedTuple):
    name: str
    row: int
    # Of the group's energy. A battery has none.
    share: float = 1
    member: str | None = None
    premium: Decimal | None = None


def meters_of(fleet: Fleet, row: int) -> list[Meter]:
    name = f"M-{fleet.codes[row]}"
    if row == POOL:
        return [Meter(f"{name}-{plant}", row, share, None, own) for plant, (share, own) in PLANTS.items()]
    parts = [Meter(f"{name}-{member}", row, share, member) for member, share in MEMBERS.get(row, {}).items()]
    return (parts or [Meter(name, row)]) + ([Meter(f"{name}-Battery", row, 0)] if row in MIXED else [])


def member_plans_kw(row: int, plan_kw: Integers) -> dict[str, Integers]:
    shares = MEMBERS.get(row, {})
    return {member: np.rint(plan_kw * share / 100).astype(np.int64) * 100 for member, share in shares.items()}


class Meters:
    def __init__(self, fleet: Fleet, chance: Chance) -> None:
        self.all = [meter for row in range(fleet.size) for meter in meters_of(fleet, row)]
        self.rows = np.array([meter.row for meter in self.all])
        self._shares = np.array([meter.share for meter in self.all], float)
        self._parts = np.flatnonzero((self._shares > 0) & (self._shares < 1))
        self._batteries = np.flatnonzero(self._shares == 0)
        self._firsts = np.searchsorted(self.rows, np.arange(fleet.size))
        self._noise = chance.arrays("members")
        self._errors = OWN_ERROR * self._noise.standard_normal(len(self._parts))

    def split_wh(self, metered_wh: Integers, battery_wh: Integers) -> Integers:
        """Each meter's part of its group's energy. The parts' own errors cancel within the group."""
        if not len(self._parts):
            return metered_wh
        fresh = OWN_ERROR * self._noise.standard_normal(len(self._parts))
        self._errors = MEMORY * self._errors + np.sqrt(1 - MEMORY**2) * fresh
        weights = self._shares.copy()
        weights[self._parts] *= 1 + self._errors
        weights /= np.add.reduceat(weights, self._firsts)[self.rows]
        split_wh = np.rint((metered_wh - battery_wh)[self.rows] * weights).astype(np.int64)
        split_wh[self._batteries] = battery_wh[self.rows[self._batteries]]
        split_wh[self._firsts] += metered_wh - np.add.reduceat(split_wh, self._firsts)
        return np.asarray(split_wh)


class Batteries:
    """A mixed group watches its members' meters, and covers what trading has left as far as it can."""

    def __init__(self, fleet: Fleet) -> None:
        self._rows = [row for row in MIXED if row < fleet.size]
        self._power_kw = 1000 * BATTERY_POWER * fleet.capacity_mw[self._rows]
        self._full_kwh = self._power_kw * BATTERY_HOURS
        self.stored_kwh = self._full_kwh * storage.START_LEVEL

    def cover_kw(self, short_kw: Integers) -> Integers:
        """One period's output, by group."""
        room_kw = (self._full_kwh - self.stored_kwh) / storage.PERIOD_HOURS / storage.EFFICIENCY
        most_kw = np.minimum(self._power_kw, self.stored_kwh / storage.PERIOD_HOURS)
        own_kw = np.trunc(np.clip(short_kw[self._rows], -np.minimum(self._power_kw, room_kw), most_kw))
        self.stored_kwh -= np.where(own_kw > 0, own_kw, own_kw * storage.EFFICIENCY) * storage.PERIOD_HOURS
        output_kw = zeros(len(short_kw))
        output_kw[self._rows] = own_kw
        return output_kw
