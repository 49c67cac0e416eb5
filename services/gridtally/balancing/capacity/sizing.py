"""How much reserve to buy. This is the one place in balancing where a float is used."""

import math
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from statistics import NormalDist

from gridtally.model.messages import Product
from gridtally.model.rules.capacity import CapacityRules
from gridtally.model.units import nearest


def sized_kw(variance: Fraction, rules: CapacityRules) -> dict[Product, int]:
    """Each product's demand in either direction, from the variance of the error in kW².

    Together they are z·σ, which is half of the band: 1.96 σ at a deficit probability of 5%.
    """
    quantile = NormalDist().inv_cdf(float(1 - rules.deficit_probability / 2))
    total_kw = nearest(Fraction(quantile * math.sqrt(variance)))
    afrr_kw = nearest(total_kw * Fraction(rules.afrr_share))
    return {"aFRR": afrr_kw, "mFRR": total_kw - afrr_kw}


@dataclass
class NeedHistory:
    # (cycles, sum of their squared kW) by day and local hour.
    days: dict[date, dict[int, tuple[int, int]]] = field(default_factory=dict)

    def record(self, day: date, hour: int, needs_kw: list[int]) -> None:
        hours = self.days.setdefault(day, {})
        cycles, squares = hours.get(hour, (0, 0))
        hours[hour] = cycles + len(needs_kw), squares + sum(kw * kw for kw in needs_kw)

    def forget_before(self, limit: date) -> None:
        self.days = {day: hours for day, hours in self.days.items() if day >= limit}

    def variance(self, first_day: date, hours: range) -> Fraction | None:
        """The need's mean square. It is taken about zero, because a steady bias needs reserve too."""
        days = (held for day, held in self.days.items() if day >= first_day)
        sums = [held[hour] for held in days for hour in hours if hour in held]
        if not sums:
            return None
        return Fraction(sum(squares for _, squares in sums), sum(cycles for cycles, _ in sums))
