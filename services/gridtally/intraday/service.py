"""Takes orders, matches them, and books the trades into positions when a period's trading closes."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Literal

from gridtally.intraday import closing
from gridtally.intraday.book import Book, Order, depth
from gridtally.intraday.terms import Terms, terms_of
from gridtally.model.bookings import Bookings
from gridtally.model.errors import Refusal
from gridtally.model.expiring import Expiring, owned_key
from gridtally.model.groups import area_of
from gridtally.model.indices import Print
from gridtally.model.messages import (
    CancelOrder,
    ContractClosed,
    DepthPublished,
    EnergyBooked,
    ModifyOrder,
    OrderModified,
    OrderPlaced,
    OrderRemoved,
    PlaceOrder,
    Restriction,
    TradeExecuted,
    TradingClosed,
)
from gridtally.model.periods import DAY, EARLIEST, PERIOD, Instant, locate, periods_of
from gridtally.model.rules.base import minutes
from gridtally.model.service import Service, handler
from gridtally.model.units import WH_PER_KW_PERIOD, amount_cents

DEPTH_LEVELS = 10


@dataclass(slots=True)
class Contract:
    start: Instant
    minutes: int
    book: Book = field(default_factory=Book)
    prints: list[Print] = field(default_factory=list)
    depth_is_due: bool = False


@dataclass
class IntradayState:
    # By start, then length in minutes.
    contracts: dict[Instant, dict[int, Contract]] = field(default_factory=dict)
    bookings: dict[Instant, Bookings] = field(default_factory=dict)
    # The trades of the hour contract in delivery, which its four quarters' indices may need.
    hour_prints: list[Print] = field(default_factory=list)
    used_ids: Expiring[bool] = field(default_factory=Expiring)


class Intraday(Service[IntradayState]):
    name = "intraday"
    state_type = IntradayState
    emits = (
        OrderPlaced,
        OrderModified,
        OrderRemoved,
        TradeExecuted,
        DepthPublished,
        ContractClosed,
        EnergyBooked,
        TradingClosed,
    )

    def prepare(self) -> None:
        self._terms: dict[tuple[datetime, int], Terms] = {}
        self._resting: dict[str, tuple[Order, Contract]] = {}
        for contracts in self.state.contracts.values():
            for contract in contracts.values():
                key = contract.start, contract.minutes
                self._terms[key] = terms_of(*key, self.directory)
                for order in contract.book.orders():
                    self._resting[owned_key(order.group, order.name)] = order, contract

    def begin_day(self, day: date) -> None:
        rules = self.directory.rules_on(day)
        self.state.used_ids.forget_before(day - (rules.market.id_memory_days + 1) * DAY)
        for start in periods_of(day, rules.zone):
            self.wake(start - minutes(rules.intraday.gate_minutes), self.close_trading, start)

    @handler
    def place(self, command: PlaceOrder) -> None:
        start, length = command.start, command.minutes
        group = self.directory.resolve(command.group, command.area)
        terms = self._terms.get((start, length)) or terms_of(start, length, self.directory)
        price_cents, power_kw = terms.price_cents(command.price), terms.power_kw(command.mw)
        terms.require_trading(self.now)
        contract = self.state.contracts.get(start, {}).get(length)
        if contract is None:
            self.directory.require_open(terms.day)
        key = owned_key(group, command.order)
        if key in self.state.used_ids.entries:
            raise Refusal("duplicate_id", f"{command.group} has used the order id {command.order} before")

        if contract is None:
            contract = self.state.contracts.setdefault(start, {})[length] = Contract(start, length)
            self._terms[start, length] = terms
        self.state.used_ids.put(key, True, terms.day)
        self.emit(
            OrderPlaced(
                start=start,
                minutes=length,
                order=command.order,
                group=group,
                side=command.side,
                price_cents=price_cents,
                power_kw=power_kw,
                restriction=command.restriction,
            )
        )
        order = Order(command.order, group, area_of(group), command.side, price_cents, power_kw)
        self._arrive(order, contract, terms, command.restriction)

    @handler
    def modify(self, command: ModifyOrder) -> None:
        order, contract = self._find(command)
        terms = self._terms[contract.start, contract.minutes]
        price_cents, power_kw = terms.price_cents(command.price), terms.power_kw(command.mw)
        keeps_place = price_cents == order.price_cents and power_kw <= order.power_kw
        self.emit(
            OrderModified(
                start=contract.start,
                minutes=contract.minutes,
                order=order.name,
                group=order.group,
                price_cents=price_cents,
                power_kw=power_kw,
                kept_place=keeps_place,
            )
        )
        order.power_kw = power_kw
        if keeps_place:
            self._plan_depth(contract)
        else:
            self._lift(order, contract)
            order.price_cents = price_cents
            self._arrive(order, contract, terms, None)

    @handler
    def cancel(self, command: CancelOrder) -> None:
        order, contract = self._find(command)
        self._lift(order, contract)
        self._report_removal(order, contract, "cancelled")
        self._plan_depth(contract)

    def close_trading(self, start: datetime) -> None:
        day, slot = locate(start, self.directory.zone)
        rules = self.directory.rules_on(day).intraday
        contracts = self.state.contracts.pop(start, {})
        for length, contract in sorted(contracts.items(), reverse=True):
            for order in contract.book.orders():
                self._lift(order, contract)
                self._report_removal(order, contract, "expired")
            self._publish_depth(contract)
            self.outbox += closing.summary(start, length, contract.prints, rules)
            del self._terms[start, length]
        if slot % (timedelta(hours=1) // PERIOD) == 0:
            self.state.hour_prints = contracts[60].prints if 60 in contracts else []
        quarter_prints = contracts[15].prints if 15 in contracts else []
        self.outbox += self.state.bookings.pop(start, Bookings()).events("intraday", start)
        self.emit(closing.index(start, quarter_prints, self.state.hour_prints, rules))

    def publish_depths(self, start: datetime) -> None:
        for contract in self.state.contracts.get(start, {}).values():
            if contract.depth_is_due:
                self._publish_depth(contract)

    def _find(self, command: ModifyOrder | CancelOrder) -> tuple[Order, Contract]:
        group = self.directory.resolve(command.group, command.area)
        found = self._resting.get(owned_key(group, command.order))
        if found is None:
            raise Refusal("unknown_order", f"{command.group} has no resting order {command.order}")
        return found

    def _arrive(
        self, order: Order, contract: Contract, terms: Terms, restriction: Restriction | None
    ) -> None:
        own_area_only = self.now >= terms.own_area_from
        for resting, power_kw in contract.book.match(order, own_area_only, restriction == "FOK"):
            self._trade(order, resting, power_kw, contract, terms)
            if not resting.power_kw:
                del self._resting[owned_key(resting.group, resting.name)]
        if order.power_kw and restriction:
            self._report_removal(order, contract, "unfilled")
        elif order.power_kw:
            contract.book.rest(order)
            self._resting[owned_key(order.group, order.name)] = order, contract
        self._plan_depth(contract)

    def _trade(
        self, arriving: Order, resting: Order, power_kw: int, contract: Contract, terms: Terms
    ) -> None:
        buy, sell = (arriving, resting) if arriving.side == "buy" else (resting, arriving)
        energy_wh = power_kw * WH_PER_KW_PERIOD
        unbooked_cents = amount_cents(energy_wh * len(terms.periods), resting.price_cents)
        self.emit(
            TradeExecuted(
                start=contract.start,
                minutes=contract.minutes,
                price_cents=resting.price_cents,
                power_kw=power_kw,
                amount_cents=unbooked_cents,
                buyer=buy.group,
                seller=sell.group,
                buy_order=buy.name,
                sell_order=sell.name,
                self_trade=buy.group == sell.group,
            )
        )
        if buy.group == sell.group:
            return
        contract.prints.append(Print(self.now, resting.price_cents, power_kw))
        # A trade's money is rounded once, so all of it goes with the contract's first period.
        for start in terms.periods:
            bookings = self.state.bookings.get(start) or self.state.bookings.setdefault(start, Bookings())
            bookings.transfer(sell.group, buy.group, energy_wh, unbooked_cents)
            unbooked_cents = 0

    def _lift(self, order: Order, contract: Contract) -> None:
        contract.book.remove(order)
        del self._resting[owned_key(order.group, order.name)]

    def _report_removal(
        self, order: Order, contract: Contract, why: Literal["cancelled", "expired", "unfilled"]
    ) -> None:
        self.emit(
            OrderRemoved(
                start=contract.start,
                minutes=contract.minutes,
                order=order.name,
                group=order.group,
                power_kw=order.power_kw,
                why=why,
            )
        )

    def _plan_depth(self, contract: Contract) -> None:
        """Depth goes out at fixed times and not with each order, so a busy book costs no more."""
        if not contract.depth_is_due:
            contract.depth_is_due = True
            interval = timedelta(seconds=self._terms[contract.start, contract.minutes].rules.depth_seconds)
            self.wake(
                self.now + interval - (self.now - EARLIEST) % interval, self.publish_depths, contract.start
            )

    def _publish_depth(self, contract: Contract) -> None:
        contract.depth_is_due = False
        buys, sells = depth(contract.book.buys, DEPTH_LEVELS), depth(contract.book.sells, DEPTH_LEVELS)
        self.emit(DepthPublished(start=contract.start, minutes=contract.minutes, buys=buys, sells=sells))
