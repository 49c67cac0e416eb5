"""Between a file's decimals and the integers that the services count in."""

from datetime import datetime
from decimal import Decimal
from fractions import Fraction

from gridtally.formats.series import Series
from gridtally.formats.tables import units
from gridtally.formats.tables.sheet import Unreadable
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.periods import PERIOD, utc_text
from gridtally.model.units import MAX_WH, fixed, nearest

# A million a MWh, which is the most that a rulebook allows.
_MAX_PRICE_CENTS = 10**8


def whole(value: Decimal, places: int) -> int:
    """`value` × 10^places, to the nearest."""
    return nearest(Fraction(value) * 10**places)


def cell(value: int | None, places: int) -> str:
    return "" if value is None else fixed(value, places)


def energies_wh(series: Series, file: object, notices: list[str]) -> dict[datetime, int]:
    """From energy or power. A missing value is left out."""
    return _integers(series, series.unit, "Wh", 0, MAX_WH, file, notices)


def prices_cents(series: Series, file: object, notices: list[str]) -> dict[datetime, int]:
    return _integers(series, series.unit or "/MWh", "/MWh", 2, _MAX_PRICE_CENTS, file, notices)


def _integers(
    series: Series, unit: str, wanted: str, places: int, limit: int, file: object, notices: list[str]
) -> dict[datetime, int]:
    name = quoted(series.name)
    if not unit:
        raise InputError(
            f"{name} has no unit; name it in the header, as [kWh] or [MW], or in a column unit", file
        )
    try:
        factor = Fraction(units.factor(unit, wanted, PERIOD)) * 10**places
    except Unreadable as error:
        raise InputError(f"in {name}, {error}", file) from None
    exact = {value: Fraction(value) * factor for value in set(series.values.values()) if value is not None}
    if any(value.denominator > 1 for value in exact.values()):
        notices.append(f"{file}: {name} is rounded to whole {'cents' if places else 'Wh'}")
    rounded = {value: nearest(fraction) for value, fraction in exact.items()}
    integers = {start: rounded[value] for start, value in series.values.items() if value is not None}
    if absurd := next((start for start, value in integers.items() if abs(value) > limit), None):
        raise InputError(f"{name} at {utc_text(absurd)} is beyond any real figure; is its unit right?", file)
    return integers
