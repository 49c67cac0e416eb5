"""Exact quantities and money.

Commands carry decimals in the trade's units (MW, kWh, currency per MWh), just as they were sent, so that
a service can refuse one that is too fine. Everything past that check is an integer of kW, Wh or cents.
"""

from decimal import Context, Decimal, DecimalException, Inexact, InvalidOperation, Overflow
from fractions import Fraction

WH_PER_MWH = 1_000_000
WH_PER_KW_PERIOD = 250

# Far beyond any real grid, and low enough that sums of them stay within 64 bits.
MAX_KW = 10**9
MAX_WH = MAX_KW * WH_PER_KW_PERIOD

_EXACT = Context(prec=30, Emax=29, traps=[Inexact, InvalidOperation, Overflow])


def scaled(value: Decimal, places: int) -> int | None:
    """`value` × 10^places, or None if that is no whole number of at most 30 digits."""
    try:
        whole = int(exact := _EXACT.scaleb(value, places))
    except DecimalException:
        return None
    return whole if whole == exact else None


def to_cents(price: Decimal) -> int | None:
    return scaled(price, 2)


def to_kw(mw: Decimal) -> int | None:
    power_kw = scaled(mw, 3)
    return power_kw if power_kw is not None and abs(power_kw) <= MAX_KW else None


def to_wh(kwh: Decimal) -> int | None:
    energy_wh = scaled(kwh, 3)
    return energy_wh if energy_wh is not None and abs(energy_wh) <= MAX_WH else None


def divide(numerator: int, denominator: int) -> int:
    """The quotient to the nearest integer, ties away from zero: `divide(-5, 2)` is -3."""
    size = (2 * abs(numerator) + abs(denominator)) // (2 * abs(denominator))
    return size if (numerator < 0) == (denominator < 0) else -size


def nearest(value: Fraction | int) -> int:
    return divide(value.numerator, value.denominator)


def sign(value: int) -> int:
    return (value > 0) - (value < 0)


def amount_cents(energy_wh: int, price_cents: int) -> int:
    """What energy costs at a price per MWh: 2.5 MWh at 134.00 is 33,500 cents."""
    return divide(energy_wh * price_cents, WH_PER_MWH)


def fixed(value: int, places: int) -> str:
    """Write an integer of small units in the large one: `fixed(-5360, 2)` is "-53.60"."""
    digits = str(abs(value)).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def grouped(value: int, places: int) -> str:
    """`fixed` with thousands set apart: `grouped(-123450, 2)` is "-1,234.50"."""
    whole, _, fraction = fixed(abs(value), places).partition(".")
    return f"{'-' if value < 0 else ''}{int(whole):,}.{fraction}"


def grouped_mwh(energy_wh: int, places: int) -> str:
    """Energy for a reader, rounded: `grouped_mwh(1_234_550_000, 1)` is "1,234.6"."""
    return grouped(divide(energy_wh, 10 ** (6 - places)), places)


def trimmed(value: int, places: int, least_places: int) -> str:
    """`fixed` without the zeros that end it: `trimmed(271_750, 6, 2)` is "0.27175"."""
    whole, _, fraction = fixed(value, places).partition(".")
    return f"{whole}.{fraction.rstrip('0').ljust(least_places, '0')}".removesuffix(".")


def apportion(total: int, weights: list[int]) -> list[int]:
    """Split `total` by positive weights into parts that sum to it. The largest remainders round up."""
    whole = sum(weights)
    shares = [divmod(abs(total) * weight, whole) for weight in weights]
    parts = [part for part, _ in shares]
    by_remainder = sorted(range(len(weights)), key=lambda index: -shares[index][1])
    for index in by_remainder[: abs(total) - sum(parts)]:
        parts[index] += 1
    return parts if total >= 0 else [-part for part in parts]
