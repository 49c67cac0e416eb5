"""Readings, calls and weather by quarter-hour, over long spans. A period is known here by its number."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np

from gridtally.model.arrays import Integers
from gridtally.model.periods import EARLIEST, PERIOD, period_number
from gridtally.model.units import WH_PER_KW_PERIOD, divide

MISSING = -(2**62)
PERIODS_A_DAY = 96
BLOCK = 16 * PERIODS_A_DAY
_TICK = timedelta(microseconds=1)


def start_of(period: int) -> datetime:
    return EARLIEST + period * PERIOD


def wholly_within(start: datetime, end: datetime) -> range:
    return range(period_number(start - _TICK) + 1, period_number(end))


def called_wh(start: datetime, end: datetime, power_kw: int) -> dict[int, int]:
    """The energy of a constant power in every period that it touches."""
    energies_wh = {}
    for period in range(period_number(start), period_number(end - _TICK) + 1):
        overlap = min(end, start_of(period + 1)) - max(start, start_of(period))
        energies_wh[period] = divide(power_kw * WH_PER_KW_PERIOD * (overlap // _TICK), PERIOD // _TICK)
    return energies_wh


@dataclass
class Curve:
    blocks: dict[int, Integers] = field(default_factory=dict)

    def put(self, period: int, value: int) -> None:
        block, place = divmod(period, BLOCK)
        if block not in self.blocks:
            self.blocks[block] = np.full(BLOCK, MISSING, np.int64)
        self.blocks[block][place] = value

    def span(self, periods: range) -> Integers:
        values = np.full(len(periods), MISSING, np.int64)
        for block, held in self.blocks.items():
            first, end = max(periods.start, block * BLOCK), min(periods.stop, (block + 1) * BLOCK)
            if first < end:
                values[first - periods.start : end - periods.start] = held[first - block * BLOCK :][
                    : end - first
                ]
        return values

    def forget_before(self, period: int) -> None:
        self.blocks = {block: held for block, held in self.blocks.items() if block >= period // BLOCK}


@dataclass
class MeterHistory:
    withdrawal: Curve = field(default_factory=Curve)
    feed_in: Curve = field(default_factory=Curve)
    # The reductions called. A period that a call disturbs has a value, even if that is zero.
    called: Curve = field(default_factory=Curve)

    def load_wh(self, periods: range) -> Integers:
        """Withdrawal less feed-in, where either has been read."""
        taken, given = self.withdrawal.span(periods), self.feed_in.span(periods)
        return np.where((taken == MISSING) & (given == MISSING), MISSING, taken.clip(0) - given.clip(0))

    def undisturbed_wh(self, periods: range) -> Integers:
        return np.where(self.called.span(periods) == MISSING, self.load_wh(periods), MISSING)

    def forget_before(self, period: int) -> None:
        for curve in (self.withdrawal, self.feed_in, self.called):
            curve.forget_before(period)
