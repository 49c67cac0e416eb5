"""Intraday trading: flexible groups quote, and the others trade away the errors that they see coming."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

import numpy as np

from gridtally.model.messages import (
    CancelOrder,
    ModifyOrder,
    OrderModified,
    OrderPlaced,
    OrderRemoved,
    PlaceOrder,
    Restriction,
    Side,
    TradeExecuted,
)
from gridtally.model.periods import DAY, local_time
from gridtally.model.rules.base import minutes
from gridtally.simulation import storage
from gridtally.simulation.chance import Floats
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.desk import MINUTE, Desk, in_steps
from gridtally.simulation.fleet import STORAGE

# An order's id begins with its purpose.
QUOTE, HEDGE = "quote", "hedge"
SIGNS: dict[Side, int] = {"buy": 1, "sell": -1}

# A contract is traded in rounds, so many minutes before it closes. Hours have one more, the day before.
ROUNDS = {60: (175,), 30: (95,), 15: (45, 15)}
# By contract length: the share of its capacity that a plant quotes, and the gap worth a major's order.
THERMAL_QUOTE = {60: 0.03, 30: 0.016, 15: 0.016}
STORAGE_QUOTE = 0.07
WORTHWHILE_MW = {60: 40, 30: 35, 15: 12}
# Thermal output stays within these shares of capacity, which leaves room for balancing energy.
THERMAL_RANGE = (0.04, 0.96)
# How often a small group looks at a round.
SMALL_ATTENTION = 0.01
# For each order of a major.
PRICE_OFF_TICK = 0.0006
# For each quarter-hour contract.
ORDER_AFTER_CLOSE = 0.02


@dataclass(slots=True)
class Resting:
    row: int
    side: Side
    power_kw: int


@dataclass(slots=True)
class Contract:
    start: datetime
    minutes: int
    slots: slice
    closes: datetime
    price: float = 0
    # The groups' own orders, as far as the market has told them.
    orders: dict[str, Resting] = field(default_factory=dict)

    def resting(self, purpose: str) -> list[tuple[str, Resting]]:
        return [(name, order) for name, order in self.orders.items() if name.startswith(purpose)]


class Trading:
    def __init__(self, desk: Desk, day: DeliveryDay, levels_ahead: Callable[[int, datetime], Floats]) -> None:
        self._desk, self._day, self._fleet, self._rules = desk, day, desk.fleet, desk.rules.intraday
        self._levels_ahead = levels_ahead
        self._random = desk.chance.stream("trading", day.day)
        self._attention = desk.chance.arrays("attention", day.day)
        self._contracts: dict[tuple[datetime, int], Contract] = {}
        for length in ROUNDS:
            periods = length // 15
            for slot in range(0, len(day.starts) - periods + 1, periods):
                if slot in day.slots:
                    self._plan_rounds(slot, length)

    def observe(self, event: OrderPlaced | OrderModified | OrderRemoved | TradeExecuted) -> None:
        contract = self._contracts.get((event.start, event.minutes))
        if contract is None:
            return
        if isinstance(event, TradeExecuted):
            self._fill(contract, event.seller, event.sell_order, event.power_kw)
            self._fill(contract, event.buyer, event.buy_order, -event.power_kw)
        elif (row := self._fleet.rows.get(event.group)) is None:
            return
        elif isinstance(event, OrderPlaced):
            contract.orders[event.order] = Resting(row, event.side, event.power_kw)
        elif isinstance(event, OrderRemoved):
            contract.orders.pop(event.order, None)
        elif event.order in contract.orders:
            contract.orders[event.order].power_kw = event.power_kw

    def _fill(self, contract: Contract, group: str, name: str, sold_kw: int) -> None:
        if (row := self._fleet.rows.get(group)) is None:
            return
        record_kw = self._day.steered_kw if name.startswith(QUOTE) else self._day.hedged_kw
        record_kw[row, contract.slots] += sold_kw
        if order := contract.orders.get(name):
            order.power_kw -= abs(sold_kw)
            if not order.power_kw:
                del contract.orders[name]

    def _plan_rounds(self, slot: int, length: int) -> None:
        desk, start, opening = self._desk, self._day.starts[slot], self._rules.opens(length)
        assert opening is not None
        opens = local_time(self._day.day - DAY, opening, desk.rules.zone)
        closes = start - minutes(self._rules.gate_minutes)
        contract = Contract(start, length, slice(slot, slot + length // 15), closes)
        self._contracts[start, length] = contract
        rounds = [closes - (lead + self._random.randint(-3, 3)) * MINUTE for lead in ROUNDS[length]]
        if length == 60:
            rounds.insert(0, opens + (30 + 5 * slot // 2) * MINUTE)
        rounds = sorted(due for due in rounds if opens <= due < closes)
        for due, following in zip(rounds, [*rounds[1:], closes], strict=False):
            desk.plan(due, self._step, self._quote, contract, until=following)
            # Two rounds must not be caught up at once: the second would close the same gaps again.
            desk.plan(due + MINUTE, self._step, self._hedge, contract, until=due + 15 * MINUTE)
            desk.plan(due + 3 * MINUTE, self._step, self._chase, contract)
            desk.plan(due + 5 * MINUTE, self._step, self._give_up, contract)
        if length == 15 and self._random.random() < ORDER_AFTER_CLOSE:
            desk.plan(closes + MINUTE, self._miss_the_close, contract, until=closes + 2 * MINUTE)

    def _step(self, step: Callable[[Contract], None], contract: Contract) -> None:
        if self._desk.is_before(contract.closes):
            step(contract)

    def _quote(self, contract: Contract) -> None:
        """Each flexible group offers to run higher above the fair price, and lower below it."""
        before, contract.price = contract.price, self._day.fair_price(contract.slots)
        standing = {(order.row, order.side): name for name, order in contract.resting(QUOTE)}
        sizes_mw = {row: self._quote_mw(row, contract) for row in self._fleet.flexible}
        # The side that retreats moves first, so that new quotes do not run into old ones.
        sides: tuple[Side, Side] = ("sell", "buy") if contract.price > before else ("buy", "sell")
        for side in sides:
            for row, size_mw in sizes_mw.items():
                margin = self._volatility(contract) * self._random.uniform(0.3, 2.2)
                price = self._price(contract.price - SIGNS[side] * margin)
                mw = in_steps(size_mw[side], self._rules.step_mw)
                name, code = standing.get((row, side)), self._fleet.codes[row]
                if name and mw > 0:
                    self._desk.send(ModifyOrder, group=code, order=name, price=price, mw=mw)
                elif name:
                    self._desk.send(CancelOrder, group=code, order=name)
                elif mw > 0:
                    self._place(QUOTE, row, contract, side, price, mw)

    def _quote_mw(self, row: int, contract: Contract) -> dict[Side, float]:
        if self._day.is_out(row, contract.slots):
            return {"sell": 0, "buy": 0}
        capacity_mw = float(self._fleet.capacity_mw[row])
        dispatch_mw = self._day.dispatch_mw(row, contract.slots).tolist()
        if self._fleet.technology[row] == STORAGE:
            levels = self._levels_ahead(row, contract.start)
            sell_mw, buy_mw = storage.spare_mw(levels, capacity_mw, len(dispatch_mw))
            share, (lowest, highest) = STORAGE_QUOTE, (-storage.TRADING_POWER, storage.TRADING_POWER)
        else:
            sell_mw = buy_mw = capacity_mw
            share, (lowest, highest) = THERMAL_QUOTE[contract.minutes], THERMAL_RANGE
        usual_mw = share * capacity_mw * self._random.uniform(0.7, 1.3)
        return {
            "sell": min(usual_mw, sell_mw, highest * capacity_mw - max(dispatch_mw)),
            "buy": min(usual_mw, buy_mw, min(dispatch_mw) - lowest * capacity_mw),
        }

    def _hedge(self, contract: Contract) -> None:
        """Groups that expect to be long sell, and those that expect to be short buy."""
        fleet, random, gaps_mw = self._fleet, self._random, self._gaps_mw(contract)
        acts = (np.abs(gaps_mw) >= 0.1) & (self._attention.random_sample(fleet.size) < SMALL_ATTENTION)
        acts[: fleet.majors] = np.abs(gaps_mw[: fleet.majors]) >= WORTHWHILE_MW[contract.minutes]
        for row in fleet.flexible:
            acts[row] &= self._day.is_out(row, contract.slots)
        rows = np.flatnonzero(acts).tolist()
        random.shuffle(rows)
        for row in rows:
            side: Side = "sell" if gaps_mw[row] > 0 else "buy"
            mw = in_steps(abs(gaps_mw[row]) * random.uniform(0.85, 1.05), self._rules.step_mw)
            restrictions: list[Restriction | None] = [None, "IOC", "FOK"]
            restriction = random.choices(restrictions, (45, 48, 7))[0]
            # An order that may rest first tries for a better price than the quotes give.
            reach = random.uniform(2, 4) if restriction else random.uniform(-0.3, 0.6)
            price = self._price(contract.price + SIGNS[side] * reach * self._volatility(contract))
            if mw > 0 and row < fleet.majors and random.random() < PRICE_OFF_TICK:
                self._place(HEDGE, row, contract, side, price + self._rules.price_step / 2, mw, restriction)
            if mw > 0:
                self._place(HEDGE, row, contract, side, price, mw, restriction)

    def _chase(self, contract: Contract) -> None:
        """Orders that have found nobody move across the spread."""
        hedges = contract.resting(HEDGE)
        # One side only: a move could fill an order of the other before its own modification arrives.
        for name, order in hedges:
            if order.side == hedges[0][1].side:
                reach = SIGNS[order.side] * self._random.uniform(2, 3.5) * self._volatility(contract)
                self._desk.send(
                    ModifyOrder,
                    group=self._fleet.codes[order.row],
                    order=name,
                    price=self._price(contract.price + reach),
                    mw=in_steps(order.power_kw / 1000, self._rules.step_mw),
                )

    def _give_up(self, contract: Contract) -> None:
        for name, order in contract.resting(HEDGE):
            self._desk.send(CancelOrder, group=self._fleet.codes[order.row], order=name)

    def _miss_the_close(self, contract: Contract) -> None:
        gaps_mw = self._gaps_mw(contract)
        row = int(np.abs(gaps_mw).argmax())
        mw = max(in_steps(abs(gaps_mw[row]), self._rules.step_mw), self._rules.step_mw)
        side: Side = "sell" if gaps_mw[row] > 0 else "buy"
        self._place(HEDGE, row, contract, side, self._price(contract.price), mw, "IOC")

    def _gaps_mw(self, contract: Contract) -> Floats:
        hedged_mw = self._day.hedged_kw[:, contract.slots].mean(axis=1) / 1000
        return np.asarray(self._day.surprise_mw(contract.slots) - hedged_mw)

    def _volatility(self, contract: Contract) -> float:
        """The scale of spreads, which are wider at high prices and in short contracts."""
        return (1.5 + 0.02 * abs(contract.price)) * (1.6 if contract.minutes == 15 else 1)

    def _price(self, price: float) -> Decimal:
        limit = self._rules.max_price // self._rules.price_step * self._rules.price_step
        return max(-limit, min(in_steps(price, self._rules.price_step), limit))

    def _place(
        self,
        purpose: str,
        row: int,
        contract: Contract,
        side: Side,
        price: Decimal,
        mw: Decimal,
        restriction: Restriction | None = None,
    ) -> None:
        self._desk.send(
            PlaceOrder,
            group=self._fleet.codes[row],
            order=self._desk.new_id(purpose),
            side=side,
            start=contract.start,
            minutes=contract.minutes,
            price=price,
            mw=mw,
            restriction=restriction,
        )
