"""The generators' side of a month: who covers the buyers' net deviation, in each of the five methods."""

from dataclasses import dataclass
from fractions import Fraction

from gridtally.forward.book import Base, Book, Offer, Volume
from gridtally.forward.fees import Prices, Tariff, cents
from gridtally.model.rules.deviation import BandTable, DeviationRules, Method
from gridtally.model.units import WH_PER_MWH, amount_cents, apportion, nearest, sign

TAKES_OFFERS: tuple[Method, ...] = ("pre-listed", "pre-listed-rolling", "pre-listed-proportional")
DEFERS_AWARDS: tuple[Method, ...] = ("pre-listed-rolling", "pre-listed-proportional")
ROLLS: tuple[Method, ...] = ("rolling", "pre-listed-rolling")
SHARES: tuple[Method, ...] = ("proportional", "pre-listed-proportional")


@dataclass
class Generator:
    group: str
    sold: Volume
    feed_in_wh: int
    # Its regulated volume, with what rolls in from last month. None if it has neither.
    base_plan_wh: int | None
    base_cents: Fraction
    # What its market volume gains over its contracts: awards, and its share of the deviation.
    added_wh: int
    # Where nothing rolls, a balance from earlier months waits for the year's end.
    carried_wh: int
    awarded_wh: int = 0
    premium_cents: int = 0
    cleared_cents: int = 0
    fee_cents: int = 0
    returned_cents: int = 0

    @property
    def market_wh(self) -> int:
        return self.sold.energy_wh + self.added_wh

    @property
    def base_wh(self) -> int:
        """Market volume settles first, so this is negative for one that fed in less."""
        return self.feed_in_wh - self.market_wh

    @property
    def plan_wh(self) -> int:
        return max(0, self.market_wh + (self.base_plan_wh or 0))

    @property
    def market_cents(self) -> Fraction:
        return self.sold.average_cents(self.base_cents)

    def energy_cents(self, by_quarter_hour: bool) -> int:
        if by_quarter_hour:
            return self.sold.amount_cents
        return nearest((self.market_wh * self.market_cents + self.base_wh * self.base_cents) / WH_PER_MWH)


def generators_of(book: Book, rules: DeviationRules) -> list[Generator]:
    """Every group that has sold, has a base volume, or brings something from last month."""
    sold, brought, generators = book.volumes("seller"), book.brought, []
    for group in sorted({*sold, *book.bases, *brought.carried_wh, *brought.awarded_wh}):
        base, carried_wh = book.bases.get(group, Base()), brought.carried_wh.get(group, 0)
        rolled_wh = carried_wh if rules.method in ROLLS else 0
        generators.append(
            Generator(
                group,
                sold.get(group, Volume()),
                book.feed_in_wh[group],
                base.energy_wh + rolled_wh if group in book.bases or rolled_wh else None,
                cents(rules.benchmark_price) if base.price_cents is None else Fraction(base.price_cents),
                added_wh=brought.awarded_wh.get(group, 0),
                carried_wh=carried_wh,
            )
        )
    return generators


def award_regulation(generators: list[Generator], offers: list[Offer], net_wh: int) -> Volume:
    """Cover the net deviation from the cheapest offers, each at its own premium. None goes below zero."""
    by_group, taken = {generator.group: generator for generator in generators}, Volume()
    direction = "up" if net_wh > 0 else "down"
    for offer in sorted(offers, key=lambda offer: offer.price_cents):
        if offer.direction == direction and (generator := by_group.get(offer.group)):
            energy_wh = min(offer.energy_wh, abs(net_wh) - taken.energy_wh)
            if direction == "down":
                energy_wh = min(energy_wh, generator.plan_wh + generator.awarded_wh)
            paid_cents = taken.amount_cents
            taken.add(energy_wh, offer.price_cents)
            generator.awarded_wh += sign(net_wh) * energy_wh
            generator.premium_cents += taken.amount_cents - paid_cents
    return taken


def cover_deviation(generators: list[Generator], method: Method, net_wh: int) -> None:
    """Only plain pre-listing delivers its awards in their own month. The other methods share, or roll."""
    if method == "pre-listed":
        for generator in generators:
            generator.added_wh += generator.awarded_wh
    elif method in SHARES:
        share_deviation(generators, net_wh)
    else:
        roll_base(generators)


def share_deviation(generators: list[Generator], net_wh: int) -> None:
    """What last month's awards leave of the net deviation goes to the sellers, by contracted volume."""
    rest_wh = net_wh - sum(generator.added_wh for generator in generators)
    if sellers := [generator for generator in generators if generator.sold.energy_wh]:
        shares_wh = apportion(rest_wh, [seller.sold.energy_wh for seller in sellers])
        for seller, share_wh in zip(sellers, shares_wh, strict=True):
            seller.added_wh += share_wh


def roll_base(generators: list[Generator]) -> None:
    """Base volume that was not generated goes to next month, and any excess is taken from it."""
    for generator in generators:
        if generator.base_plan_wh is not None:
            generator.carried_wh = generator.base_plan_wh - generator.base_wh


def clear_carried_balances(generators: list[Generator], rules: DeviationRules) -> None:
    """At the year's end, money takes the place of what would roll on."""
    for generator in generators:
        generator.cleared_cents = amount_cents(generator.carried_wh, int(cents(rules.carry_price)))


def charge_on_plans(generators: list[Generator], table: BandTable, prices: Prices) -> None:
    for generator in generators:
        tariff = Tariff(table, prices, generator.market_cents)
        generator.fee_cents = tariff.fee_cents(generator.plan_wh, generator.feed_in_wh)


def return_fees(generators: list[Generator], left_cents: int, held_back: Fraction) -> None:
    """Share a surplus or a shortfall by feed-in. Only of a surplus is a part held back."""
    shared_cents = left_cents - nearest(max(0, left_cents) * held_back)
    if feeding := [generator for generator in generators if generator.feed_in_wh]:
        parts = apportion(shared_cents, [generator.feed_in_wh for generator in feeding])
        for generator, part_cents in zip(feeding, parts, strict=True):
            generator.returned_cents = part_cents


def daily_plan(generators: list[Generator], days_read: int, days_in_month: int) -> dict[str, int]:
    """Share a day's expected output so that those furthest behind their plans reach one completion rate.

    The day is expected to be like the mean of those that have readings, or else a day's worth of the plans.
    """
    planned = [generator for generator in generators if generator.plan_wh]
    fed_wh = sum(generator.feed_in_wh for generator in planned)
    day_wh = fed_wh // days_read if fed_wh else sum(each.plan_wh for each in planned) // days_in_month
    behind: list[Generator] = []
    target_wh, plans_wh = day_wh, 0
    for generator in sorted(planned, key=lambda each: Fraction(each.feed_in_wh, each.plan_wh)):
        if generator.feed_in_wh * plans_wh > target_wh * generator.plan_wh:
            break
        behind.append(generator)
        target_wh += generator.feed_in_wh
        plans_wh += generator.plan_wh
    reached_wh = apportion(target_wh, [generator.plan_wh for generator in behind])
    due_wh = {each.group: reached - each.feed_in_wh for each, reached in zip(behind, reached_wh, strict=True)}
    return {generator.group: due_wh.get(generator.group, 0) for generator in planned}
