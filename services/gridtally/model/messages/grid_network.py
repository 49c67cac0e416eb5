"""A network as the DC model needs it. Lines and units are known by their place in it, counted from 1."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from gridtally.model.messages.base import Part

MAX_MW = 10**6
MAX_PRICE = 10**6
FIGURE_PLACES = 18
# Published cost curves are rounded, so that a straight stretch can seem to bend down by this much.
SLOPE_SLACK = Fraction(1, 100)

Serial = Annotated[int, Field(ge=0, lt=2**31)]
Figure = Annotated[Decimal, Field(ge=-(10**10), le=10**10, decimal_places=FIGURE_PLACES)]
Power = Annotated[Decimal, Field(ge=-MAX_MW, le=MAX_MW, decimal_places=FIGURE_PLACES)]


class Bus(Part):
    bus: Serial
    load_mw: Power = Field(Decimal(0), description="What a load factor of 1 stands for")
    shunt_mw: Power = Field(Decimal(0), description="Drawn whatever the load factor")
    area: Serial = 1
    in_service: bool = True


class Line(Part):
    from_bus: Serial
    to_bus: Serial
    reactance: Figure = Field(description="Per unit")
    rating_mw: Power = Field(Decimal(0), ge=0, description="0 is unlimited")
    tap: Figure = Field(Decimal(0), description="A transformer's ratio; 0 stands for 1")
    shift_degrees: Figure = Field(Decimal(0), ge=-360, le=360)
    in_service: bool = True


class Generator(Part):
    bus: Serial
    min_mw: Power = Decimal(0)
    max_mw: Power
    startup_cost: Figure = Decimal(0)
    polynomial: list[Figure] = Field(
        [], max_length=3, description="Cost per hour: the constant, then the factors of MW and of MW²"
    )
    points: list[tuple[Power, Figure]] = Field(
        [], max_length=200, description="In its place, MW and cost per hour with straight lines between"
    )
    in_service: bool = True

    def coefficients(self) -> list[Fraction]:
        """All three of the polynomial."""
        return [*map(Fraction, self.polynomial), *[Fraction(0)] * 3][:3]

    def slopes(self) -> list[Fraction]:
        return [Fraction(y1 - y0) / Fraction(x1 - x0) for (x0, y0), (x1, y1) in pairwise(self.points)]


class Flaw(NamedTuple):
    part: Literal["buses", "lines", "units", "costs"]
    row: int
    cause: str


class Network(Part):
    base_mva: Figure = Field(Decimal(100), gt=0)
    buses: list[Bus] = Field(min_length=1, max_length=100_000)
    lines: list[Line] = Field(max_length=200_000)
    units: list[Generator] = Field(max_length=50_000)

    def units_in_service(self) -> dict[int, Generator]:
        """By their numbers. A unit is out of service with its bus."""
        buses = {bus.bus for bus in self.buses if bus.in_service}
        return {row: unit for row, unit in enumerate(self.units, 1) if unit.in_service and unit.bus in buses}

    def flaws(self) -> Iterator[Flaw]:
        """What keeps it from being used. Rows count from 0."""
        known: dict[int, bool] = {}
        for row, bus in enumerate(self.buses):
            if bus.bus in known:
                yield Flaw("buses", row, f"bus {bus.bus} is given twice")
            known[bus.bus] = bus.in_service
        if not any(known.values()):
            yield Flaw("buses", 0, "no bus is in service")
        for row, line in enumerate(self.lines):
            if cause := _line_flaw(line, known):
                yield Flaw("lines", row, f"line {row + 1} ({line.from_bus}-{line.to_bus}) {cause}")
        for row, unit in enumerate(self.units):
            if unit.bus not in known:
                yield Flaw("units", row, f"unit {row + 1} is at the unknown bus {unit.bus}")
            elif unit.in_service and unit.min_mw > unit.max_mw:
                yield Flaw("units", row, f"unit {row + 1} has a minimum above its maximum")
            elif unit.in_service and (cause := _cost_flaw(unit)):
                yield Flaw("costs", row, f"the cost of unit {row + 1} {cause}")


def _line_flaw(line: Line, known: dict[int, bool]) -> str | None:
    for end in (line.from_bus, line.to_bus):
        if end not in known:
            return f"leads to the unknown bus {end}"
    if not (line.in_service and known[line.from_bus] and known[line.to_bus]):
        return None
    if line.from_bus == line.to_bus:
        return "ends where it begins"
    if abs(line.reactance * (line.tap or 1)) < Decimal("1e-9"):
        return "has zero reactance; give it a small one, or merge its buses"
    return None


def _cost_flaw(unit: Generator) -> str | None:
    if unit.points and unit.polynomial:
        return "is given both as a polynomial and as points"
    if len(unit.points) == 1 or any(x1 <= x0 for (x0, _), (x1, _) in pairwise(unit.points)):
        return "needs two points or more, with rising MW"
    _, linear, quadratic = unit.coefficients()
    slopes = unit.slopes() or [linear + 2 * quadratic * Fraction(mw) for mw in (unit.min_mw, unit.max_mw)]
    if quadratic < 0 or any(later < earlier - SLOPE_SLACK for earlier, later in pairwise(slopes)):
        return "is not convex: a further MW must not cost less than the one before"
    if max(map(abs, slopes)) > MAX_PRICE or quadratic > MAX_PRICE:
        return f"exceeds {MAX_PRICE:,} per MWh"
    return "of starting is negative" if unit.startup_cost < 0 else None
