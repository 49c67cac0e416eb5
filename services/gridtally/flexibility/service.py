"""Joins contracts, calls and readings, and books penalties, the surcharge and aggregators' shares."""

from collections import Counter
from copy import deepcopy
from datetime import date, datetime

from gridtally.flexibility import books
from gridtally.flexibility.assessment import Call
from gridtally.flexibility.benefit import benefit_report
from gridtally.flexibility.books import MonthBook, Row, YearBook
from gridtally.flexibility.calendar import is_peak
from gridtally.flexibility.calls import Assessing, ResponseState
from gridtally.flexibility.joint import FORWARD
from gridtally.flexibility.sharing import Aggregator, Member, share_earnings
from gridtally.model.bookings import money_booked
from gridtally.model.messages import InvoiceKind, MoneyBooked, PeriodMetered
from gridtally.model.messages.flexibility import (
    ResourceQualified,
    ResponseCalled,
    ResponseContracted,
    ResponseMemberSet,
)
from gridtally.model.messages.grid import ResponseCleared
from gridtally.model.messages.response import ResponseAssessed, ResponseBenefitStated, ResponseShared
from gridtally.model.periods import day_of, day_start, month_of
from gridtally.model.service import AFTER_MESSAGES, handler

DECEMBER = 12


class Response(Assessing):
    name = "response"
    state_type = ResponseState
    reads = ("flexibility.events", "metering.events", "metering.results", ResponseCleared)
    emits = (ResponseAssessed, ResponseShared, ResponseBenefitStated, MoneyBooked)

    @handler
    def note_resource(self, event: ResourceQualified) -> None:
        self.history(event.meter)
        self._book_at(self.now).added_kw += event.added_kw

    @handler
    def note_contract(self, event: ResponseContracted) -> None:
        self.history(event.meter)
        self._book_at(self.now).added_kw += event.added_kw
        for month, cents in event.earned_cents.items():
            self._book(date.fromisoformat(f"{month}-01")).earn(event.group, cents)
        if self.state.levied_from is None and (any(event.price_cents) or self.rules(self.now).operator_fee):
            self.state.levied_from = self.now

    @handler
    def note_call(self, event: ResponseCalled) -> None:
        self._book_at(self.now).is_in_use = True
        self.open_call(event)

    @handler
    def set_member(self, event: ResponseMemberSet) -> None:
        aggregator = self.state.aggregators.setdefault(event.group, Aggregator())
        if event.margin_ppm is not None:
            aggregator.margin_ppm = event.margin_ppm
        if event.power_kw:
            aggregator.members[event.member] = Member(event.product, event.power_kw, event.payee)
        else:
            aggregator.members.pop(event.member, None)

    @handler
    def note_consumption(self, event: PeriodMetered) -> None:
        start, levied_from, zone = event.start, self.state.levied_from, self.directory.zone
        if levied_from is None or start < levied_from or not is_peak(start, zone, self.rules(start)):
            return
        if self.now + AFTER_MESSAGES < self.directory.closing_time(day_of(start, zone)):
            self._book_at(start).meter(start, event.groups, event.metered_wh)

    @handler
    def take_back_reserve_payments(self, event: ResponseCleared) -> None:
        """Capacity that an auction has paid for is not paid twice: what the grid gives goes to the fund."""
        rows: list[Row] = []
        for group, offer, cents in zip(event.groups, event.offers, event.amount_cents, strict=True):
            if offer.startswith(FORWARD):
                self._book_at(event.start).returned_cents += cents
                rows.append((group, -cents, f"{offer.removeprefix(FORWARD)}: reserve that was sold forward"))
        self.outbox += money_booked("response_capacity", event.start, rows)

    def close_books(self, run: datetime) -> None:
        """Bring every month that has ended up to date, just before an invoice run."""
        state = self.state
        state.closings.remove(run)
        for call in self.calls():
            if call.is_stale or call.is_due:
                self.judge(call)
        for month in sorted(state.months):
            rules = self.directory.rules_on(month)
            if run < rules.invoice_time(month, 1):
                continue
            self._close_month(month)
            is_final = run >= rules.closing_time(month)
            if month.month == DECEMBER:
                year = state.years.pop(month.year) if is_final else state.years[month.year]
                self._post("response_surcharge", month, year.reconcile(month.year, rules.market.currency))
            if is_final:
                del state.months[month]
                for calls in state.calls.values():
                    calls[:] = [call for call in calls if self._month_of(call) != month]
        for month in state.months:
            self._await_run(month, run)

    def _close_month(self, month: date) -> None:
        verdicts = [call.verdict for call in self.calls() if call.verdict and self._month_of(call) == month]
        penalties_cents = self._charge_penalties(month, verdicts)
        self._levy_surcharge(month, penalties_cents.total())
        self._share_earnings(month, penalties_cents)
        self._report_benefit(month, verdicts)

    def _charge_penalties(self, month: date, verdicts: list[ResponseAssessed]) -> Counter[str]:
        """Returns all that each group owes for the month."""
        booked, penalties_cents, rows = self.state.months[month].booked, Counter[str](), []
        for verdict in verdicts:
            rows += books.penalty_rows(booked, verdict)
            penalties_cents[verdict.group] += verdict.penalty_cents
        self._post("response_penalty", month, rows)
        return penalties_cents

    def _levy_surcharge(self, month: date, penalties_cents: int) -> None:
        """Consumers pay the whole cost. The year's reconciliation gives the penalties back to them."""
        book, name, rules = self.state.months[month], f"{month:%Y-%m}", self.directory.rules_on(month)
        cost_cents, consumed_wh = book.cost_cents(rules.flexibility), book.peak_consumption_wh()
        due_cents = books.surcharges_cents(cost_cents, consumed_wh)
        detail = (
            f"Demand response in {name}: {books.levy_text(cost_cents, consumed_wh, rules.market.currency)}"
        )
        self._post("response_surcharge", month, book.booked.changes("surcharge", due_cents, detail))
        year = self.state.years.setdefault(month.year, YearBook())
        year.uncovered_cents[name] = cost_cents + sum(due_cents.values()) - penalties_cents
        year.consumed_wh[name] = consumed_wh

    def _share_earnings(self, month: date, penalties_cents: Counter[str]) -> None:
        book, rules = self.state.months[month], self.directory.rules_on(month).flexibility
        if book.aggregators is None:
            book.aggregators = deepcopy(self.state.aggregators)
        for group, aggregator in book.aggregators.items():
            if aggregator.members and group in book.earned_cents:
                net_cents = book.earned_cents[group] - penalties_cents[group]
                shared = share_earnings(f"{month:%Y-%m}", group, aggregator, net_cents, rules)
                if shared != book.shared.get(group):
                    book.shared[group] = shared
                    self.emit(shared.model_copy())
                    self._post("response_sharing", month, books.sharing_rows(book.booked, shared, aggregator))

    def _report_benefit(self, month: date, verdicts: list[ResponseAssessed]) -> None:
        book, rules = self.state.months[month], self.directory.rules_on(month).flexibility
        stated = benefit_report(f"{month:%Y-%m}", book, verdicts, self.directory.zone, rules)
        is_empty = not (verdicts or book.cost_cents(rules) or book.added_kw)
        if stated != book.benefit and not (is_empty and book.benefit is None):
            book.benefit = stated
            self.emit(stated.model_copy())

    def _month_of(self, call: Call) -> date:
        return month_of(day_of(call.terms.at, self.directory.zone))

    def _post(self, kind: InvoiceKind, month: date, rows: list[Row]) -> None:
        self.outbox += money_booked(kind, day_start(month, self.directory.zone), rows)

    def _book_at(self, moment: datetime) -> MonthBook:
        return self._book(month_of(day_of(moment, self.directory.zone)))

    def _book(self, month: date) -> MonthBook:
        # December's runs carry the year's reconciliation.
        for each in (month, month.replace(month=DECEMBER)):
            if each not in self.state.months and (
                each == month or self.now < self.directory.closing_time(each)
            ):
                self.state.months[each] = MonthBook()
                self._await_run(each, self.now)
        return self.state.months[month]

    def _await_run(self, month: date, after: datetime) -> None:
        rules = self.directory.rules_on(month)
        runs = (rules.invoice_time(month, run) for run in range(1, rules.settlement.runs + 1))
        run = next((due for due in runs if due > after), None)
        if run and run not in self.state.closings:
            self.state.closings.append(run)
            self.wake(run - AFTER_MESSAGES, self.close_books, run)
