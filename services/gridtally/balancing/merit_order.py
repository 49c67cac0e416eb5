"""Energy bids in the order in which the TSO takes them."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from gridtally.model.messages import Direction, Product


@dataclass(slots=True)
class Bid:
    name: str
    group: str
    product: Product
    direction: Direction
    price_cents: int
    power_kw: int


def direction_of(power_kw: int) -> Direction:
    return "up" if power_kw >= 0 else "down"


class MeritOrder:
    """One product and direction: rising prices for up, falling for down, and the earlier bid first."""

    def __init__(self, bids: Iterable[Bid], product: Product, direction: Direction) -> None:
        self.sign = 1 if direction == "up" else -1
        chosen = (bid for bid in bids if bid.product == product and bid.direction == direction)
        self.bids = sorted(chosen, key=lambda bid: self.sign * bid.price_cents)
        self._reach_kw = list(accumulate(bid.power_kw for bid in self.bids))
        self.offered_kw = self._reach_kw[-1] if self.bids else 0

    def cover(self, wanted_kw: int) -> int:
        """As much of a signed power as the bids reach."""
        return self.sign * min(abs(wanted_kw), self.offered_kw)

    def marginal_price_cents(self, taken_kw: int) -> int | None:
        return self.bids[bisect_left(self._reach_kw, abs(taken_kw))].price_cents if taken_kw else None

    def take(self, taken_kw: int) -> list[int]:
        """The unsigned kW from each bid, as far down the list as any is taken."""
        if not taken_kw:
            return []
        last = bisect_left(self._reach_kw, abs(taken_kw))
        shares = [bid.power_kw for bid in self.bids[: last + 1]]
        shares[-1] -= self._reach_kw[last] - abs(taken_kw)
        return shares


class MeritOrders:
    """A period's four lists."""

    def __init__(self, bids: list[Bid]) -> None:
        products: tuple[Product, ...] = ("aFRR", "mFRR")
        directions: tuple[Direction, ...] = ("up", "down")
        self.lists = {
            (product, direction): MeritOrder(bids, product, direction)
            for product in products
            for direction in directions
        }

    def towards(self, product: Product, power_kw: int) -> MeritOrder:
        """The list that serves a signed power."""
        return self.lists[product, direction_of(power_kw)]
