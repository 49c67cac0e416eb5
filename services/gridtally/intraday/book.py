"""One contract's order book: best price first, then earliest."""

from bisect import bisect_left, insort
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import attrgetter

from gridtally.model.messages import Side

_rank = attrgetter("rank")
_ARRIVAL_BITS = 40


@dataclass(slots=True)
class Iceberg:
    peak_kw: int
    # Each new slice is priced this much further from the market, but never beyond the limit.
    delta_cents: int
    limit_cents: int


@dataclass(slots=True)
class Order:
    name: str
    group: str
    area: str
    side: Side
    price_cents: int
    power_kw: int
    iceberg: Iceberg | None = None
    # Both are set on entering the book. The rank is price and arrival in one, and the higher is served first.
    shown_kw: int = 0
    rank: int = 0


@dataclass(slots=True)
class Book:
    """Each side is sorted with its best order last, where a list is cheapest to change."""

    # In a book of blocks, an order meets only one of its own size.
    of_blocks: bool = False
    buys: list[Order] = field(default_factory=list)
    sells: list[Order] = field(default_factory=list)
    arrivals: int = 0

    def match(self, order: Order, own_area_only: bool) -> Iterator[tuple[Order, int, int, bool]]:
        """Trade an arriving order as far as it goes.

        Yields each resting order met, the price, the kW, and whether that order now shows a new slice.
        """
        opposite, sign = (self.sells, 1) if order.side == "buy" else (self.buys, -1)
        limit, index = sign * order.price_cents, len(opposite) - 1
        while index >= 0 and order.power_kw and sign * (resting := opposite[index]).price_cents <= limit:
            if (own_area_only or self.of_blocks) and not self._may_meet(order, resting, own_area_only):
                index -= 1
                continue
            price_cents, power_kw = resting.price_cents, min(order.power_kw, resting.shown_kw)
            order.power_kw -= power_kw
            resting.power_kw -= power_kw
            resting.shown_kw -= power_kw
            is_renewed = False
            if not resting.shown_kw:
                del opposite[index]
                if resting.iceberg and resting.power_kw:
                    iceberg, is_renewed = resting.iceberg, True
                    resting.price_cents = sign * min(
                        sign * price_cents + iceberg.delta_cents, iceberg.limit_cents
                    )
                    self.rest(resting)
                else:
                    index -= 1
            yield resting, price_cents, power_kw, is_renewed

    def can_fill(self, order: Order, own_area_only: bool) -> bool:
        """Whether `match` would trade all of an order, counting the slices that icebergs would show."""
        opposite, sign = (self.sells, 1) if order.side == "buy" else (self.buys, -1)
        wanted_kw = order.power_kw
        for resting in reversed(opposite):
            room_cents = sign * (order.price_cents - resting.price_cents)
            if wanted_kw <= 0 or room_cents < 0:
                break
            if self._may_meet(order, resting, own_area_only):
                iceberg, reach_kw = resting.iceberg, resting.power_kw
                if iceberg and iceberg.delta_cents and sign * order.price_cents < iceberg.limit_cents:
                    reach_kw = min(
                        reach_kw, resting.shown_kw + room_cents // iceberg.delta_cents * iceberg.peak_kw
                    )
                wanted_kw -= reach_kw
        return wanted_kw <= 0

    def rest(self, order: Order) -> None:
        self.arrivals += 1
        side, merit = (
            (self.buys, order.price_cents) if order.side == "buy" else (self.sells, -order.price_cents)
        )
        order.rank = (merit << _ARRIVAL_BITS) - self.arrivals
        order.shown_kw = min(order.power_kw, order.iceberg.peak_kw) if order.iceberg else order.power_kw
        insort(side, order, key=_rank)

    def remove(self, order: Order) -> None:
        side = self.buys if order.side == "buy" else self.sells
        del side[bisect_left(side, order.rank, key=_rank)]

    def orders(self) -> list[Order]:
        return [*reversed(self.buys), *reversed(self.sells)]

    def _may_meet(self, order: Order, resting: Order, own_area_only: bool) -> bool:
        if own_area_only and resting.area != order.area:
            return False
        return not self.of_blocks or resting.power_kw == order.power_kw


def depth(side: list[Order], levels: int) -> list[tuple[int, int]]:
    """The (price, kW) of a side's best price levels, as far as they are shown."""
    totals: dict[int, int] = {}
    for order in reversed(side):
        if order.price_cents not in totals and len(totals) == levels:
            break
        totals[order.price_cents] = totals.get(order.price_cents, 0) + order.shown_kw
    return list(totals.items())
