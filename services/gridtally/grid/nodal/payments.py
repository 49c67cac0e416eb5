"""Settles a stage from its logged integers: day-ahead quantities whole, real-time ones by the change."""

from collections import Counter
from datetime import datetime
from typing import Literal, NamedTuple

from gridtally.grid.problem import Outcome, Period
from gridtally.grid.solver.topology import Grid
from gridtally.model.bookings import Bookings, money_booked
from gridtally.model.messages import Event
from gridtally.model.messages.grid import NOBODY, ResponseCleared, Stage
from gridtally.model.rules.grid import GridRules
from gridtally.model.units import WH_PER_KW_PERIOD, amount_cents, divide, fixed

Kind = Literal["unit", "load", "demand", "up", "down", "reserve"]
ENERGY = ("unit", "load", "demand")
WORDS: dict[Kind, str] = {
    "unit": "unit {}",
    "load": "load",
    "demand": "responsive load {}",
    "up": "upward reserve of unit {}",
    "down": "downward reserve of unit {}",
    "reserve": "demand response's reserve {}",
}


class Holding(NamedTuple):
    kind: Kind
    name: str
    group: str
    bus: int


class Payment(NamedTuple):
    holding: Holding
    # Fed in or held ready is positive.
    power_kw: int
    price_cents: int

    @property
    def amount_cents(self) -> int:
        return period_cents(self.power_kw, self.price_cents)


def period_cents(power_kw: int, price_cents: int) -> int:
    return amount_cents(power_kw * WH_PER_KW_PERIOD, price_cents)


def weighted_cents(outcome: Outcome) -> int:
    """The mean of the prices, weighted by the loads that draw power."""
    loads = [
        (kw, cents or 0) for kw, cents in zip(outcome.load_kw, outcome.price_cents, strict=True) if kw > 0
    ]
    return divide(sum(kw * cents for kw, cents in loads), sum(kw for kw, _ in loads)) if loads else 0


def holdings(grid: Grid, outcome: Outcome) -> Counter[Holding]:
    held: Counter[Holding] = Counter()
    by_kind: dict[Kind, list[int]] = {"unit": outcome.output_kw, "up": outcome.up_kw, "down": outcome.down_kw}
    for kind, powers in by_kind.items():
        for (number, unit), group, power_kw in zip(grid.units.items(), grid.owners, powers, strict=True):
            if power_kw:
                held[Holding(kind, str(number), group, unit.bus)] = power_kw
    for bus, power_kw in zip(grid.bus_numbers, outcome.load_kw, strict=True):
        if power_kw:
            held[Holding("load", "", grid.assets.consumers.get(bus, NOBODY), bus)] = -power_kw
    for award in outcome.awards:
        sign = 1 if award.kind == "reserve" else -1
        held[Holding(award.kind, award.offer, award.group, award.bus)] = sign * award.power_kw
    return held


def payments(grid: Grid, rules: GridRules, outcome: Outcome, day_ahead: Outcome | None) -> list[Payment]:
    held = holdings(grid, outcome)
    if day_ahead:
        held.subtract(holdings(grid, day_ahead))
    prices: dict[Kind, int] = {"up": outcome.up_cents, "down": outcome.down_cents}
    prices["reserve"] = outcome.response_cents
    if rules.load_price == "weighted":
        prices["load"] = weighted_cents(outcome)
    return [
        Payment(each, power_kw, prices.get(each.kind, outcome.price_cents[grid.index_of[each.bus]] or 0))
        for each, power_kw in held.items()
    ]


def fund_cents(paid: list[Payment]) -> int:
    return -sum(each.amount_cents for each in paid if each.holding.kind in ENERGY)


def contract_rows(
    grid: Grid, rules: GridRules, period: Period, outcome: Outcome
) -> list[tuple[str, int, str]]:
    """What turns the day-ahead price of each contract's planned energy into its own, for both parties."""
    rows: list[tuple[str, int, str]] = []
    if rules.contract_price == "nodal":
        return rows
    for each in period.contracts.values():
        if each.from_bus in grid.index_of and each.to_bus in grid.index_of:
            sold, bought = (
                outcome.price_cents[grid.index_of[bus]] or 0 for bus in (each.from_bus, each.to_bus)
            )
            bought = weighted_cents(outcome) if rules.load_price == "weighted" else bought
            terms = f"contract {each.contract}: {fixed(each.power_kw, 3)} MW at {fixed(each.price_cents, 2)}"
            for group, power_kw, spot in (
                (each.seller, each.power_kw, sold),
                (each.buyer, -each.power_kw, bought),
            ):
                cents = period_cents(power_kw, each.price_cents - spot)
                rows.append((group, cents, f"{terms} in place of {fixed(spot, 2)}"))
    return rows


def bookings(stage: Stage, start: datetime, paid: list[Payment]) -> list[Event]:
    energy = Bookings()
    rows: dict[bool, list[tuple[str, int, str]]] = {True: [], False: []}
    for each in paid:
        kind, name, group, bus = each.holding
        if group != NOBODY:
            if kind in ENERGY:
                energy.add(group, each.power_kw * WH_PER_KW_PERIOD)
            what = (
                f"{'day-ahead' if stage == 'day_ahead' else 'real-time change'}, {WORDS[kind].format(name)}"
            )
            detail = f"{what} at bus {bus}: {fixed(each.power_kw, 3)} MW at {fixed(each.price_cents, 2)}"
            rows[kind in ENERGY].append((group, each.amount_cents, detail))
    return [
        *energy.events("nodal", start),
        *money_booked("nodal_energy", start, rows[True]),
        *money_booked("nodal_reserve", start, rows[False]),
    ]


def responses(stage: Stage, start: datetime, outcome: Outcome, paid: list[Payment]) -> list[Event]:
    whole_kw = {
        Holding(each.kind, each.offer, each.group, each.bus): each.power_kw for each in outcome.awards
    }
    rows = [each for each in paid if each.holding.kind in ("reserve", "demand")]
    if not rows:
        return []
    event = ResponseCleared(
        stage=stage,
        start=start,
        groups=[each.holding.group for each in rows],
        offers=[each.holding.name for each in rows],
        kinds=["reserve" if each.holding.kind == "reserve" else "demand" for each in rows],
        buses=[each.holding.bus for each in rows],
        power_kw=[whole_kw.get(each.holding, 0) for each in rows],
        price_cents=[each.price_cents for each in rows],
        amount_cents=[each.amount_cents for each in rows],
    )
    return [event]
