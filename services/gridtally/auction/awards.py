"""What follows from a contract's clearing: awards, positions and money, or forward contracts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from gridtally.auction.clearing import Bid, Clearing, pair_price_cents
from gridtally.auction.priority import sell_out_price_cents
from gridtally.auction.terms import Auction
from gridtally.model.bookings import Bookings, money_booked
from gridtally.model.messages import Event
from gridtally.model.messages.auction import AmendmentInvited, AuctionAwarded, AuctionCleared
from gridtally.model.periods import PERIOD
from gridtally.model.units import WH_PER_MWH, amount_cents, divide, fixed, trimmed


@dataclass(slots=True)
class Award:
    bid: Bid
    energy_wh: int
    price_cents: int

    @property
    def sold_wh(self) -> int:
        return self.energy_wh if self.bid.side == "sell" else -self.energy_wh


def priced_pairs(auction: Auction, clearing: Clearing) -> Iterator[tuple[Bid, Bid, int, int]]:
    """Buy, sell, Wh and price."""
    uniform_cents = clearing.price_cents if auction.method == "uniform" else None
    for buy, sell, energy_wh in clearing.pairs():
        yield buy, sell, energy_wh, pair_price_cents(buy, sell) if uniform_cents is None else uniform_cents


def awards_of(auction: Auction, clearing: Clearing) -> list[Award]:
    if clearing.price_cents is None:
        return []
    if auction.method == "uniform":
        return [
            Award(bid, won_wh, clearing.price_cents) for bid, won_wh in clearing.buys() + clearing.sells()
        ]
    awards: dict[tuple[str, str, int], Award] = {}
    for buy, sell, energy_wh, price_cents in priced_pairs(auction, clearing):
        for bid in buy, sell:
            key = bid.group, bid.name, price_cents
            awards.setdefault(key, Award(bid, 0, price_cents)).energy_wh += energy_wh
    return list(awards.values())


def balanced_amounts_cents(awards: Sequence[Award]) -> list[int]:
    """Each award's amount, rounded so that buyers pay exactly what sellers get.

    The exact amounts sum to zero. If the rounded ones do not, those that rounding moved furthest towards
    the excess are rounded the other way, so none ends a whole cent from its exact value.
    """
    amounts = [amount_cents(award.sold_wh, award.price_cents) for award in awards]
    if excess := sum(amounts):
        way = 1 if excess > 0 else -1
        room = [
            way * (award.sold_wh * award.price_cents - cents * WH_PER_MWH)
            for award, cents in zip(awards, amounts, strict=True)
        ]
        for place in sorted(range(len(room)), key=room.__getitem__)[: abs(excess)]:
            amounts[place] -= way
    return amounts


def results(auction: Auction, start: datetime, clearing: Clearing) -> Iterator[Event]:
    """One contract's events, but for the forward contracts of a month or a year."""
    awards, wh_per_kw = awards_of(auction, clearing), auction.wh_per_kw
    both_sides = sum(award.energy_wh * award.price_cents for award in awards)
    yield AuctionCleared(
        auction=auction.name,
        start=start,
        end=auction.contract_end(start),
        term=auction.term,
        price_cents=divide(both_sides, 2 * clearing.volume_wh) if awards else None,
        energy_wh=clearing.volume_wh,
        clean_wh=clearing.clean_wh(),
        demand_wh=clearing.demand.total_wh,
        supply_wh=clearing.supply.total_wh,
    )
    if not awards:
        return
    awarded = AuctionAwarded(
        auction=auction.name,
        start=start,
        term=auction.term,
        groups=[award.bid.group for award in awards],
        bids=[award.bid.name for award in awards],
        sides=[award.bid.side for award in awards],
        power_kw=[award.energy_wh // wh_per_kw for award in awards] if wh_per_kw else None,
        energy_wh=[award.energy_wh for award in awards],
        price_cents=[award.price_cents for award in awards],
        amount_cents=balanced_amounts_cents(awards) if wh_per_kw else None,
    )
    yield awarded
    if awarded.amount_cents:
        yield from _positions(awards, start, (auction.contract_end(start) - start) // PERIOD)
        details = (_detail(auction, award) for award in awards)
        rows = zip(awarded.groups, awarded.amount_cents, details, strict=True)
        yield from money_booked("auction", start, rows)


def invitation(auction: Auction, start: datetime, bids: Sequence[Bid]) -> Iterator[AmendmentInvited]:
    """The provisional result of one contract, if it has clean sellers to tell."""
    if clean := [bid for bid in bids if bid.clean_ppm]:
        provisional = Clearing(bids, auction.step_wh)
        sold_wh = {(offer.group, offer.name): energy_wh for offer, energy_wh in provisional.sells()}
        yield AmendmentInvited(
            auction=auction.name,
            start=start,
            until=auction.clears,
            provisional_cents=provisional.price_cents,
            sell_out_cents=sell_out_price_cents(bids),
            groups=[offer.group for offer in clean],
            bids=[offer.name for offer in clean],
            unsold_wh=[offer.energy_wh - sold_wh.get((offer.group, offer.name), 0) for offer in clean],
        )


def _positions(awards: Sequence[Award], start: datetime, periods: int) -> Iterator[Event]:
    bookings = Bookings()
    for award in awards:
        bookings.add(award.bid.group, award.sold_wh // periods)
    for index in range(periods):
        yield from bookings.events("auction", start + index * PERIOD)


def _detail(auction: Auction, award: Award) -> str:
    verb = "sold" if award.bid.side == "sell" else "bought"
    energy, price = trimmed(award.energy_wh, 6, 0), fixed(award.price_cents, 2)
    return f"{verb} {energy} MWh at {price} with bid {award.bid.name} in {auction.name}"
