"""Keeps the history that baselines need, and assesses each call as its readings come in."""

from dataclasses import dataclass, field
from datetime import date, datetime

from gridtally.flexibility.assessment import Call, assess
from gridtally.flexibility.baseline import baseline, past_of
from gridtally.flexibility.books import MonthBook, YearBook
from gridtally.flexibility.history import (
    MISSING,
    Curve,
    MeterHistory,
    called_wh,
    start_of,
    wholly_within,
)
from gridtally.flexibility.sharing import Aggregator
from gridtally.model.messages import ReadingsRecorded
from gridtally.model.messages.flexibility import MeterWatched, ResponseCalled, WeatherReported
from gridtally.model.periods import DAY, Instant, day_of, day_start, month_of, period_number
from gridtally.model.rules.base import minutes
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.service import AFTER_MESSAGES, Service, handler


@dataclass
class ResponseState:
    weather: Curve = field(default_factory=Curve)
    histories: dict[str, MeterHistory] = field(default_factory=dict)
    watched: dict[str, None] = field(default_factory=dict)
    # Whether there have been too many meters to keep the history of those that nobody watches.
    is_crowded: bool = False
    # Calls of the months that are not closed, by meter.
    calls: dict[str, list[Call]] = field(default_factory=dict)
    aggregators: dict[str, Aggregator] = field(default_factory=dict)
    # When demand response first had a price. Consumption counts from then.
    levied_from: Instant | None = None
    months: dict[date, MonthBook] = field(default_factory=dict)
    years: dict[int, YearBook] = field(default_factory=dict)
    # The times for which a review of calls is set, and a closing of the books.
    reviews: list[Instant] = field(default_factory=list)
    closings: list[Instant] = field(default_factory=list)


class Assessing(Service[ResponseState]):
    def begin_day(self, day: date) -> None:
        if day.day == 1:
            rules = self.directory.rules_on(day)
            oldest = month_of(day, -rules.settlement.runs - 1) - rules.flexibility.history_days * DAY
            period = period_number(day_start(oldest, rules.zone))
            self.state.weather.forget_before(period)
            for history in self.state.histories.values():
                history.forget_before(period)

    @handler
    def watch(self, event: MeterWatched) -> None:
        self.history(event.meter)

    @handler
    def keep_weather(self, event: WeatherReported) -> None:
        for start, centidegrees in zip(event.starts, event.centidegrees, strict=True):
            self.state.weather.put(period_number(start), centidegrees)
        earliest = min(event.starts)
        for call in self.calls():
            if earliest < call.terms.end:
                self._outdate(call)

    @handler
    def keep_readings(self, event: ReadingsRecorded) -> None:
        state = self.state
        if not state.is_crowded:
            self._admit(event.meters)
        if not state.histories:
            return
        period = period_number(event.start)
        for meter, flow, energy_wh in zip(event.meters, event.directions, event.energy_wh, strict=True):
            if history := state.histories.get(meter):
                (history.withdrawal if flow == "withdrawal" else history.feed_in).put(period, energy_wh)
                for call in state.calls.get(meter, ()):
                    if event.start < call.terms.end:
                        self._note_reading(call, period)

    def open_call(self, event: ResponseCalled) -> None:
        called = self.history(event.meter).called
        assessed = wholly_within(event.start, event.end)
        call = Call(event, called.span(assessed).clip(0).tolist(), is_due=True)
        self.state.calls.setdefault(event.meter, []).append(call)
        energies_wh = called_wh(event.start, event.end, event.power_kw)
        disturbed = called_wh(event.at, event.end + minutes(self.rules(event.at).rebound_minutes), 0)
        periods = range(min(disturbed), max(disturbed) + 1)
        for period, earlier_wh in zip(periods, called.span(periods).clip(0).tolist(), strict=True):
            called.put(period, earlier_wh + energies_wh.get(period, 0))
        self._review_at((start_of(assessed.stop) if assessed else self.now) + AFTER_MESSAGES)

    def review(self, due: datetime) -> None:
        self.state.reviews.remove(due)
        for call in self.calls():
            if call.is_due:
                self.judge(call)

    def judge(self, call: Call) -> None:
        """Publish the verdict on a call whose periods are over, if it has changed."""
        terms, periods = call.terms, call.periods
        if periods and self.now < start_of(periods.stop):
            return
        history, rules = self.state.histories[terms.meter], self.rules(terms.at)
        loads_wh = history.load_wh(periods).tolist()
        if call.is_stale and any(load_wh != MISSING for load_wh in loads_wh):
            call.baseline = baseline(
                history, self.state.weather, terms.at, periods, self.directory.zone, rules
            )
            call.is_stale = False
        call.is_due = False
        if (verdict := assess(call, loads_wh, rules)) != call.verdict:
            call.verdict = verdict
            self.emit(verdict.model_copy())

    def calls(self) -> list[Call]:
        return [call for calls in self.state.calls.values() for call in calls]

    def history(self, meter: str) -> MeterHistory:
        """A meter's history, which is kept from now on however many meters there are."""
        self.state.watched[meter] = None
        return self.state.histories.setdefault(meter, MeterHistory())

    def rules(self, moment: datetime) -> FlexibilityRules:
        return self.directory.rules_at(moment).flexibility

    def _admit(self, meters: list[str]) -> None:
        state = self.state
        if new := [meter for meter in dict.fromkeys(meters) if meter not in state.histories]:
            if len(state.histories) - len(state.watched) + len(new) > self.rules(self.now).unwatched_meters:
                state.is_crowded = True
                state.histories = {meter: state.histories[meter] for meter in state.watched}
            else:
                state.histories |= {meter: MeterHistory() for meter in new}

    def _note_reading(self, call: Call, period: int) -> None:
        if period in call.periods:
            if not call.is_due:
                call.is_due = True
                self._review_at(self.now + AFTER_MESSAGES)
        elif not call.is_stale:
            past = past_of(call.terms.at, self.directory.zone, self.rules(call.terms.at))
            if past.start <= period < period_number(call.terms.at):
                self._outdate(call)

    def _outdate(self, call: Call) -> None:
        """A fit is dear, and history comes in many pieces. So it waits for the next invoice run, or for
        midnight if it may lead to a better method."""
        if call.is_stale:
            return
        call.is_stale = True
        if call.baseline is None or call.baseline.method != "regression":
            midnight = day_start(day_of(self.now, self.directory.zone) + DAY, self.directory.zone)
            self.wake(midnight, self.refit, midnight)

    def refit(self, _: datetime) -> None:
        for call in self.calls():
            if call.is_stale and not (call.baseline and call.baseline.method == "regression"):
                self.judge(call)

    def _review_at(self, due: datetime) -> None:
        if due not in self.state.reviews:
            self.state.reviews.append(due)
            self.wake(due, self.review, due)
