"""One contract's order book: best price first, then earliest."""

from bisect import bisect_left, insort
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import attrgetter

from gridtally.model.messages import Side

_shown_kw = attrgetter("shown_kw")


@dataclass(slots=True)
class Iceberg:
    peak_kw: int
    # Each new slice is priced this much further from the market, but never beyond the limit.
    delta_cents: int
    limit_cents: int


@dataclass(slots=True, eq=False)
class Order:
    name: str
    group: str
    area: str
    side: Side
    price_cents: int
    power_kw: int
    iceberg: Iceberg | None = None
    # Set on entering the book.
    shown_kw: int = 0


@dataclass(slots=True)
class Ladder:
    """One side of a book: a queue of orders at each price."""

    # A price times this is its merit, so that on either side the higher merit is served first.
    sign: int
    # Rising, so that the best is last, where a list is cheapest to change.
    merits: list[int] = field(default_factory=list)
    queues: dict[int, list[Order]] = field(default_factory=dict)

    def orders(self) -> Iterator[Order]:
        return (order for merit in reversed(self.merits) for order in self.queues[merit])

    def depth(self, levels: int) -> list[tuple[int, int]]:
        """The (price, kW) of the best levels, as far as they are shown."""
        best = self.merits[: -levels - 1 : -1]
        sign, queues = self.sign, map(self.queues.__getitem__, best)
        return [
            (sign * merit, queue[0].shown_kw if len(queue) == 1 else sum(map(_shown_kw, queue)))
            for merit, queue in zip(best, queues, strict=True)
        ]


@dataclass(slots=True)
class Book:
    # In a book of blocks, an order meets only one of its own size.
    of_blocks: bool = False
    buys: Ladder = field(default_factory=lambda: Ladder(1))
    sells: Ladder = field(default_factory=lambda: Ladder(-1))

    def match(self, order: Order, own_area_only: bool) -> Iterator[tuple[Order, int, int, bool]]:
        """Trade an arriving order as far as it goes.

        Yields each resting order met, the price, the kW, and whether that order now shows a new slice.
        """
        ladder = self.sells if order.side == "buy" else self.buys
        merits, least, is_choosy = (
            ladder.merits,
            ladder.sign * order.price_cents,
            own_area_only or self.of_blocks,
        )
        # Levels and orders that it passes over stay where they are, so both are counted.
        passed_levels = 0
        while order.power_kw and passed_levels < len(merits) and (merit := merits[~passed_levels]) >= least:
            queue, passed = ladder.queues[merit], 0
            while order.power_kw and passed < len(queue):
                resting = queue[passed]
                if is_choosy and not self._may_meet(order, resting, own_area_only):
                    passed += 1
                    continue
                price_cents, power_kw = resting.price_cents, resting.shown_kw
                if order.power_kw < power_kw:
                    power_kw = order.power_kw
                else:
                    del queue[passed]
                order.power_kw -= power_kw
                resting.power_kw -= power_kw
                resting.shown_kw -= power_kw
                yield (
                    resting,
                    price_cents,
                    power_kw,
                    resting.iceberg is not None and self._renew(resting, ladder),
                )
            if queue:
                passed_levels += 1
            else:
                del merits[~passed_levels], ladder.queues[merit]

    def can_fill(self, order: Order, own_area_only: bool) -> bool:
        """Whether `match` would trade all of an order, counting the slices that icebergs would show."""
        ladder, wanted_kw = self.sells if order.side == "buy" else self.buys, order.power_kw
        for resting in ladder.orders():
            room_cents = ladder.sign * (resting.price_cents - order.price_cents)
            if wanted_kw <= 0 or room_cents < 0:
                break
            if self._may_meet(order, resting, own_area_only):
                iceberg, reach_kw = resting.iceberg, resting.power_kw
                if iceberg and iceberg.delta_cents and -ladder.sign * order.price_cents < iceberg.limit_cents:
                    reach_kw = min(
                        reach_kw, resting.shown_kw + room_cents // iceberg.delta_cents * iceberg.peak_kw
                    )
                wanted_kw -= reach_kw
        return wanted_kw <= 0

    def rest(self, order: Order) -> None:
        ladder = self.buys if order.side == "buy" else self.sells
        order.shown_kw = min(order.power_kw, order.iceberg.peak_kw) if order.iceberg else order.power_kw
        merit = ladder.sign * order.price_cents
        if merit in ladder.queues:
            ladder.queues[merit].append(order)
        else:
            ladder.queues[merit] = [order]
            insort(ladder.merits, merit)

    def remove(self, order: Order) -> None:
        ladder = self.buys if order.side == "buy" else self.sells
        merit = ladder.sign * order.price_cents
        queue = ladder.queues[merit]
        queue.remove(order)
        if not queue:
            del ladder.merits[bisect_left(ladder.merits, merit)], ladder.queues[merit]

    def orders(self) -> list[Order]:
        return [*self.buys.orders(), *self.sells.orders()]

    def _renew(self, order: Order, ladder: Ladder) -> bool:
        """Show an iceberg's next slice, if its last is gone and it has one."""
        if order.shown_kw or not (order.power_kw and order.iceberg):
            return False
        merit = max(ladder.sign * order.price_cents - order.iceberg.delta_cents, -order.iceberg.limit_cents)
        order.price_cents = ladder.sign * merit
        self.rest(order)
        return True

    def _may_meet(self, order: Order, resting: Order, own_area_only: bool) -> bool:
        if own_area_only and resting.area != order.area:
            return False
        return not self.of_blocks or resting.power_kw == order.power_kw
