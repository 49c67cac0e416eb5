"""Flexible groups bid aFRR and mFRR, and storage holds FCR."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from gridtally.model.messages import Direction, HoldFcr, Product, ReplaceBid, SubmitBid, WithdrawBid
from gridtally.model.rules.base import minutes
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.desk import HOUR, MINUTE, Desk, in_steps
from gridtally.simulation.fleet import STORAGE, THERMAL

# What all providers offer together, how many bids that makes, and the distance of the first and the last
# of them from the fair price.
OFFERS: dict[tuple[Product, Direction], tuple[int, int, float, float]] = {
    ("aFRR", "up"): (1_750, 8, 22, 420),
    ("aFRR", "down"): (1_700, 8, 20, 300),
    ("mFRR", "up"): (750, 4, 110, 480),
    ("mFRR", "down"): (450, 2, 90, 260),
}
FCR_MW = 600
# A store bids this share of what a thermal group does.
STORAGE_WEIGHT = 0.5
BLOCK_PERIODS = 16
# Bids are priced anew once the fair price has moved by this much.
REPRICING = 9
# For each bid: its MW is sent as GW.
WRONG_UNIT = 0.0007
CENT = Decimal("0.01")


@dataclass(slots=True)
class Bid:
    name: str
    row: int
    product: Product
    distance: float
    mw: Decimal


class Reserves:
    def __init__(self, desk: Desk, day: DeliveryDay) -> None:
        self._desk, self._day, self._fleet, self._rules = desk, day, desk.fleet, desk.rules.balancing
        self._random = desk.chance.stream("reserves", day.day)
        self._bids: dict[int, list[Bid]] = {}
        for first in range(0, len(day.starts), BLOCK_PERIODS):
            slots = [slot for slot in range(first, first + BLOCK_PERIODS) if slot in day.slots]
            desk.plan(self._gate(first) - 2 * HOUR, self._offer_block, slots)
        desk.plan(day.outage.known_at, self._withdraw_lost_station)

    def _gate(self, slot: int) -> datetime:
        return self._day.starts[slot] - minutes(self._rules.gate_minutes)

    def _offer_block(self, slots: list[int]) -> None:
        """Providers keep their places in the merit order for a block of four hours."""
        ladders = {key: self._ladder(*key) for key in OFFERS}
        for slot in slots:
            if not self._desk.is_before(self._gate(slot)):
                continue
            period = slice(slot, slot + 1)
            price, self._bids[slot] = self._day.fair_price(period), []
            for (product, direction), ladder in ladders.items():
                for row, distance, mw in ladder:
                    if product == "aFRR" or not self._day.is_out(row, period):
                        distance *= self._random.uniform(0.9, 1.1)
                        bid = Bid(self._desk.new_id(product), row, product, distance, mw)
                        self._submit(bid, direction, slot, price)
            self._hold_fcr(slot)
            self._desk.plan(self._gate(slot) - 10 * MINUTE, self._reprice, slot, price)

    def _ladder(self, product: Product, direction: Direction) -> list[tuple[int, float, Decimal]]:
        """Each bid's provider, signed distance from the fair price, and MW."""
        total_mw, count, nearest, farthest = OFFERS[product, direction]
        technology = self._fleet.technology
        providers = [row for row in self._fleet.flexible if product == "aFRR" or technology[row] == THERMAL]
        self._random.shuffle(providers)
        rows = [providers[place % len(providers)] for place in range(count)]
        weights = [
            self._random.uniform(0.8, 1.2) * (STORAGE_WEIGHT if technology[row] == STORAGE else 1)
            for row in rows
        ]
        sign = 1 if direction == "up" else -1
        return [
            (
                row,
                sign * nearest * (farthest / nearest) ** (place / (count - 1)),
                max(Decimal(round(total_mw * weight / sum(weights))), self._rules.min_mw),
            )
            for place, (row, weight) in enumerate(zip(rows, weights, strict=True))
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
        return max(-self._rules.max_price, min(in_steps(price, CENT), self._rules.max_price))
