"""The fee for a deviation, band by band. Prices are exact cents per MWh, and only the fee is rounded."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import lcm

from gridtally.model.rules.deviation import Band, BandTable, DeviationRules
from gridtally.model.units import WH_PER_MWH, divide

# Shares have six decimals, so any share of an energy is a whole number of millionths of a Wh.
MILLIONTHS = 10**6


def cents(price: Decimal) -> Fraction:
    return Fraction(price) * 100


@dataclass(frozen=True)
class Prices:
    benchmark_cents: Fraction
    spread_cents: Fraction
    up_cents: Fraction
    down_cents: Fraction

    @classmethod
    def set_in(cls, rules: DeviationRules) -> "Prices":
        return cls(*map(cents, (rules.benchmark_price, rules.spread, rules.up_price, rules.down_price)))


def counted_millionths(table: BandTable, market_share: Decimal) -> int:
    """The share of metered energy that is held against contracts."""
    return int(market_share * MILLIONTHS) if table.uses_market_share else MILLIONTHS


def rate_cents(band: Band, prices: Prices, contract_cents: Fraction) -> Fraction:
    terms = (
        (band.contract_price, abs(contract_cents)),
        (band.benchmark_price, prices.benchmark_cents),
        (band.spread, abs(prices.spread_cents)),
        (band.up_price, prices.up_cents),
        (band.down_price, prices.down_cents),
    )
    return cents(band.fixed) + sum(Fraction(factor) * price for factor, price in terms if factor)


class Tariff:
    """A table of bands with its rates worked out, for a group whose contracts average `contract_cents`."""

    def __init__(self, table: BandTable, prices: Prices, contract_cents: Fraction) -> None:
        rates = {band: rate_cents(band, prices, contract_cents) for band in table.above + table.below}
        common = lcm(*(rate.denominator for rate in rates.values()))
        self._divisor = common * MILLIONTHS * WH_PER_MWH
        self._above, self._below = (
            [(int(band.beyond * MILLIONTHS), int(rates[band] * common)) for band in reversed(bands)]
            for bands in (table.above, table.below)
        )

    def fee_cents(self, contract_wh: int, actual_wh: int, counted: int = MILLIONTHS) -> int:
        """Under jiangsu at 400.00, 1,150 MWh against 1,000 cost 70 × 40.00 + 50 × 80.00."""
        deviation = actual_wh * counted - contract_wh * MILLIONTHS
        size, total = abs(deviation), 0
        for threshold, rate in self._above if deviation > 0 else self._below:
            if size > (edge := threshold * contract_wh):
                total += (size - edge) * rate
                size = edge
        return divide(total, self._divisor)
