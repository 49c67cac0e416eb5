"""Every random draw, from streams that are named by the seed, a topic and a day."""

from dataclasses import dataclass
from datetime import date
from random import Random

import numpy as np
from numpy.typing import NDArray

from gridtally.model.periods import DAY

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Chance:
    seed: int

    def stream(self, topic: str, day: date | None = None) -> Random:
        return Random(f"{self.seed}/{topic}/{day}")

    def arrays(self, topic: str, day: date | None = None) -> np.random.RandomState:
        # Unlike `Generator`, this one is promised to give the same numbers in every release of NumPy.
        return np.random.RandomState(self.stream(topic, day).getrandbits(32))

    def drift(self, topic: str, day: date, rows: int, slots: int, turns: int) -> Floats:
        """Smooth noise of unit variance that takes `turns` new values a day, and runs on over midnight."""
        today = self.arrays(topic, day).standard_normal((turns, rows))
        tomorrow = self.arrays(topic, day + DAY).standard_normal((1, rows))
        knots = np.concatenate([today, tomorrow]).T
        before, elapsed = np.divmod((np.arange(slots) + 0.5) * turns / slots, 1)
        left = before.astype(np.int64)
        blend = knots[:, left] * (1 - elapsed) + knots[:, left + 1] * elapsed
        return np.asarray(blend / np.sqrt((1 - elapsed) ** 2 + elapsed**2))
