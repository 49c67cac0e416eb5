"""What it costs to run a unit for an hour, exactly."""

from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from gridtally.model.messages.grid_inputs import UnitOutputOffered
from gridtally.model.messages.grid_network import Generator

ZERO = Fraction(0)


class Cost(NamedTuple):
    """A convex curve over MW: a polynomial, whose slope rises further at each kink."""

    constant: Fraction
    linear: Fraction
    quadratic: Fraction
    # The MW of each kink, and by how much the slope rises there.
    kinks: tuple[tuple[Fraction, Fraction], ...] = ()

    def hourly(self, power_kw: int) -> Fraction:
        """While the unit is on."""
        mw = Fraction(power_kw, 1000)
        beyond = sum(rise * (mw - kink) for kink, rise in self.kinks if mw > kink)
        return self.constant + self.linear * mw + self.quadratic * mw * mw + beyond

    def slope(self, power_kw: int, upward: bool) -> Fraction:
        """What the next MWh costs, or what the last one did."""
        mw = Fraction(power_kw, 1000)
        rises = sum(rise for kink, rise in self.kinks if mw > kink or (upward and mw == kink))
        return self.linear + 2 * self.quadratic * mw + rises


def cost_of_unit(unit: Generator) -> Cost:
    if not unit.points:
        constant, linear, quadratic = unit.coefficients()
        return Cost(constant, linear, quadratic)
    slopes, (first_mw, first_cost) = unit.slopes(), map(Fraction, unit.points[0])
    corners = [Fraction(mw) for mw, _ in unit.points[1:-1]]
    return Cost(first_cost - slopes[0] * first_mw, slopes[0], ZERO, _kinks(corners, slopes))


def cost_of_offer(offer: UnitOutputOffered) -> Cost:
    slopes = [Fraction(cents, 100) for cents in offer.price_cents]
    corners = [Fraction(power_kw, 1000) for power_kw in accumulate(offer.power_kw[:-1])]
    return Cost(ZERO, slopes[0], ZERO, _kinks(corners, slopes))


def _kinks(corners: list[Fraction], slopes: list[Fraction]) -> tuple[tuple[Fraction, Fraction], ...]:
    rises = (later - earlier for earlier, later in pairwise(accumulate(slopes, max)))
    return tuple((mw, rise) for mw, rise in zip(corners, rises, strict=True) if rise)
