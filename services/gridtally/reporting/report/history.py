"""Every group's figures over time, in bounded memory: the more there are, the longer the slots."""

from datetime import datetime
from zoneinfo import ZoneInfo

from gridtally.model.arrays import Integers, widened
from gridtally.reporting.report.timeline import MAX_SLOTS, Grain

# Slots × groups. Enough for 12,000 groups in every period of a long day.
MAX_CELLS = 1_250_000


class History:
    """For each slot, sums in an array whose last axis is the groups."""

    def __init__(self) -> None:
        self.grain = Grain.PERIOD
        self.slots: dict[datetime, Integers] = {}

    def add(self, start: datetime, values: Integers, zone: ZoneInfo) -> None:
        self._sum(self.grain.floor(start, zone), values)
        most = min(MAX_SLOTS, MAX_CELLS // max(1, values.shape[-1]))
        while len(self.slots) > most and self.grain < Grain.MONTH:
            self.coarsen(Grain(self.grain + 1), zone)

    def coarsen(self, grain: Grain, zone: ZoneInfo) -> None:
        self.grain, finer, self.slots = grain, self.slots, {}
        for start, values in finer.items():
            self._sum(grain.floor(start, zone), values)

    def _sum(self, slot: datetime, values: Integers) -> None:
        held = self.slots.get(slot)
        if held is not None:
            values = widened(values, held.shape[-1]) + widened(held, values.shape[-1])
        self.slots[slot] = values
