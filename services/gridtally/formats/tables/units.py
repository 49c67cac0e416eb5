"""Units of power, energy and price, and the exact factors between them."""

import re
from datetime import timedelta
from decimal import Context, Decimal
from fractions import Fraction

from gridtally.formats.tables.sheet import Unreadable
from gridtally.formats.wording import quoted

_PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_QUANTITY = re.compile(r"([kmg]?)w(h?)")
_PRICE = re.compile(r"(?:(ct|cents?|c|p)|[a-z]{3}|euro|[€$£¥元]|)(?:(?:/|per)([kmg]?wh?))?")
_MONEY = r"(?:[€$£¥元]|eur|euro|usd|gbp|chf|cny|rmb|dkk|nok|sek|pln|czk|ct|cents?)"
_ADDITIVE = re.compile(rf"[kmg]?(?:w|var|va)h|{_MONEY}")
_UNIT = re.compile(rf"[kmg]?(?:w|var|va)h?|\(?{_MONEY}(?:(?:/|per)[kmg]?wh?)?\)?(?:/h)?|%|hz|°c|℃|m/s|w/m²")
_WIDE = Context(prec=100)


def _plain(unit: str) -> str:
    return "".join(unit.lower().split())


def is_quantity(unit: str | None) -> bool:
    return unit is not None and _QUANTITY.fullmatch(_plain(unit)) is not None


def is_unit(text: str) -> bool:
    return _UNIT.fullmatch(_plain(text)) is not None


def is_additive(unit: str) -> bool:
    """Whether an hour's value is the sum of its quarters, as with energy and money, and not their mean."""
    return _ADDITIVE.fullmatch(_plain(unit)) is not None


def is_same_price_unit(one: str, other: str) -> bool:
    """A currency alone, as spreadsheets show it beside a price, says nothing against `EUR/MWh`."""
    if is_quantity(one) or is_quantity(other):
        return False
    first, second = _PRICE.fullmatch(_plain(one)), _PRICE.fullmatch(_plain(other))
    return bool(first and second and bool(first[1]) == bool(second[1]) and second[2] in (None, first[2]))


def spelled(unit: str) -> str:
    """`kwh` is written `kWh`, and `eur/mwh` `EUR/MWh`."""
    unit = re.sub(r"(?i)\b([kmg]?)w(h?)\b", lambda parts: f"{parts[1].upper()}W{parts[2].lower()}", unit)
    return re.sub(r"(?i)\beur\b", "EUR", unit).replace("KW", "kW")


def quantity_names(unit: str | None, interval: timedelta | None) -> tuple[str, ...]:
    """The headings under which a power or an energy may stand."""
    if unit is None or not is_quantity(unit):
        return ()
    power, energy = ("mw", "kw", "power"), ("kwh", "mwh", "energy")
    own, other = (energy, power) if unit.endswith("h") else (power, energy)
    return (*own, *(other if interval else ()), "quantity", "value")


def factor(given: str, wanted: str, interval: timedelta | None = None) -> Decimal:
    """What turns a value in `given` into one in `wanted`: 0.001 for kW to MW, 10 for ct/kWh to /MWh."""
    if not wanted.startswith("/"):
        ratio = _ratio(given, wanted, interval)
    elif price := _PRICE.fullmatch(_plain(given)):
        ratio = _ratio(wanted[1:], price[2] or wanted[1:], None)
        ratio = ratio / 100 if ratio and price[1] else ratio
    else:
        ratio = None
    if ratio is None:
        target = f"a price per {wanted[1:]}" if wanted.startswith("/") else wanted
        raise Unreadable(f"the unit {quoted(given)} cannot be turned into {target}")
    return _WIDE.divide(ratio.numerator, ratio.denominator)


def _ratio(given: str, wanted: str, interval: timedelta | None) -> Fraction | None:
    source, target = _QUANTITY.fullmatch(_plain(given)), _QUANTITY.fullmatch(_plain(wanted))
    if not source or not target:
        return None
    ratio = Fraction(_PREFIXES[source[1]], _PREFIXES[target[1]])
    if source[2] == target[2]:
        return ratio
    if not interval:
        return None
    hours = Fraction(interval // timedelta(seconds=1), 3600)
    return ratio * hours if target[2] else ratio / hours


def times(value: Decimal, multiplier: Decimal) -> Decimal:
    return _WIDE.multiply(value, multiplier)
