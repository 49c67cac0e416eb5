"""What happens to an order once it is accepted: it trades, rests, sleeps and ends. And what is published."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any

from gridtally.intraday import closing
from gridtally.intraday.book import Book, Order
from gridtally.intraday.terms import HOUR_MINUTES, Terms, terms_of
from gridtally.model.bookings import Bookings
from gridtally.model.expiring import Expiring, owned_key
from gridtally.model.indices import Print
from gridtally.model.messages.intraday import (
    DepthPublished,
    Ending,
    IcebergRenewed,
    OrderRemoved,
    TradeExecuted,
)
from gridtally.model.periods import DAY, EARLIEST, PERIOD, Instant, locate, periods_of
from gridtally.model.rules.base import minutes
from gridtally.model.service import Service
from gridtally.model.unchecked import unchecked
from gridtally.model.units import WH_PER_KW_PERIOD, amount_cents

DEPTH_LEVELS = 10

_depth_published = unchecked(DepthPublished)
_order_removed = unchecked(OrderRemoved)
_trade_executed = unchecked(TradeExecuted)


@dataclass(slots=True)
class Contract:
    start: Instant
    minutes: int
    book: Book
    hibernating: dict[str, Order] = field(default_factory=dict)
    prints: list[Print] = field(default_factory=list)
    depth_is_due: bool = False

    def orders(self) -> list[Order]:
        return [*self.book.orders(), *self.hibernating.values()]


@dataclass
class IntradayState:
    # By start, then length in minutes.
    contracts: dict[Instant, dict[int, Contract]] = field(default_factory=dict)
    bookings: dict[Instant, Bookings] = field(default_factory=dict)
    # The trades of the hour contract in delivery, which its four quarters' indices may need.
    hour_prints: list[Print] = field(default_factory=list)
    used_ids: Expiring[bool] = field(default_factory=Expiring)
    # The orders that are good until each time.
    expiries: dict[Instant, list[str]] = field(default_factory=dict)


class Floor(Service[IntradayState]):
    def prepare(self) -> None:
        self.terms: dict[tuple[datetime, int], Terms] = {}
        # Every order that rests or hibernates.
        self.standing: dict[str, tuple[Order, Contract]] = {}
        for contracts in self.state.contracts.values():
            for contract in contracts.values():
                self.terms[contract.start, contract.minutes] = terms_of(
                    contract.start, contract.minutes, self.directory
                )
                for order in contract.orders():
                    self.standing[owned_key(order.group, order.name)] = order, contract

    def begin_day(self, day: date) -> None:
        rules = self.directory.rules_on(day)
        self.state.used_ids.forget_before(day - (rules.market.id_memory_days + 1) * DAY)
        for start in periods_of(day, rules.zone):
            self.wake(start - minutes(rules.intraday.gate_minutes), self.close_trading, start)

    def contract(self, terms: Terms) -> Contract:
        start, length = terms.periods[0], terms.minutes
        if (start, length) not in self.terms:
            self.terms[start, length] = terms
            contract = Contract(start, length, Book(of_blocks=length > HOUR_MINUTES))
            self.state.contracts.setdefault(start, {})[length] = contract
        return self.state.contracts[start][length]

    def can_fill(self, order: Order, terms: Terms) -> bool:
        return self.contract(terms).book.can_fill(order, self.now >= terms.own_area_from)

    def arrive(self, order: Order, contract: Contract, may_rest: bool = True) -> None:
        terms = self.terms[contract.start, contract.minutes]
        for resting, price_cents, power_kw, is_renewed in contract.book.match(
            order, self.now >= terms.own_area_from
        ):
            self._trade(order, resting, price_cents, power_kw, contract, terms)
            if is_renewed:
                slice_ = {"price_cents": resting.price_cents, "shown_kw": resting.shown_kw}
                self.emit(IcebergRenewed(**subject(resting, contract), **slice_))
            elif not resting.power_kw:
                del self.standing[owned_key(resting.group, resting.name)]
        if order.power_kw and may_rest:
            contract.book.rest(order)
            self.standing[owned_key(order.group, order.name)] = order, contract
        elif order.power_kw:
            self.report_end(order, contract, "unfilled")
        self.plan_depth(contract)

    def put_to_sleep(self, order: Order, contract: Contract) -> None:
        key = owned_key(order.group, order.name)
        contract.hibernating[key], self.standing[key] = order, (order, contract)

    def lift(self, order: Order, contract: Contract) -> None:
        """Take a standing order from wherever it is."""
        key = owned_key(order.group, order.name)
        del self.standing[key]
        if contract.hibernating.pop(key, None) is None:
            contract.book.remove(order)
            self.plan_depth(contract)

    def end(self, order: Order, contract: Contract, why: Ending) -> None:
        self.lift(order, contract)
        self.report_end(order, contract, why)

    def report_end(self, order: Order, contract: Contract, why: Ending) -> None:
        self.emit(_order_removed(**subject(order, contract), power_kw=order.power_kw, why=why))

    def expire_at(self, moment: datetime, key: str) -> None:
        if moment not in self.state.expiries:
            self.wake(moment, self.expire_orders, moment)
        self.state.expiries.setdefault(moment, []).append(key)

    def expire_orders(self, moment: datetime) -> None:
        for key in self.state.expiries.pop(moment):
            if key in self.standing:
                self.end(*self.standing[key], "expired")

    def close_trading(self, start: datetime) -> None:
        day, slot = locate(start, self.directory.zone)
        rules = self.directory.rules_on(day).intraday
        contracts = self.state.contracts.pop(start, {})
        for length, contract in sorted(contracts.items(), reverse=True):
            for order in contract.orders():
                self.end(order, contract, "expired")
            self._publish_depth(contract)
            self.outbox += closing.summary(start, length, contract.prints, rules)
            del self.terms[start, length]
        if slot % (timedelta(hours=1) // PERIOD) == 0:
            self.state.hour_prints = contracts[HOUR_MINUTES].prints if HOUR_MINUTES in contracts else []
        quarter_prints = contracts[15].prints if 15 in contracts else []
        self.outbox += self.state.bookings.pop(start, Bookings()).events("intraday", start)
        self.emit(closing.index(start, quarter_prints, self.state.hour_prints, rules))

    def plan_depth(self, contract: Contract) -> None:
        """Depth goes out at fixed times and not with each order, so a busy book costs no more."""
        if not contract.depth_is_due:
            contract.depth_is_due = True
            interval = timedelta(seconds=self.terms[contract.start, contract.minutes].rules.depth_seconds)
            self.wake(
                self.now + interval - (self.now - EARLIEST) % interval, self.publish_depths, contract.start
            )

    def publish_depths(self, start: datetime) -> None:
        for contract in self.state.contracts.get(start, {}).values():
            if contract.depth_is_due:
                self._publish_depth(contract)

    def _publish_depth(self, contract: Contract) -> None:
        contract.depth_is_due = False
        buys, sells = contract.book.buys.depth(DEPTH_LEVELS), contract.book.sells.depth(DEPTH_LEVELS)
        self.emit(_depth_published(start=contract.start, minutes=contract.minutes, buys=buys, sells=sells))

    def _trade(
        self,
        arriving: Order,
        resting: Order,
        price_cents: int,
        power_kw: int,
        contract: Contract,
        terms: Terms,
    ) -> None:
        buy, sell = (arriving, resting) if arriving.side == "buy" else (resting, arriving)
        energy_wh = power_kw * WH_PER_KW_PERIOD
        unbooked_cents = amount_cents(energy_wh * len(terms.periods), price_cents)
        self.emit(
            _trade_executed(
                start=contract.start,
                minutes=contract.minutes,
                price_cents=price_cents,
                power_kw=power_kw,
                amount_cents=unbooked_cents,
                buyer=buy.group,
                seller=sell.group,
                buy_order=buy.name,
                sell_order=sell.name,
                arriving=arriving.side,
                self_trade=buy.group == sell.group,
            )
        )
        if buy.group == sell.group:
            return
        contract.prints.append(Print(self.now, price_cents, power_kw))
        # A trade's money is rounded once, so all of it goes with the contract's first period.
        for start in terms.periods:
            bookings = self.state.bookings.get(start) or self.state.bookings.setdefault(start, Bookings())
            bookings.transfer(sell.group, buy.group, energy_wh, unbooked_cents)
            unbooked_cents = 0


def subject(order: Order, contract: Contract) -> dict[str, Any]:
    """The fields by which an event names an order."""
    return {"start": contract.start, "minutes": contract.minutes, "order": order.name, "group": order.group}
