"""A month's whole result, as a function of its book and its rules."""

from dataclasses import dataclass, replace
from fractions import Fraction

from gridtally.forward.book import Book, Handover, Volume
from gridtally.forward.buyers import Buyer, buyers_of, charge_fees
from gridtally.forward.fees import Prices, cents, counted_millionths
from gridtally.forward.generators import (
    DEFERS_AWARDS,
    TAKES_OFFERS,
    Generator,
    award_regulation,
    charge_on_plans,
    clear_carried_balances,
    cover_deviation,
    generators_of,
    return_fees,
)
from gridtally.model.rules.deviation import DeviationRules
from gridtally.model.units import nearest


@dataclass
class Assessment:
    month: str
    rules: DeviationRules
    prices: Prices
    by_quarter_hour: bool
    buyers: list[Buyer]
    generators: list[Generator]

    @property
    def ends_year(self) -> bool:
        return self.month.endswith("-12")

    @property
    def collected_cents(self) -> int:
        return sum(each.fee_cents for each in self.buyers) + sum(each.fee_cents for each in self.generators)

    @property
    def regulation_cents(self) -> int:
        return sum(each.premium_cents + each.cleared_cents for each in self.generators)

    @property
    def returned_cents(self) -> int:
        return sum(each.returned_cents for each in self.generators)

    def handover(self) -> Handover:
        carried_wh = {each.group: each.carried_wh for each in self.generators if each.carried_wh}
        awarded_wh = {each.group: each.awarded_wh for each in self.generators if each.awarded_wh}
        return Handover(
            {} if self.ends_year else carried_wh,
            awarded_wh if self.rules.method in DEFERS_AWARDS else {},
        )


def spread_cents(book: Book, rules: DeviationRules) -> Fraction:
    """The monthly auctions' price less the benchmark. Without both, it is the rulebook's figure."""
    auctioned = Volume()
    for contract in book.contracts.values():
        if contract.origin == "monthly_auction":
            auctioned.add(contract.energy_wh, contract.price_cents)
    if auctioned.energy_wh and rules.benchmark_price:
        return auctioned.average_cents() - cents(rules.benchmark_price)
    return cents(rules.spread)


def month_prices(book: Book, rules: DeviationRules, regulation: Volume, net_wh: int) -> Prices:
    """The platform's own prices where it has them, and else the rulebook's."""
    prices = replace(Prices.set_in(rules), spread_cents=spread_cents(book, rules))
    if net_wh > 0:
        return replace(prices, up_cents=regulation.average_cents(prices.up_cents))
    return replace(prices, down_cents=regulation.average_cents(prices.down_cents))


def is_by_quarter_hour(book: Book, rules: DeviationRules) -> bool:
    """Whether imbalance settlement pays for the month's metered energy, which must not be billed twice."""
    if rules.energy_settlement == "auto":
        return book.has_imbalance_price or any(contract.curve_wh for contract in book.contracts.values())
    return rules.energy_settlement == "quarter-hourly"


def assess(month: str, book: Book, rules: DeviationRules) -> Assessment:
    """`rules` are those of the month's stage."""
    table, method = rules.table(rules.rule), rules.method
    counted = counted_millionths(table, rules.market_share)
    buyers, generators = buyers_of(book, counted), generators_of(book, rules)
    net_wh = nearest(sum(buyer.deviation_wh for buyer in buyers))

    offers = list(book.offers.values()) if method in TAKES_OFFERS else []
    prices = month_prices(book, rules, award_regulation(generators, offers, net_wh), net_wh)
    charge_fees(buyers, table, prices, counted)

    cover_deviation(generators, method, net_wh)
    if method == "pre-listed-proportional":
        charge_on_plans(generators, rules.table(rules.generator_rule), prices)

    result = Assessment(month, rules, prices, is_by_quarter_hour(book, rules), buyers, generators)
    if result.ends_year:
        clear_carried_balances(generators, rules)
    return_fees(generators, result.collected_cents - result.regulation_cents, Fraction(rules.held_back))
    return result
