"""Accepts or refuses what groups ask of the intraday market."""

from gridtally.intraday.book import Order
from gridtally.intraday.floor import Contract, Floor, IntradayState, subject
from gridtally.intraday.terms import Terms, require_block_if_long, terms_of
from gridtally.model.errors import Refusal
from gridtally.model.expiring import owned_key
from gridtally.model.groups import area_of
from gridtally.model.messages import EnergyBooked
from gridtally.model.messages.intraday import (
    ActivateOrder,
    CancelAllOrders,
    CancelOrder,
    ContractClosed,
    DepthPublished,
    HibernateOrder,
    IcebergRenewed,
    Leg,
    ModifyOrder,
    OrderActivated,
    OrderCommand,
    OrderHibernated,
    OrderModified,
    OrderPlaced,
    OrderRemoved,
    PlaceBasket,
    PlaceOrder,
    Restriction,
    TradeExecuted,
    TradingClosed,
)
from gridtally.model.periods import utc_text
from gridtally.model.service import handler
from gridtally.model.unchecked import unchecked

_order_placed = unchecked(OrderPlaced)


class Intraday(Floor):
    name = "intraday"
    state_type = IntradayState
    emits = (
        OrderPlaced,
        OrderModified,
        OrderHibernated,
        OrderActivated,
        IcebergRenewed,
        OrderRemoved,
        TradeExecuted,
        DepthPublished,
        ContractClosed,
        EnergyBooked,
        TradingClosed,
    )

    @handler
    def place(self, command: PlaceOrder) -> None:
        group, restriction = self.directory.resolve(command.group, command.area), command.restriction
        order, terms = self._checked(group, command, restriction == "AON")
        may_rest = restriction not in ("IOC", "FOK")
        if command.peak_mw is not None or command.peak_delta or command.valid_until or command.hibernate:
            self._check_resting_terms(command, order, terms, may_rest)

        contract = self._admit(order, terms, restriction, command)
        if command.valid_until and command.valid_until < terms.closes:
            self.expire_at(command.valid_until, owned_key(group, order.name))
        if command.hibernate:
            self.put_to_sleep(order, contract)
            self.emit(OrderHibernated(**subject(order, contract)))
        elif restriction == "FOK" and not self.can_fill(order, terms):
            self.report_end(order, contract, "unfilled")
        else:
            self.arrive(order, contract, may_rest)

    @handler
    def place_basket(self, command: PlaceBasket) -> None:
        group = self.directory.resolve(command.group, command.area)
        legs = [self._checked(group, leg, leg.minutes > 60) for leg in command.legs]
        if len({leg.order for leg in command.legs}) < len(legs):
            raise Refusal("duplicate_id", "two legs have the same order id")
        # Legs in one book would each count on the same resting orders.
        if len({(leg.start, leg.minutes) for leg in command.legs}) < len(legs):
            raise Refusal("bad_terms", "two legs are in the same contract")
        fills = all(self.can_fill(order, terms) for order, terms in legs)
        for order, terms in legs:
            contract = self._admit(order, terms, "FOK", command)
            if fills:
                self.arrive(order, contract, may_rest=False)
            else:
                self.report_end(order, contract, "unfilled")

    @handler
    def modify(self, command: ModifyOrder) -> None:
        order, contract, is_asleep = self._find(command)
        terms = self.terms[contract.start, contract.minutes]
        price_cents, power_kw = terms.price_cents(command.price), terms.power_kw(command.mw)
        if order.iceberg:
            terms.require_few_slices(power_kw, order.iceberg.peak_kw)
        # A smaller block may meet an equal one that it could not before, so it too comes in anew.
        is_no_more = power_kw == order.power_kw if contract.book.of_blocks else power_kw <= order.power_kw
        keeps_place = price_cents == order.price_cents and is_no_more and not is_asleep
        terms_now = {"price_cents": price_cents, "power_kw": power_kw}
        self.emit(OrderModified(**subject(order, contract), **terms_now, kept_place=keeps_place))
        if keeps_place:
            order.power_kw, order.shown_kw = power_kw, min(order.shown_kw, power_kw)
            self.plan_depth(contract)
            return
        self.lift(order, contract)
        order.price_cents, order.power_kw = price_cents, power_kw
        (self.put_to_sleep if is_asleep else self.arrive)(order, contract)

    @handler
    def hibernate(self, command: HibernateOrder) -> None:
        order, contract, is_asleep = self._find(command)
        if is_asleep:
            raise Refusal("unknown_order", f"order {command.order} is hibernating already")
        self.lift(order, contract)
        self.put_to_sleep(order, contract)
        self.emit(OrderHibernated(**subject(order, contract)))

    @handler
    def activate(self, command: ActivateOrder) -> None:
        order, contract, is_asleep = self._find(command)
        if not is_asleep:
            raise Refusal("unknown_order", f"order {command.order} is not hibernating")
        self.lift(order, contract)
        self.emit(OrderActivated(**subject(order, contract)))
        self.arrive(order, contract)

    @handler
    def cancel(self, command: CancelOrder) -> None:
        order, contract, _ = self._find(command)
        self.end(order, contract, "cancelled")

    @handler
    def cancel_all(self, command: CancelAllOrders) -> None:
        prefix = owned_key(self.directory.resolve(command.group, command.area), "")
        for key in sorted(key for key in self.standing if key.startswith(prefix)):
            self.end(*self.standing[key], "cancelled")

    def _checked(self, group: str, sent: PlaceOrder | Leg, is_block: bool) -> tuple[Order, Terms]:
        require_block_if_long(sent.minutes, is_block)
        known = self.terms.get((sent.start, sent.minutes))
        terms = known or terms_of(sent.start, sent.minutes, self.directory)
        price_cents, power_kw = terms.price_cents(sent.price), terms.power_kw(sent.mw)
        terms.require_trading(self.now)
        if not known:
            self.directory.require_open(terms.day)
        if owned_key(group, sent.order) in self.state.used_ids.entries:
            raise Refusal("duplicate_id", f"the group has used the order id {sent.order} before")
        return Order(sent.order, group, area_of(group), sent.side, price_cents, power_kw), terms

    def _check_resting_terms(self, command: PlaceOrder, order: Order, terms: Terms, may_rest: bool) -> None:
        if not may_rest:
            raise Refusal(
                "bad_terms", f"{command.restriction} never rests, so has no peak, end or hibernation"
            )
        if command.valid_until and command.valid_until <= self.now:
            raise Refusal("gate_closed", f"the order was good until {utc_text(command.valid_until)}")
        order.iceberg = terms.iceberg(order.power_kw, command.peak_mw, command.peak_delta)

    def _admit(
        self, order: Order, terms: Terms, restriction: Restriction | None, command: PlaceOrder | PlaceBasket
    ) -> Contract:
        contract = self.contract(terms)
        self.state.used_ids.put(owned_key(order.group, order.name), True, terms.day)
        self.emit(
            _order_placed(
                start=contract.start,
                minutes=contract.minutes,
                order=order.name,
                group=order.group,
                side=order.side,
                price_cents=order.price_cents,
                power_kw=order.power_kw,
                restriction=restriction,
                peak_kw=order.iceberg.peak_kw if order.iceberg else None,
                valid_until=command.valid_until if type(command) is PlaceOrder else None,
            )
        )
        return contract

    def _find(self, command: OrderCommand) -> tuple[Order, Contract, bool]:
        """A standing order, and whether it is hibernating."""
        key = owned_key(self.directory.resolve(command.group, command.area), command.order)
        if key not in self.standing:
            raise Refusal("unknown_order", f"{command.group} has no resting order {command.order}")
        order, contract = self.standing[key]
        return order, contract, key in contract.hibernating
