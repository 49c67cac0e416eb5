"""Figures as a reader sees them. All are written from integers."""

from collections.abc import Callable
from datetime import date

from gridtally.model.units import grouped, grouped_mwh

ABSENT = "–"


def decimal(value: int | None, places: int) -> str:
    """`decimal(-123456, 2)` is "−1,234.56"."""
    return ABSENT if value is None else grouped(value, places).replace("-", "−")


def money(cents: int | None) -> str:
    return decimal(cents, 2)


def mw(power_kw: int) -> str:
    return decimal(power_kw, 3).rstrip("0").rstrip(".")


def mwh(energy_wh: int, places: int = 3) -> str:
    return grouped_mwh(energy_wh, places).replace("-", "−")


def count(number: int, noun: str = "") -> str:
    """`count(1200, "trade")` is "1,200 trades"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}" if noun else f"{number:,}"


def day(value: date) -> str:
    return f"{value:%a} {value.day} {value:%b %Y}"


def words(name: str) -> str:
    """`words("balancing_energy")` is "Balancing energy"."""
    return name.replace("_", " ").capitalize()


FILTERS: dict[str, Callable[..., str]] = {each.__name__: each for each in (money, mw, mwh, count, day, words)}
