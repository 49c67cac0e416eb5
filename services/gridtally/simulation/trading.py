"""Intraday trading: flexible groups quote, and the others trade away the errors that they see coming."""

from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal

import numpy as np

from gridtally.model.messages import CancelOrder, ModifyOrder, Restriction, Side
from gridtally.model.messages.intraday import CancelAllOrders
from gridtally.model.periods import DAY, local_time
from gridtally.simulation.books import SIGNS, Books, Contract
from gridtally.simulation.day import HEDGE, QUOTE, DeliveryDay
from gridtally.simulation.desk import HOUR, MINUTE, Desk
from gridtally.simulation.quotes import LevelsAhead, Quotes

# A contract is traded in rounds, so many minutes before it closes. Hours have one more, the day before.
ROUNDS = {60: (175,), 30: (95,), 15: (45, 15)}
SPARSE_ROUNDS = {60: (175,), 30: (), 15: (15,)}
# By contract length: the gap worth a major's order.
WORTHWHILE_MW = {60: 40, 30: 35, 15: 12}
# How often a small group looks at a round.
SMALL_ATTENTION = 0.01
# Of the orders that may rest, this share ends by itself before the round does.
GOOD_TILL_DATE, PATIENCE = 0.5, 3 * MINUTE
BLOCK_MINUTES, BLOCK_LEAD = 240, timedelta(hours=3.5)
# For each order of a major.
PRICE_OFF_TICK = 0.0006
# For each quarter-hour contract.
ORDER_AFTER_CLOSE = 0.02


class Trading:
    def __init__(self, desk: Desk, day: DeliveryDay, levels_ahead: LevelsAhead) -> None:
        self._desk, self._day, self._fleet, self._rules = desk, day, desk.fleet, desk.rules.intraday
        self.books = Books(desk, day)
        self._quotes = Quotes(desk, day, self.books, levels_ahead)
        self._random = desk.chance.stream("trading", day.day)
        self._attention = desk.chance.arrays("attention", day.day)
        for length in (*ROUNDS, BLOCK_MINUTES):
            periods = length // 15
            for slot in range(0, len(day.starts) - periods + 1, periods):
                if slot in day.slots:
                    self._plan(self.books.open(slot, length))
        hours = [contract for contract in self.books.contracts.values() if contract.minutes == 60]
        # Both come between whole minutes, when no round is about to move the same orders.
        night = day.starts[0] - 3.5 * HOUR + MINUTE / 2
        desk.plan(night, self._quotes.close_for_the_night, hours, until=night + HOUR)
        alarm = day.outage.known_at + MINUTE / 2
        desk.plan(alarm, self._pull_out, until=alarm + MINUTE)

    def _plan(self, contract: Contract) -> None:
        desk, length, closes = self._desk, contract.minutes, contract.closes
        opening = self._rules.opens(min(length, 60))
        assert opening is not None
        opens = local_time(self._day.day - DAY, opening, desk.rules.zone)
        if length == BLOCK_MINUTES:
            if (due := closes - BLOCK_LEAD) >= opens:
                desk.plan(due, self._offer_block, contract, until=due + 15 * MINUTE)
            return
        leads = (SPARSE_ROUNDS if self._fleet.is_sparse else ROUNDS)[length]
        rounds = [closes - (lead + self._random.randint(-3, 3)) * MINUTE for lead in leads]
        if length == 60:
            rounds.insert(0, opens + (30 + 5 * contract.slots.start // 2) * MINUTE)
        rounds = sorted(due for due in rounds if opens <= due < closes)
        for due, following in zip(rounds, [*rounds[1:], closes], strict=False):
            desk.plan(due, self._step, self._quotes.renew, contract, until=following)
            # Two rounds must not be caught up at once: the second would close the same gaps again.
            desk.plan(due + MINUTE, self._step, self._hedge, contract, until=due + 15 * MINUTE)
            desk.plan(due + 3 * MINUTE, self._step, self._chase, contract)
            desk.plan(due + 5 * MINUTE, self._step, self._give_up, contract)
        if length == 15 and self._random.random() < ORDER_AFTER_CLOSE:
            desk.plan(closes + MINUTE, self._miss_the_close, contract, until=closes + 2 * MINUTE)

    def _step(self, step: Callable[[Contract], None], contract: Contract) -> None:
        if self._desk.is_before(contract.closes):
            step(contract)

    def _hedge(self, contract: Contract) -> None:
        """Groups that expect to be long sell, and those that expect to be short buy."""
        fleet, random, books = self._fleet, self._random, self.books
        gaps_mw = self._day.gaps_mw(contract.slots)
        acts = (np.abs(gaps_mw) >= 0.1) & (self._attention.random_sample(fleet.size) < SMALL_ATTENTION)
        acts[: fleet.majors] = np.abs(gaps_mw[: fleet.majors]) >= WORTHWHILE_MW[contract.minutes]
        for row in fleet.flexible:
            acts[row] &= self._day.is_out(row, contract.slots)
        rows = np.flatnonzero(acts).tolist()
        random.shuffle(rows)
        for row in rows:
            side: Side = "sell" if gaps_mw[row] > 0 else "buy"
            mw = books.mw(abs(gaps_mw[row]) * random.uniform(0.85, 1.05))
            restrictions: list[Restriction | None] = [None, "IOC", "FOK"]
            restriction = random.choices(restrictions, (45, 48, 7))[0]
            terms: dict[str, object] = {"restriction": restriction}
            if not restriction and random.random() < GOOD_TILL_DATE:
                terms["valid_until"] = self._desk.now + PATIENCE
            # An order that may rest first tries for a better price than the quotes give.
            reach = random.uniform(2, 4) if restriction else random.uniform(-0.3, 0.6)
            price = books.price(contract.price + SIGNS[side] * reach * contract.volatility)
            if mw > 0 and row < fleet.majors and random.random() < PRICE_OFF_TICK:
                books.place(HEDGE, row, contract, side, price + self._rules.price_step / 2, mw, **terms)
            if mw > 0:
                books.place(HEDGE, row, contract, side, price, mw, **terms)

    def _chase(self, contract: Contract) -> None:
        """Orders that have found nobody move across the spread."""
        hedges = contract.resting(HEDGE)
        # One side only: a move could fill an order of the other before its own modification arrives.
        for name, order in hedges:
            if order.side == hedges[0][1].side and self._desk.is_before(order.valid_until or contract.closes):
                reach = SIGNS[order.side] * self._random.uniform(2, 3.5) * contract.volatility
                self._desk.send(
                    ModifyOrder,
                    group=self._fleet.codes[order.row],
                    order=name,
                    price=self.books.price(contract.price + reach),
                    mw=self.books.mw(order.power_kw / 1000),
                )

    def _give_up(self, contract: Contract) -> None:
        for name, order in contract.resting(HEDGE):
            if not order.valid_until:
                self._desk.send(CancelOrder, group=self._fleet.codes[order.row], order=name)

    def _offer_block(self, contract: Contract) -> None:
        """The major with the largest gap over four hours offers most of it in one piece."""
        gaps_mw = self._day.gaps_mw(contract.slots)[: self._fleet.majors]
        gaps_mw[self._fleet.flexible] = 0
        row = int(np.abs(gaps_mw).argmax())
        side: Side = "sell" if gaps_mw[row] > 0 else "buy"
        contract.price = self._day.fair_price(contract.slots)
        price = self.books.price(contract.price + SIGNS[side] * contract.volatility)
        if (mw := self.books.mw(0.6 * abs(gaps_mw[row]))) > 0:
            self.books.place(HEDGE, row, contract, side, price, mw, restriction="AON")
            self._desk.plan(self._desk.now + 2 * MINUTE, self._take_block, contract, price)
            self._desk.plan(self._desk.now + 10 * MINUTE, self._step, self._give_up, contract)

    def _take_block(self, contract: Contract, price: Decimal) -> None:
        """The largest thermal group takes it, if it has the room."""
        for _, order in contract.resting(HEDGE) if self._desk.is_before(contract.closes) else ():
            side: Side = "buy" if order.side == "sell" else "sell"
            mw = self.books.mw(order.power_kw / 1000)
            if self._quotes.spare_mw(0, contract)[side] >= mw:
                self.books.place(QUOTE, 0, contract, side, price, mw, restriction="AON")

    def _pull_out(self) -> None:
        """The owner of a station that has tripped can stand by none of its quotes."""
        self._desk.send(CancelAllOrders, group=self._fleet.codes[self._day.outage.row])

    def _miss_the_close(self, contract: Contract) -> None:
        gaps_mw = self._day.gaps_mw(contract.slots)
        row = int(np.abs(gaps_mw).argmax())
        mw = max(self.books.mw(abs(gaps_mw[row])), self._rules.step_mw)
        side: Side = "sell" if gaps_mw[row] > 0 else "buy"
        self.books.place(HEDGE, row, contract, side, self.books.price(contract.price), mw, restriction="IOC")
