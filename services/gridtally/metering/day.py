"""One delivery day's readings, and the totals that follow from them."""

from collections import defaultdict
from dataclasses import dataclass, field

from gridtally.model.arrays import Integers, zeros
from gridtally.model.errors import Refusal
from gridtally.model.messages import Flow
from gridtally.model.units import fixed

# The rows of a register. Its columns are the day's periods, and an OWNER of 0 means no reading.
ENERGY, VERSION, OWNER = range(3)
# The rows of a group's totals.
METERED, READ = range(2)


@dataclass(slots=True)
class Meter:
    # Every group that it is registered with or has reported for. An OWNER counts these from 1.
    groups: list[str] = field(default_factory=list)
    registers: dict[Flow, Integers] = field(default_factory=dict)

    def is_read(self, slot: int) -> bool:
        return any(register.item(OWNER, slot) for register in self.registers.values())


@dataclass(slots=True)
class Totals:
    by_period: Integers
    meters_expected: int = 0


@dataclass
class Changes:
    """The groups whose figures a command has touched, in order and once each."""

    expected: dict[str, None] = field(default_factory=dict)
    by_slot: dict[int, dict[str, None]] = field(default_factory=dict)
    # What each group's energy has gained, by slot and direction.
    gained_wh: defaultdict[tuple[int, Flow], dict[str, int]] = field(
        default_factory=lambda: defaultdict(dict)
    )

    def touch(self, slot: int, group: str) -> None:
        self.by_slot.setdefault(slot, {})[group] = None


@dataclass
class MeteredDay:
    periods: int
    meters: dict[str, Meter] = field(default_factory=dict)
    totals: dict[str, Totals] = field(default_factory=dict)

    def expect(self, name: str, group: str, changes: Changes) -> Meter:
        """Count a meter among those that a group's lines wait for."""
        meter = self.meters.get(name) or self.meters.setdefault(name, Meter())
        if group not in meter.groups:
            meter.groups.append(group)
            if group not in self.totals:
                self.totals[group] = Totals(zeros(2, self.periods))
            self.totals[group].meters_expected += 1
            changes.expected[group] = None
            for slot in range(self.periods if meter.registers else 0):
                if meter.is_read(slot):
                    self._add(group, READ, slot, 1, changes)
        return meter

    def is_new(self, name: str, flow: Flow, slot: int, energy_wh: int, version: int) -> bool:
        """Whether a reading replaces the one held. A repeat does not, and a stale one is refused."""
        register = self.meters[name].registers.get(flow) if name in self.meters else None
        if register is None or not register.item(OWNER, slot) or version > register.item(VERSION, slot):
            return True
        held_wh, held_version = register.item(ENERGY, slot), register.item(VERSION, slot)
        if (energy_wh, version) == (held_wh, held_version):
            return False
        held = f"version {held_version} with {fixed(held_wh, 3)} kWh"
        raise Refusal("stale_version", f"version {version} of {name} is not above {held}")

    def record(
        self, name: str, group: str, flow: Flow, slot: int, energy_wh: int, version: int, changes: Changes
    ) -> None:
        meter = self.expect(name, group, changes)
        if not meter.is_read(slot):
            for waiting in meter.groups:
                self._add(waiting, READ, slot, 1, changes)
        if flow not in meter.registers:
            meter.registers[flow] = zeros(3, self.periods)
        register, sign = meter.registers[flow], 1 if flow == "feed_in" else -1
        gained_wh = changes.gained_wh[slot, flow]
        if owner := register.item(OWNER, slot):
            loser, held_wh = meter.groups[owner - 1], register.item(ENERGY, slot)
            self._add(loser, METERED, slot, -sign * held_wh, changes)
            gained_wh[loser] = gained_wh.get(loser, 0) - held_wh
        gained_wh[group] = gained_wh.get(group, 0) + energy_wh
        self._add(group, METERED, slot, sign * energy_wh, changes)
        register[ENERGY, slot] = energy_wh
        register[VERSION, slot] = version
        register[OWNER, slot] = meter.groups.index(group) + 1

    def _add(self, group: str, row: int, slot: int, change: int, changes: Changes) -> None:
        totals = self.totals[group].by_period
        totals[row, slot] = totals.item(row, slot) + change
        changes.touch(slot, group)
