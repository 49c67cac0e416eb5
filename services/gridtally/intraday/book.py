"""One contract's order book: best price first, then earliest."""

from bisect import bisect_left, insort
from dataclasses import dataclass, field
from operator import attrgetter

from gridtally.model.messages import Side

_rank = attrgetter("rank")
_ARRIVAL_BITS = 40


@dataclass(slots=True)
class Order:
    name: str
    group: str
    area: str
    side: Side
    price_cents: int
    power_kw: int
    # Price and arrival in one number, set on entering the book. The higher rank is served first.
    rank: int = 0


@dataclass(slots=True)
class Book:
    """Each side is sorted with its best order last, where a list is cheapest to change."""

    buys: list[Order] = field(default_factory=list)
    sells: list[Order] = field(default_factory=list)
    arrivals: int = 0

    def match(self, order: Order, own_area_only: bool, whole_or_nothing: bool) -> list[tuple[Order, int]]:
        """Trade an arriving order as far as it goes, and return each resting order met, with the kW."""
        opposite, direction = (self.sells, 1) if order.side == "buy" else (self.buys, -1)
        limit, wanted_kw = direction * order.price_cents, order.power_kw
        fills = []
        for resting in reversed(opposite):
            if not wanted_kw or direction * resting.price_cents > limit:
                break
            if own_area_only and resting.area != order.area:
                continue
            power_kw = min(wanted_kw, resting.power_kw)
            fills.append((resting, power_kw))
            wanted_kw -= power_kw
        if wanted_kw and whole_or_nothing:
            return []
        order.power_kw = wanted_kw
        for resting, power_kw in fills:
            resting.power_kw -= power_kw
            if not resting.power_kw:
                self.remove(resting)
        return fills

    def rest(self, order: Order) -> None:
        self.arrivals += 1
        side, merit = (
            (self.buys, order.price_cents) if order.side == "buy" else (self.sells, -order.price_cents)
        )
        order.rank = (merit << _ARRIVAL_BITS) - self.arrivals
        insort(side, order, key=_rank)

    def remove(self, order: Order) -> None:
        side = self.buys if order.side == "buy" else self.sells
        del side[-1 if side[-1] is order else bisect_left(side, order.rank, key=_rank)]

    def orders(self) -> list[Order]:
        return [*reversed(self.buys), *reversed(self.sells)]


def depth(side: list[Order], levels: int) -> list[tuple[int, int]]:
    """The (price, kW) of a side's best price levels."""
    totals: dict[int, int] = {}
    for order in reversed(side):
        if order.price_cents not in totals and len(totals) == levels:
            break
        totals[order.price_cents] = totals.get(order.price_cents, 0) + order.power_kw
    return list(totals.items())
