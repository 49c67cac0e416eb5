"""Clears one contract: which bids are accepted, for how much, and at what price."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import gcd
from operator import attrgetter

from gridtally.model.messages import Side
from gridtally.model.units import divide

PURE_PPM = 1_000_000
_BELOW_EVERY_PRICE = -(2**29)
_price = attrgetter("price_cents")


@dataclass(slots=True)
class Bid:
    name: str
    group: str
    side: Side
    # An offer without a price is a price taker.
    price_cents: int | None
    energy_wh: int
    clean_ppm: int = 0


def buy_rank(bid: Bid) -> int:
    return -(bid.price_cents or 0)


def tier_of(offer: Bid) -> int:
    """0 for purely clean, 1 for a bundle, 2 for the rest."""
    return 2 if not offer.clean_ppm else 0 if offer.clean_ppm == PURE_PPM else 1


def sell_rank(offer: Bid) -> int:
    """Price takers first, then by price, and at one price by tier."""
    return 3 * (_BELOW_EVERY_PRICE if offer.price_cents is None else offer.price_cents) + tier_of(offer)


class Curve:
    """One side's bids, sorted by `rank`, in which order they are accepted. Equals stand by arrival."""

    def __init__(self, bids: list[Bid], rank: Callable[[Bid], int]) -> None:
        self.bids = bids
        self.sizes_wh: list[int] = [bid.energy_wh for bid in bids]
        # The energy ahead of each bid, and last the total.
        self.ahead_wh = list(accumulate(self.sizes_wh, initial=0))
        self._rank = rank

    @property
    def total_wh(self) -> int:
        return self.ahead_wh[-1]

    def through_wh(self, rank: int) -> int:
        """The energy of all bids of this rank or a better one."""
        return self.ahead_wh[bisect_right(self.bids, rank, key=self._rank)]

    def first_unfilled(self, volume_wh: int) -> int:
        """Where the first bid stands that this volume does not cover."""
        return bisect_right(self.ahead_wh, volume_wh) - 1

    def fill(self, volume_wh: int, step_wh: int) -> list[int]:
        """The Wh accepted of each bid from the first on, as far as the volume reaches."""
        unfilled = self.first_unfilled(volume_wh)
        if unfilled == len(self.bids):
            return self.sizes_wh
        rank = self._rank(self.bids[unfilled])
        first, end = (find(self.bids, rank, key=self._rank) for find in (bisect_left, bisect_right))
        left_wh = volume_wh - self.ahead_wh[first]
        shares_wh = share_pro_rata(left_wh, self.sizes_wh[first:end], step_wh) if left_wh else []
        return self.sizes_wh[:first] + shares_wh


def demand_curve(bids: Sequence[Bid]) -> Curve:
    return Curve(sorted([bid for bid in bids if bid.side == "buy"], key=_price, reverse=True), buy_rank)


def supply_curve(bids: Sequence[Bid]) -> Curve:
    """Stable sorts by plain fields give the order of `sell_rank` faster than calling it for each offer."""
    offers = [bid for bid in bids if bid.side == "sell"]
    clean = sorted([offer for offer in offers if offer.clean_ppm], key=tier_of)
    by_tier = clean + [offer for offer in offers if not offer.clean_ppm]
    priced = sorted([offer for offer in by_tier if offer.price_cents is not None], key=_price)
    return Curve([offer for offer in by_tier if offer.price_cents is None] + priced, sell_rank)


def wanted_wh(demand: Curve, price_cents: int | None) -> int:
    """What buyers take at a price, or from a price taker."""
    return demand.total_wh if price_cents is None else demand.through_wh(-price_cents)


def share_pro_rata(volume_wh: int, sizes_wh: list[int], step_wh: int) -> list[int]:
    """Shares are rounded down to whole steps. The steps left over go to the earliest bids, one each."""
    # Bids that were placed before the step was changed can be finer than it.
    step_wh = gcd(step_wh, volume_wh, *sizes_wh)
    steps, total_wh = volume_wh // step_wh, sum(sizes_wh)
    shares = [steps * size_wh // total_wh for size_wh in sizes_wh]
    left_over = steps - sum(shares)
    return [(share + (place < left_over)) * step_wh for place, share in enumerate(shares)]


def traded_wh(demand: Curve, supply: Curve) -> int:
    """Offers are taken in order for as long as a buyer is left who pays their price."""
    offers = supply.bids
    short = bisect_left(
        range(len(offers)),
        True,
        key=lambda place: wanted_wh(demand, offers[place].price_cents) < supply.ahead_wh[place + 1],
    )
    if short == len(offers):
        return supply.total_wh
    return max(supply.ahead_wh[short], wanted_wh(demand, offers[short].price_cents))


def midpoint_cents(low_cents: int | None, high_cents: int) -> int:
    return high_cents if low_cents is None else divide(low_cents + high_cents, 2)


def _prices(bids: list[Bid]) -> list[int]:
    return [bid.price_cents for bid in bids if bid.price_cents is not None]


class Clearing:
    """The outcome for bids that are given in their order of arrival."""

    def __init__(self, bids: Sequence[Bid], step_wh: int) -> None:
        self.demand, self.supply = demand_curve(bids), supply_curve(bids)
        self.volume_wh = traded_wh(self.demand, self.supply)
        self.bought_wh = self.demand.fill(self.volume_wh, step_wh)
        self.sold_wh = self.supply.fill(self.volume_wh, step_wh)
        self.price_cents = self._uniform_price() if self.volume_wh else None

    def buys(self) -> list[tuple[Bid, int]]:
        """The accepted buys with their Wh, best first."""
        return [each for each in zip(self.demand.bids, self.bought_wh, strict=False) if each[1]]

    def sells(self) -> list[tuple[Bid, int]]:
        return [each for each in zip(self.supply.bids, self.sold_wh, strict=False) if each[1]]

    def clean_wh(self) -> int:
        return divide(sum(offer.clean_ppm * sold_wh for offer, sold_wh in self.sells()), PURE_PPM)

    def pairs(self) -> Iterator[tuple[Bid, Bid, int]]:
        """Buy, sell and Wh: the highest accepted buy with the lowest accepted sell, and so on."""
        sells, unpaired_wh = iter(self.sells()), 0
        for buy, needed_wh in self.buys():
            while needed_wh:
                if not unpaired_wh:
                    sell, unpaired_wh = next(sells)
                energy_wh = min(needed_wh, unpaired_wh)
                needed_wh, unpaired_wh = needed_wh - energy_wh, unpaired_wh - energy_wh
                yield buy, sell, energy_wh

    def _uniform_price(self) -> int:
        """Both curves are sorted, so only the bids next to the margin can set a bound."""
        buys, sells = self.demand.bids, self.supply.bids
        last_buy, last_sell = buys[len(self.bought_wh) - 1], sells[len(self.sold_wh) - 1]
        next_buy = self.demand.first_unfilled(self.volume_wh)
        first_priced = bisect_left(sells, True, key=lambda offer: offer.price_cents is not None)
        next_sell = max(self.supply.first_unfilled(self.volume_wh), first_priced)
        low_cents = max(_prices([last_sell, *buys[next_buy : next_buy + 1]]), default=None)
        high_cents = min(_prices([last_buy, *sells[next_sell : next_sell + 1]]))
        return midpoint_cents(low_cents, high_cents)


def pair_price_cents(buy: Bid, sell: Bid) -> int:
    """A pair's own midpoint. A price taker gets the buyer's price."""
    return midpoint_cents(sell.price_cents, buy.price_cents or 0)
