"""Flexible groups bid the energy of the reserve that they have won, and some more besides."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from gridtally.model.messages import Direction, HoldFcr, Product, ReplaceBid, SubmitBid, WithdrawBid
from gridtally.model.rules.base import minutes
from gridtally.simulation.capacity import FCR_MW, Capacity, shared_out
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.desk import CENT, HOUR, MINUTE, Desk, within
from gridtally.simulation.fleet import STORAGE

# The least that all providers offer together, how many bids that makes, and the distance of the first and
# the last bid from the fair price.
OFFERS: dict[tuple[Product, Direction], tuple[int, int, float, float]] = {
    ("aFRR", "up"): (1_750, 7, 22, 420),
    ("aFRR", "down"): (1_700, 7, 20, 300),
    ("mFRR", "up"): (750, 4, 110, 480),
    ("mFRR", "down"): (450, 2, 90, 260),
}
# Once a day, a winner of downward mFRR forgets to bid for so many periods.
FORGOTTEN_PERIODS = 2
# Bids are priced anew once the fair price has moved by this much.
REPRICING = 12
# For each bid: its MW is sent as GW.
WRONG_UNIT = 0.0007


@dataclass(slots=True)
class Bid:
    name: str
    row: int
    product: Product
    distance: float
    mw: Decimal


class Reserves:
    def __init__(self, desk: Desk, day: DeliveryDay, capacity: Capacity) -> None:
        self._desk, self._day, self._fleet, self._rules = desk, day, desk.fleet, desk.rules.balancing
        self._random = desk.chance.stream("reserves", day.day)
        self._bids: dict[int, list[Bid]] = {}
        self._won = capacity.won
        first = self._random.randrange(len(day.starts))
        self._forgotten = range(first, first + FORGOTTEN_PERIODS)
        for start, block in capacity.blocks.items():
            slots = [slot for slot in block if slot in day.slots]
            desk.plan(self._gate(block.start) - 2 * HOUR, self._offer_block, start, slots)
        desk.plan(day.outage.known_at, self._withdraw_lost_station)

    def _gate(self, slot: int) -> datetime:
        return self._day.starts[slot] - minutes(self._rules.gate_minutes)

    def _offer_block(self, start: datetime, slots: list[int]) -> None:
        """Providers keep their places in the merit order for a block."""
        ladders = {key: self._ladder(*key, start) for key in OFFERS}
        forgetful = [row for row, _ in self._won.get(("mFRR", "down", start), ())][:1]
        for slot in slots:
            if not self._desk.is_before(self._gate(slot)):
                continue
            period = slice(slot, slot + 1)
            price, self._bids[slot] = self._day.fair_price(period), []
            for (product, direction), ladder in ladders.items():
                for row, distance, mw in ladder:
                    if (
                        slot in self._forgotten
                        and (product, direction) == ("mFRR", "down")
                        and row in forgetful
                    ):
                        continue
                    if product == "aFRR" or not self._day.is_out(row, period):
                        distance *= self._random.uniform(0.9, 1.1)
                        bid = Bid(self._desk.new_id(product), row, product, distance, mw)
                        self._submit(bid, direction, slot, price)
            if ("FCR", "both", start) not in self._won:
                self._hold_fcr(slot)
            if not self._fleet.is_sparse:
                self._desk.plan(self._gate(slot) - 10 * MINUTE, self._reprice, slot, price)

    def _ladder(
        self, product: Product, direction: Direction, start: datetime
    ) -> list[tuple[int, float, Decimal]]:
        """Each bid's provider, signed distance from the fair price, and MW."""
        total_mw, count, nearest, farthest = OFFERS[product, direction]
        bids = [(row, -(-kw // 1000)) for row, kw in self._won.get((product, direction, start), ())]
        if (free_mw := total_mw - sum(mw for _, mw in bids)) > 0:
            bids += shared_out(self._fleet, product, free_mw, -(-count * free_mw // total_mw), self._random)
        self._random.shuffle(bids)
        sign, last = 1 if direction == "up" else -1, max(len(bids) - 1, 1)
        return [
            (
                row,
                sign * nearest * (farthest / nearest) ** (place / last),
                max(Decimal(mw), self._rules.min_mw),
            )
            for place, (row, mw) in enumerate(bids)
        ]

    def _submit(self, bid: Bid, direction: Direction, slot: int, price: float) -> None:
        is_slip = self._random.random() < WRONG_UNIT and bid.mw / 1000 < self._rules.min_mw
        for mw in (bid.mw / 1000, bid.mw) if is_slip else (bid.mw,):
            self._desk.send(
                SubmitBid,
                group=self._fleet.codes[bid.row],
                bid=bid.name,
                product=bid.product,
                direction=direction,
                start=self._day.starts[slot],
                price=self._price(price + bid.distance),
                mw=mw,
            )
        self._bids[slot].append(bid)

    def _hold_fcr(self, slot: int) -> None:
        """Where the groups came too late for its auction."""
        fleet = self._fleet
        holders = [row for row in fleet.flexible if fleet.technology[row] == STORAGE]
        for row in holders:
            mw = Decimal(round(FCR_MW * fleet.capacity_mw[row] / fleet.capacity_mw[holders].sum()))
            self._desk.send(HoldFcr, group=fleet.codes[row], start=self._day.starts[slot], mw=mw)

    def _reprice(self, slot: int, before: float) -> None:
        if not self._desk.is_before(self._gate(slot)):
            return
        price = self._day.fair_price(slice(slot, slot + 1))
        for bid in self._bids[slot] if abs(price - before) > REPRICING else ():
            self._desk.send(
                ReplaceBid,
                group=self._fleet.codes[bid.row],
                bid=bid.name,
                price=self._price(price + bid.distance),
                mw=bid.mw,
            )

    def _withdraw_lost_station(self) -> None:
        """The plants that stood by for mFRR now make up for the station."""
        outage = self._day.outage
        for slot, bids in self._bids.items():
            if slot in outage.slots and self._desk.is_before(self._gate(slot)):
                for bid in [bid for bid in bids if bid.row == outage.row and bid.product == "mFRR"]:
                    self._desk.send(WithdrawBid, group=self._fleet.codes[bid.row], bid=bid.name)
                    bids.remove(bid)

    def _price(self, price: float) -> Decimal:
        return within(price, CENT, self._rules.max_price)
