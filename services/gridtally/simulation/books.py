"""The groups' intraday orders, as far as the market has told of them, and what their trades add up to."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any

from gridtally.model.messages import OrderModified, OrderPlaced, OrderRemoved, PlaceOrder, Side, TradeExecuted
from gridtally.model.messages.intraday import OrderActivated, OrderHibernated
from gridtally.model.rules.base import minutes
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.desk import Desk, in_steps, within

SIGNS: dict[Side, int] = {"buy": 1, "sell": -1}

BookEvent = OrderPlaced | OrderModified | OrderHibernated | OrderActivated | OrderRemoved | TradeExecuted


@dataclass(slots=True)
class Resting:
    row: int
    side: Side
    power_kw: int
    valid_until: datetime | None
    is_asleep: bool = False


@dataclass(slots=True)
class Contract:
    start: datetime
    minutes: int
    slots: slice
    closes: datetime
    price: float = 0
    orders: dict[str, Resting] = field(default_factory=dict)

    def resting(self, purpose: str) -> list[tuple[str, Resting]]:
        return [(name, order) for name, order in self.orders.items() if name.startswith(purpose)]

    @property
    def volatility(self) -> float:
        """The scale of spreads, which are wider at high prices and in short contracts."""
        return (1.5 + 0.02 * abs(self.price)) * (1.6 if self.minutes == 15 else 1)


class Books:
    def __init__(self, desk: Desk, day: DeliveryDay) -> None:
        self._desk, self._day, self._fleet, self._rules = desk, day, desk.fleet, desk.rules.intraday
        self.contracts: dict[tuple[datetime, int], Contract] = {}

    def open(self, slot: int, length: int) -> Contract:
        start = self._day.starts[slot]
        closes = start - minutes(self._rules.gate_minutes)
        self.contracts[start, length] = Contract(start, length, slice(slot, slot + length // 15), closes)
        return self.contracts[start, length]

    def observe(self, event: BookEvent) -> None:
        contract = self.contracts.get((event.start, event.minutes))
        if contract is None:
            return
        if isinstance(event, TradeExecuted):
            self._fill(contract, event.seller, event.sell_order, event.power_kw)
            self._fill(contract, event.buyer, event.buy_order, -event.power_kw)
        elif (row := self._fleet.rows.get(event.group)) is None:
            return
        elif isinstance(event, OrderPlaced):
            contract.orders[event.order] = Resting(row, event.side, event.power_kw, event.valid_until)
        elif (order := contract.orders.get(event.order)) is None:
            return
        elif isinstance(event, OrderRemoved):
            del contract.orders[event.order]
        elif isinstance(event, OrderModified):
            order.power_kw = event.power_kw
        else:
            order.is_asleep = isinstance(event, OrderHibernated)

    def _fill(self, contract: Contract, group: str, name: str, sold_kw: int) -> None:
        if (row := self._fleet.rows.get(group)) is None:
            return
        self._day.record_sale(row, name, contract.slots, sold_kw)
        if order := contract.orders.get(name):
            order.power_kw -= abs(sold_kw)
            if not order.power_kw:
                del contract.orders[name]

    def price(self, price: float) -> Decimal:
        return within(price, self._rules.price_step, self._rules.max_price)

    def mw(self, mw: float) -> Decimal:
        return in_steps(mw, self._rules.step_mw)

    def place(
        self,
        purpose: str,
        row: int,
        contract: Contract,
        side: Side,
        price: Decimal,
        mw: Decimal,
        **terms: Any,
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
            **terms,
        )
