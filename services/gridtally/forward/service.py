"""Holds the contracts, puts their curves into positions, and assesses each month until it is closed."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from gridtally.forward import curves, statements
from gridtally.forward.assessment import Assessment, assess
from gridtally.forward.book import Base, Book, Contract, Handover, Offer, first_day
from gridtally.forward.generators import SHARES, daily_plan, generators_of
from gridtally.model.bookings import Bookings, money_booked
from gridtally.model.errors import Refusal
from gridtally.model.expiring import owned_key
from gridtally.model.messages import (
    EnergyBooked,
    ForwardAwarded,
    ImbalancePriceSet,
    MoneyBooked,
    PeriodMetered,
)
from gridtally.model.messages.forward import (
    BaseVolumeSet,
    ContractHeld,
    ContractRecorded,
    CurveRequested,
    DeviationsAssessed,
    GenerationPlanned,
    GeneratorsSettled,
    PoolJoined,
    RegulationOffered,
    RequestDeclined,
    TransferRequested,
)
from gridtally.model.periods import DAY, LATEST, day_of, day_start, month_of, periods_of
from gridtally.model.rules.deviation import DeviationRules
from gridtally.model.service import AFTER_MESSAGES, Service, handler


@dataclass
class ForwardState:
    # By the month's first day.
    books: dict[date, Book] = field(default_factory=dict)


class Forward(Service[ForwardState]):
    name = "forward"
    state_type = ForwardState
    reads = (ContractRecorded, ForwardAwarded, PeriodMetered, ImbalancePriceSet)
    emits = (
        *(ContractHeld, RequestDeclined, DeviationsAssessed, GeneratorsSettled, GenerationPlanned),
        *(EnergyBooked, MoneyBooked),
    )

    def begin_day(self, day: date) -> None:
        book, start = self._book(month_of(day)), day_start(day, self.directory.zone)
        book.days_booked.append(day)
        self._enter_positions([day], added=book.contracts.values())
        if self._rules(month_of(day)).method in SHARES:
            self.wake(start, self.plan_day, start)

    @handler
    def record(self, event: ContractRecorded) -> None:
        first = first_day(event.month)
        with self._declining(event.cause or event.contract):
            if event.contract in self._book(first).contracts:
                raise Refusal("duplicate_id", f"{event.month} already has a contract {event.contract}")
            contract = Contract("recorded", event.buyer, event.seller, event.energy_wh, event.price_cents)
            if event.weights:
                self._shape(first, contract, event.weights)
            self._book(first).admit(event.energy_wh)
            self._hold(first, {event.contract: contract})

    @handler
    def award(self, event: ForwardAwarded) -> None:
        first = first_day(event.month)
        with self._declining(event.contract):
            if self.now >= self.directory.closing_time(first):
                raise Refusal("gate_closed", f"{event.month} has had its last invoice run")
            book = self._book(first)
            book.admit(event.energy_wh)
            # An award stands even if a recorded contract has taken its name.
            name = book.name_after(event.contract) if event.contract in book.contracts else event.contract
            contract = Contract(event.origin, event.buyer, event.seller, event.energy_wh, event.price_cents)
            self._hold(first, {name: contract})

    @handler
    def transfer(self, event: TransferRequested) -> None:
        first = first_day(event.month)
        with self._declining(event.cause or event.contract):
            book = self._book(first)
            rest = replace(book.find(event.contract))
            closed = curves.closed_periods(first, self.directory.rules_on(first), self.now)
            part = rest.split_off(event.side, event.group, event.energy_wh, closed)
            self._hold(first, {event.contract: rest, book.name_after(event.contract): part})

    @handler
    def shape(self, event: CurveRequested) -> None:
        first = first_day(event.month)
        with self._declining(event.cause or event.contract):
            contract = replace(self._book(first).find(event.contract))
            self._shape(first, contract, event.weights)
            self._hold(first, {event.contract: contract})

    @handler
    def list_offer(self, event: RegulationOffered) -> None:
        offers, key = self._book(first_day(event.month)).offers, owned_key(event.group, event.offer)
        offers.pop(key, None)
        if event.energy_wh:
            offers[key] = Offer(event.group, event.direction, event.energy_wh, event.price_cents)

    @handler
    def set_base(self, event: BaseVolumeSet) -> None:
        first = first_day(event.month)
        self._book(first).bases[event.group] = Base(event.energy_wh, event.price_cents)
        self._note_change(first)

    @handler
    def pool(self, event: PoolJoined) -> None:
        pools = self._book(first_day(event.month)).pools
        pools.pop(event.group, None)
        if event.pool:
            pools[event.group] = event.pool

    @handler
    def meter(self, event: PeriodMetered) -> None:
        day = day_of(event.start, self.directory.zone)
        book = self._book(month_of(day))
        for totals_wh, changes_wh in (
            (book.feed_in_wh, event.feed_in_change_wh),
            (book.withdrawal_wh, event.withdrawal_change_wh),
        ):
            for group, change_wh in zip(event.groups, changes_wh, strict=True):
                if change_wh:
                    totals_wh[group] += change_wh
        if any(event.feed_in_change_wh):
            book.days_read[day] = None
        self._note_change(month_of(day))

    @handler
    def note_price(self, event: ImbalancePriceSet) -> None:
        first = month_of(day_of(event.start, self.directory.zone))
        if event.price_cents and not self._book(first).has_imbalance_price:
            self._book(first).has_imbalance_price = True
            self._note_change(first)

    def open_month(self, start: datetime) -> None:
        """Only now are the month's rules, and so its invoice runs, certain."""
        first = day_of(start, self.directory.zone)
        rules = self.directory.rules_on(first)
        for run in range(1, rules.settlement.runs + 1):
            if (due := rules.invoice_time(first, run)) > self.now:
                self.wake(due - AFTER_MESSAGES, self.bill, start)
        self.wake(rules.closing_time(first), self.forget_month, start)

    def forget_month(self, start: datetime) -> None:
        del self.state.books[day_of(start, self.directory.zone)]

    def plan_day(self, start: datetime) -> None:
        day = day_of(start, self.directory.zone)
        first = month_of(day)
        book, days = self._book(first), (month_of(day, 1) - first).days
        if plan := daily_plan(generators_of(book, self._rules(first)), len(book.days_read), days):
            self.emit(GenerationPlanned(day=day, groups=list(plan), energy_wh=list(plan.values())))

    def assess_changes(self, _: datetime) -> None:
        """Publish every month that is over and has changed, the earliest first, since it hands on."""
        while due := [
            first
            for first, book in self.state.books.items()
            if not book.is_assessed and self._last_instant(month_of(first, 1) - DAY) <= self.now
        ]:
            first = min(due)
            book, result = self.state.books[first], self._assessment(first)
            settled = statements.generators_settled(result, book.settled)
            book.is_assessed, book.settled = True, list(settled.groups)
            self.emit(statements.deviations_assessed(result))
            self.emit(settled)
            self._hand_over(month_of(first, 1), result.handover())

    def bill(self, start: datetime) -> None:
        """Book what has changed since the last invoice run, in the instant before the next."""
        self.assess_changes(start)
        first = day_of(start, self.directory.zone)
        book = self.state.books[first]
        if book.is_billed:
            return
        book.is_billed = True
        for kind, rows in list(statements.differences(self._assessment(first), book.booked_cents)):
            booked_cents = book.booked_cents.setdefault(kind, {})
            for group, cents, _ in rows:
                booked_cents[group] = booked_cents.get(group, 0) + cents
            self.outbox += money_booked(kind, start, rows)

    def _note_change(self, first: date) -> None:
        book, zone = self.state.books[first], self.directory.zone
        if not book.is_used:
            return
        if book.is_assessed:
            day = max(day_of(self.now, zone), month_of(first, 1) - DAY)
            self.wake(self._last_instant(day), self.assess_changes, self.now)
        book.is_assessed = book.is_billed = False
        # The timer for a run fires before the messages of its own instant, which still belong to that run.
        if self.now == self._last_instant(today := day_of(self.now, zone)):
            rules, tomorrow = self.directory.rules_on(first), today + DAY
            if tomorrow.day == rules.settlement.invoice_day and month_of(tomorrow) > first:
                self.wake(self.now, self.bill, day_start(first, zone))

    def _hand_over(self, first: date, handover: Handover) -> None:
        held = self.state.books[first].brought if first in self.state.books else Handover()
        if handover != held and first.year < LATEST.year and self.now < self.directory.closing_time(first):
            self._book(first).brought = handover
            self._note_change(first)

    def _hold(self, first: date, contracts: dict[str, Contract]) -> None:
        """Put these contracts in place of any of the same names."""
        book = self.state.books[first]
        replaced = [book.contracts[name] for name in contracts if name in book.contracts]
        book.contracts |= contracts
        for name, contract in contracts.items():
            self.emit(statements.contract_held(f"{first:%Y-%m}", name, contract))
        self._enter_positions(book.days_booked, contracts.values(), replaced)
        self._note_change(first)

    def _shape(self, first: date, contract: Contract, weights: list[int]) -> None:
        rules = self.directory.rules_on(first)
        periods = len(curves.month_periods(first, rules.zone))
        contract.shape(curves.open_weights(weights, first, rules, self.now), periods)

    def _enter_positions(
        self, days: list[date], added: Iterable[Contract], removed: Iterable[Contract] = ()
    ) -> None:
        signed = [(1, each) for each in added] + [(-1, each) for each in removed]
        curved = [(sign, each, each.curve_wh) for sign, each in signed if each.curve_wh]
        zone = self.directory.zone
        for day in days if curved else ():
            first_slot = bisect_left(curves.month_periods(month_of(day), zone), day_start(day, zone))
            for slot, start in enumerate(periods_of(day, zone), first_slot):
                bookings = Bookings()
                for sign, contract, curve_wh in curved:
                    bookings.transfer(contract.seller, contract.buyer, sign * curve_wh[slot])
                self.outbox += bookings.events("contract", start)

    @contextmanager
    def _declining(self, source: str) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self.emit(RequestDeclined(source=source, reason=refusal.reason, detail=refusal.detail))

    def _book(self, first: date) -> Book:
        if first not in self.state.books:
            self.state.books[first] = Book()
            start = day_start(first, self.directory.zone)
            self.wake(start, self.open_month, start)
        return self.state.books[first]

    def _rules(self, first: date) -> DeviationRules:
        return self.directory.rules_on(first).deviation.in_month(f"{first:%Y-%m}")

    def _assessment(self, first: date) -> Assessment:
        return assess(f"{first:%Y-%m}", self.state.books[first], self._rules(first))

    def _last_instant(self, day: date) -> datetime:
        return day_start(day + DAY, self.directory.zone) - AFTER_MESSAGES
