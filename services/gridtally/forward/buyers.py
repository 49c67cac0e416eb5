"""The buyers' side of a month: who deviated by how much, and each one's fee, alone or in a pool."""

from dataclasses import dataclass
from fractions import Fraction

from gridtally.forward.book import Book, Volume
from gridtally.forward.fees import MILLIONTHS, Prices, Tariff
from gridtally.model.rules.deviation import BandTable
from gridtally.model.units import WH_PER_MWH, apportion, nearest


@dataclass
class Buyer:
    group: str
    pool: str | None
    bought: Volume
    actual_wh: int
    # The part of `actual_wh` that is bought in the market.
    counted_wh: Fraction
    fee_cents: int = 0

    @property
    def deviation_wh(self) -> Fraction:
        return self.counted_wh - self.bought.energy_wh

    def energy_cents(self, by_quarter_hour: bool) -> int:
        """What it consumed at its average price; or its contracts, where imbalances cover the rest."""
        if by_quarter_hour:
            return self.bought.amount_cents
        return nearest(self.counted_wh * self.bought.average_cents() / WH_PER_MWH)


def buyers_of(book: Book, counted: int) -> list[Buyer]:
    buyers = []
    for group, bought in book.volumes("buyer").items():
        actual_wh = book.withdrawal_wh[group]
        counted_wh = Fraction(actual_wh * counted, MILLIONTHS)
        buyers.append(Buyer(group, book.pools.get(group), bought, actual_wh, counted_wh))
    return buyers


def charge_fees(buyers: list[Buyer], table: BandTable, prices: Prices, counted: int) -> None:
    """A pool is assessed as one buyer. Those who deviated its way share the fee, by how far they did."""
    pools: dict[tuple[str | None, str | None], list[Buyer]] = {}
    for buyer in buyers:
        pools.setdefault((buyer.pool, None if buyer.pool else buyer.group), []).append(buyer)
    for members in pools.values():
        contract_wh = sum(member.bought.energy_wh for member in members)
        average_cents = Fraction(sum(member.bought.wh_times_cents for member in members), contract_wh)
        actual_wh = sum(member.actual_wh for member in members)
        if fee_cents := Tariff(table, prices, average_cents).fee_cents(contract_wh, actual_wh, counted):
            net_wh = sum(member.deviation_wh for member in members)
            causers = [member for member in members if member.deviation_wh * net_wh > 0]
            weights = [int(abs(member.deviation_wh) * MILLIONTHS) for member in causers]
            for member, part_cents in zip(causers, apportion(fee_cents, weights), strict=True):
                member.fee_cents = part_cents
