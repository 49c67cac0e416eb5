"""What a load curve costs under retail tariffs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction

from gridtally.flexibility.calendar import is_working
from gridtally.formats.spreadsheet import as_text
from gridtally.model.errors import InputError
from gridtally.model.periods import month_of, utc_text
from gridtally.model.rulebook import Rulebook
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.tariffs import Band, Tariff
from gridtally.model.units import divide, fixed, nearest

Values = dict[datetime, Decimal]


@dataclass(frozen=True)
class Line:
    month: str
    item: str
    energy_wh: int
    amount_cents: int


@dataclass(frozen=True)
class Bill:
    tariff: Tariff
    lines: list[Line]

    @property
    def amount_cents(self) -> int:
        return sum(line.amount_cents for line in self.lines)

    @property
    def energy_wh(self) -> int:
        return sum(line.energy_wh for line in self.lines)

    @property
    def mean_price_cents(self) -> int | None:
        return divide(self.amount_cents * 10**6, self.energy_wh) if self.energy_wh else None


def holds(band: Band, local: datetime, rules: FlexibilityRules) -> bool:
    if band.from_hour < band.to_hour:
        in_hours = band.from_hour <= local.hour < band.to_hour
    else:
        in_hours = not band.to_hour <= local.hour < band.from_hour
    return (
        in_hours
        and (not band.months or local.month in band.months)
        and (not band.dates or local.date() in band.dates)
        and (band.day_type is None or (band.day_type == "working") == is_working(local.date(), rules))
    )


def bill(tariff: Tariff, load_kwh: Values, spot: Values, rules: Rulebook) -> Bill:
    """One line for each month and band, summed exactly and rounded once."""
    energy_kwh: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    cents: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    days, zone = {}, rules.zone
    for start, kwh in load_kwh.items():
        local = start.astimezone(zone)
        band = next((each for each in tariff.bands if holds(each, local, rules.flexibility)), None)
        price = Fraction(band.price if band else tariff.price)
        if tariff.kind == "real_time":
            if start not in spot:
                raise InputError(f"the tariff {tariff.name} needs a spot price for {utc_text(start)}")
            price += Fraction(spot[start])
        line = f"{local:%Y-%m}", band.name if band else "energy"
        energy_kwh[line] += Fraction(kwh)
        cents[line] += Fraction(kwh) * price / 10
        days[local.date()] = line[0]
    lines = [Line(*line, nearest(1000 * kwh), nearest(cents[line])) for line, kwh in energy_kwh.items()]
    for first in dict.fromkeys(map(month_of, days)) if tariff.monthly_charge else ():
        month = f"{first:%Y-%m}"
        part = Fraction(list(days.values()).count(month), (month_of(first, 1) - first).days)
        lines.append(Line(month, "monthly charge", 0, nearest(100 * Fraction(tariff.monthly_charge) * part)))
    return Bill(tariff, sorted(lines, key=lambda line: line.month))


def compare(tariffs: list[Tariff], load_kwh: Values, spot: Values, rules: Rulebook) -> list[Bill]:
    """The cheapest comes first."""
    return sorted((bill(each, load_kwh, spot, rules) for each in tariffs), key=lambda each: each.amount_cents)


def bill_rows(bills: list[Bill]) -> Iterator[tuple[str, ...]]:
    yield "tariff", "month", "item", "kwh", "amount"
    for each in bills:
        for line in each.lines:
            names = as_text(each.tariff.name), line.month, as_text(line.item)
            yield *names, fixed(line.energy_wh, 3), fixed(line.amount_cents, 2)
