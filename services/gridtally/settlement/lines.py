"""The settlement of one period, for many groups at once. A group is a column."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from gridtally.model.arrays import Integers, amounts_cents, widened, zeros


def imbalance_wh(metered_wh: Integers, position_wh: Integers) -> Integers:
    return metered_wh - position_wh


@dataclass
class Lines:
    metered_wh: Integers = field(default_factory=lambda: zeros(0))
    position_wh: Integers = field(default_factory=lambda: zeros(0))
    meters_read: Integers = field(default_factory=lambda: zeros(0))
    price_cents: int | None = None
    revisions: int = 0

    def widen(self, groups: int) -> None:
        self.metered_wh = widened(self.metered_wh, groups)
        self.position_wh = widened(self.position_wh, groups)
        self.meters_read = widened(self.meters_read, groups)

    def amounts_cents(self) -> Integers:
        return amounts_cents(imbalance_wh(self.metered_wh, self.position_wh), self.price_cents or 0)

    def complete(self, meters_expected: Integers) -> NDArray[np.bool_]:
        return self.meters_read >= meters_expected
