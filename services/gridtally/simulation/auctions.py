"""Bids in the day-ahead auction, and in the one that the operator opens for some evenings."""

from calendar import FRIDAY, TUESDAY
from datetime import time
from decimal import Decimal

import numpy as np

from gridtally.model.messages import Side
from gridtally.model.messages.auction import AuctionAwarded, OpenAuction, SubmitAuctionBid
from gridtally.model.periods import DAY, local_time
from gridtally.model.units import WH_PER_KW_PERIOD
from gridtally.scheduling.gates import day_ahead_deadline
from gridtally.simulation.day import HEDGE, QUOTE, DeliveryDay
from gridtally.simulation.desk import CENT, HOUR, MINUTE, SAFETY, Desk, in_steps, within
from gridtally.simulation.fleet import LOAD, SOLAR, STORAGE, THERMAL, WIND

# The shares of their plans that the bidders bring to the day-ahead auction. The rest is dealt bilaterally.
LOAD_SHARE, CLEAN_SHARE = 0.3, 0.5
PURE, BUNDLE = Decimal(1), Decimal("0.6")
# The groups that bid there are among the first so many.
BIDDERS = 10

EVENING_DAYS = (TUESDAY, FRIDAY)
EVENING_CLOSES, EVENING_FROM, EVENING_HOURS = time(13), time(18), 3
EVENING_QUOTE, EVENING_GAP_MW = 0.02, 20


class Auctions:
    def __init__(self, desk: Desk, day: DeliveryDay) -> None:
        self._desk, self._day, self._fleet, self._rules = desk, day, desk.fleet, desk.rules.auction
        self._random, zone = desk.chance.stream("auctions", day.day), desk.rules.zone
        closes = local_time(day.day - DAY, self._rules.day_ahead_closes, zone)
        # The awards must be known when the first schedules are written.
        if closes + self._rules.window <= day_ahead_deadline(day.day, desk.rules) - 2 * HOUR:
            desk.plan(closes - HOUR, self._bid_day_ahead, until=closes - SAFETY)
            # Where time moves only when the groups act, this moves it past the clearing.
            desk.plan(closes + self._rules.window + MINUTE, lambda: None)
        if day.day.weekday() in EVENING_DAYS and self._rules.window < 2 * HOUR:
            closes = local_time(day.day, EVENING_CLOSES, zone)
            desk.plan(closes - 3 * HOUR, self._open_evening, until=closes - HOUR)

    def observe(self, event: AuctionAwarded) -> None:
        day, first = self._day, self._day.slot_of(event.start)
        rows = zip(event.groups, event.bids, event.sides, event.power_kw or (), event.energy_wh, strict=False)
        for group, name, side, power_kw, energy_wh in rows:
            if (row := self._fleet.rows.get(group)) is not None:
                slots = slice(first, first + energy_wh // (power_kw * WH_PER_KW_PERIOD))
                sold_kw = power_kw if side == "sell" else -power_kw
                if day.deals_are_struck:
                    day.record_sale(row, name, slots, sold_kw)
                else:
                    day.auctioned_kw[row, slots] += sold_kw

    def _bid_day_ahead(self) -> None:
        """Clean energy bids low and load bids high, so a thermal plant or a store sets the price."""
        uniform = self._random.uniform
        loads, winds, solars, thermal, stores = (
            [row for row in self._fleet.running(technology).tolist() if row < BIDDERS]
            for technology in (LOAD, WIND, SOLAR, THERMAL, STORAGE)
        )
        for slot in self._day.slots:
            plan_mw: list[float] = (self._day.plan_kw[:BIDDERS, slot] / 1000).tolist()
            price = self._day.fair_price(slice(slot, slot + 1))
            demand_mw = -LOAD_SHARE * sum(plan_mw[row] for row in loads)
            for row in loads:
                self._bid(row, slot, "buy", price + uniform(40, 160), -LOAD_SHARE * plan_mw[row])
            for row in winds[0], solars[0]:
                mw = min(CLEAN_SHARE * plan_mw[row], 0.4 * demand_mw)
                self._bid(row, slot, "sell", min(price - 5, 0) - uniform(0, 10), mw, PURE)
            self._bid(thermal[0], slot, "sell", price + uniform(-2, 2), demand_mw)
            for row in thermal[1:]:
                share = max(BUNDLE, self._rules.min_clean_share)
                self._bid(row, slot, "sell", price + uniform(-12, 2), 0.15 * demand_mw, share)
            for row in stores[1:]:
                side: Side = "sell" if plan_mw[row] > 0 else "buy"
                self._bid(row, slot, side, price + uniform(-5, 5), abs(plan_mw[row]))

    def _open_evening(self) -> None:
        desk, day, zone = self._desk, self._day, self._desk.rules.zone
        name, start = f"evening:{day.day}", local_time(day.day, EVENING_FROM, zone)
        closes = local_time(day.day, EVENING_CLOSES, zone)
        end = start + EVENING_HOURS * HOUR
        desk.send(OpenAuction, auction=name, closes=closes, start=start, end=end, minutes=60)
        desk.plan(closes - 20 * MINUTE, self._bid_evening, name, day.slot_of(start), until=closes - SAFETY)

    def _bid_evening(self, auction: str, first: int) -> None:
        """Majors bring the gaps that they see by now, and thermal plants stand on both sides."""
        fleet, uniform = self._fleet, self._random.uniform
        for slot in range(first, first + 4 * EVENING_HOURS, 4):
            hour = slice(slot, slot + 4)
            price, gaps_mw = self._day.fair_price(hour), self._day.gaps_mw(hour)[: fleet.majors]
            for row, gap_mw in enumerate(np.asarray(gaps_mw).tolist()):
                technology = fleet.technology[row]
                if technology == THERMAL and not self._day.is_out(row, hour):
                    mw = EVENING_QUOTE * float(fleet.capacity_mw[row])
                    self._bid(row, slot, "sell", price + uniform(0.5, 6), mw, auction=auction)
                    self._bid(row, slot, "buy", price - uniform(0.5, 6), mw, auction=auction)
                elif row not in fleet.flexible and gap_mw > EVENING_GAP_MW:
                    share = Decimal(0) if technology == LOAD else PURE
                    self._bid(row, slot, "sell", price - uniform(4, 12), gap_mw, share, auction)
                elif row not in fleet.flexible and gap_mw < -EVENING_GAP_MW:
                    self._bid(row, slot, "buy", price + uniform(4, 12), -gap_mw, auction=auction)

    def _bid(
        self,
        row: int,
        slot: int,
        side: Side,
        price: float,
        mw: float,
        clean_share: Decimal = Decimal(0),
        auction: str | None = None,
    ) -> None:
        rules, size_mw = self._rules, in_steps(mw, self._rules.step_mw)
        if size_mw <= 0 or (side == "sell" and not clean_share and rules.clean_priority == "clean_only"):
            return
        takes_the_price = clean_share == PURE and rules.clean_priority == "price_taker"
        self._desk.send(
            SubmitAuctionBid,
            group=self._fleet.codes[row],
            bid=self._desk.new_id(QUOTE if row in self._fleet.flexible else HEDGE),
            auction=auction,
            side=side,
            start=self._day.starts[slot],
            price=None if takes_the_price else within(price, CENT, rules.max_price),
            mw=size_mw,
            clean_share=clean_share,
        )
