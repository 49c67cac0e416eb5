"""Collects energy bids, follows the system's need with mFRR and aFRR, and books what was activated."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import partial

from gridtally.balancing import activation
from gridtally.balancing.bids import (
    bid_gate,
    checked_energy_bid,
    checked_kw,
    mfrr_decision_time,
    require_before,
)
from gridtally.balancing.capacity.auctions import CAPACITY_EVENTS, CapacityAuctions, CapacityState
from gridtally.balancing.merit_order import Bid, MeritOrders
from gridtally.balancing.need import Measurement, need_by_cycle, need_kw
from gridtally.balancing.ramps import Response, share_fcr
from gridtally.model.bookings import Bookings
from gridtally.model.directory import require_period_start
from gridtally.model.errors import Refusal
from gridtally.model.expiring import Expiring, owned_key
from gridtally.model.messages import (
    ActivationsClosed,
    BidsActivated,
    EnergyBooked,
    FcrShared,
    HoldFcr,
    MeasurementLapsed,
    MeritOrderClosed,
    MfrrDecided,
    ReplaceBid,
    ReportImbalance,
    RequestMfrr,
    ReservesDelivered,
    SetpointChanged,
    SubmitBid,
    WithdrawBid,
)
from gridtally.model.periods import DAY, PERIOD, PERIOD_SECONDS, Instant, day_of, period_of, periods_of
from gridtally.model.rulebook import BalancingRules
from gridtally.model.rules.base import minutes
from gridtally.model.service import AFTER_MESSAGES, handler


@dataclass
class Period:
    # In order of arrival.
    bids: dict[str, Bid] = field(default_factory=dict)
    fcr_kw: dict[str, int] = field(default_factory=dict)
    requested_mfrr_kw: int | None = None
    mfrr_kw: int = 0
    # (cycle, kW) wherever the need changed.
    needs: list[tuple[int, int]] = field(default_factory=list)


@dataclass
class BalancingState(CapacityState):
    periods: dict[Instant, Period] = field(default_factory=dict)
    measurements: dict[str, Measurement] = field(default_factory=dict)
    response: Response = field(default_factory=Response)
    # The period of each bid id that has been used.
    bid_starts: Expiring[Instant] = field(default_factory=Expiring)


class Balancing(CapacityAuctions[BalancingState]):
    name = "balancing"
    state_type = BalancingState
    emits = (
        MeritOrderClosed,
        MfrrDecided,
        SetpointChanged,
        MeasurementLapsed,
        BidsActivated,
        ReservesDelivered,
        FcrShared,
        EnergyBooked,
        ActivationsClosed,
        *CAPACITY_EVENTS,
    )

    def prepare(self) -> None:
        self._merit_orders: dict[datetime, MeritOrders] = {}

    def begin_day(self, day: date) -> None:
        super().begin_day(day)
        rules = self.directory.rules_on(day)
        self.state.bid_starts.forget_before(day - (rules.market.id_memory_days + 1) * DAY)
        for start in periods_of(day, rules.zone):
            self._period(start)
            self.wake(bid_gate(start, rules.balancing), self.close_bids, start)
            self.wake(mfrr_decision_time(start, rules.balancing) + AFTER_MESSAGES, self.decide_mfrr, start)
            self.wake(start + AFTER_MESSAGES, self.run_cycle, start)
            self.wake(start + PERIOD, self.close_period, start)

    @handler
    def submit_bid(self, command: SubmitBid) -> None:
        group = self.directory.resolve(command.group, command.area)
        day, rules = self._terms(command.start)
        offer = checked_energy_bid(command.price, command.mw, rules)
        self._require_in_time(day, bid_gate(command.start, rules))
        key = owned_key(group, command.bid)
        if key in self.state.bid_starts.entries:
            raise Refusal("duplicate_id", f"{command.group} has used the bid id {command.bid} before")
        self.state.bid_starts.put(key, command.start, day)
        self._period(command.start).bids[key] = Bid(
            command.bid, group, command.product, command.direction, *offer
        )

    @handler
    def replace_bid(self, command: ReplaceBid) -> None:
        key, bids, rules = self._find(command)
        offer = checked_energy_bid(command.price, command.mw, rules)
        bid = bids.pop(key)
        bid.price_cents, bid.power_kw = offer
        bids[key] = bid

    @handler
    def withdraw_bid(self, command: WithdrawBid) -> None:
        key, bids, _ = self._find(command)
        del bids[key]

    @handler
    def hold_fcr(self, command: HoldFcr) -> None:
        group = self.directory.resolve(command.group, command.area)
        day, rules = self._terms(command.start)
        capacity_kw = checked_kw(command.mw, Decimal(0))
        self._require_in_time(day, bid_gate(command.start, rules))
        if self.holders("FCR", "both", command.start) is not None:
            raise Refusal("bad_terms", "an auction has decided who holds FCR in this period")
        self._period(command.start).fcr_kw[group] = capacity_kw

    @handler
    def request_mfrr(self, command: RequestMfrr) -> None:
        day, rules = self._terms(command.start)
        power_kw = checked_kw(command.mw)
        self._require_in_time(day, mfrr_decision_time(command.start, rules))
        self._period(command.start).requested_mfrr_kw = power_kw

    @handler
    def measure(self, command: ReportImbalance) -> None:
        lapses = self.now + minutes(self._rules(self.now).measurement_minutes)
        self.state.measurements[command.area] = Measurement(self.now, lapses, checked_kw(command.mw))
        self.wake(lapses + AFTER_MESSAGES, self.check_measurements, lapses)
        self._plan_cycle(self.now)

    def check_measurements(self, moment: datetime) -> None:
        for area, measurement in list(self.state.measurements.items()):
            if measurement.lapses <= moment:
                del self.state.measurements[area]
                if period_of(moment) not in self.state.periods:
                    continue  # The market does not run then, so no measurement is missed.
                self.emit(
                    MeasurementLapsed(area=area, measured_at=measurement.at, lapsed_at=measurement.lapses)
                )
                self._plan_cycle(moment)

    def close_bids(self, start: datetime) -> None:
        for (product, direction), merit in self._merit(start).lists.items():
            if merit.bids:
                self.emit(
                    MeritOrderClosed(
                        start=start,
                        product=product,
                        direction=direction,
                        bids=[bid.name for bid in merit.bids],
                        groups=[bid.group for bid in merit.bids],
                        price_cents=[bid.price_cents for bid in merit.bids],
                        power_kw=[bid.power_kw for bid in merit.bids],
                    )
                )
        self.flag_missing_bids(start, self._merit(start))

    def decide_mfrr(self, start: datetime) -> None:
        period, merit, rules = self._period(start), self._merit(start), self._rules(start)
        need = need_kw(self.state.measurements, mfrr_decision_time(start, rules))
        requested_kw = period.requested_mfrr_kw
        if requested_kw is None:
            requested_kw = activation.mfrr_request_kw(need, merit.towards("aFRR", need).offered_kw, rules)
        mfrr = merit.towards("mFRR", requested_kw)
        period.mfrr_kw = mfrr.cover(requested_kw)
        self.emit(
            MfrrDecided(
                start=start,
                need_kw=need,
                requested_kw=requested_kw,
                taken_kw=period.mfrr_kw,
                price_cents=mfrr.marginal_price_cents(period.mfrr_kw),
                by_hand=period.requested_mfrr_kw is not None,
            )
        )

    def run_cycle(self, cycle: datetime) -> None:
        """Set aFRR anew. Cycles in which the need cannot have changed are not run, and repeat the last."""
        start = period_of(cycle)
        period = self.state.periods.get(start)
        need = need_kw(self.state.measurements, cycle)
        if period is None or (period.needs and period.needs[-1][1] == need):
            return
        period.needs.append(((cycle - start).seconds // self._rules(start).cycle_seconds, need))
        merit = self._merit(start)
        afrr_kw = activation.afrr_setpoint_kw(need, period.mfrr_kw, merit)
        self.emit(
            SetpointChanged(
                start=start,
                cycle=cycle,
                need_kw=need,
                mfrr_kw=period.mfrr_kw,
                afrr_kw=afrr_kw,
                price_cents=merit.towards("aFRR", afrr_kw).marginal_price_cents(afrr_kw),
            )
        )

    def close_period(self, start: datetime) -> None:
        period, merit, rules = self._period(start), self._merit(start), self._rules(start)
        needs_kw = need_by_cycle(period.needs, PERIOD_SECONDS // rules.cycle_seconds)
        by_need = {need: activation.afrr_setpoint_kw(need, period.mfrr_kw, merit) for _, need in period.needs}
        setpoints_kw = list(map(by_need.__getitem__, needs_kw))
        self._publish_curves(start, needs_kw, setpoints_kw)

        deliveries = activation.deliver(merit, setpoints_kw, period.mfrr_kw, rules)
        activations = [delivery.rounded() for delivery in deliveries]
        bookings = Bookings()
        for each in activations:
            bookings.add(each.group, each.energy_wh, each.amount_cents)
        self.emit(BidsActivated(start=start, activations=activations))
        self.outbox += bookings.events("balancing_energy", start)
        basis = activation.price_basis(needs_kw, deliveries, merit, partial(self.holders, start=start))
        self.emit(ActivationsClosed(start=start, basis=basis))

        self.leave_period(start, needs_kw)
        del self.state.periods[start], self._merit_orders[start]
        if not self.directory.is_open(day_of(start + PERIOD, self.directory.zone)):
            self.state.response = Response()

    def _publish_curves(self, start: datetime, needs_kw: list[int], setpoints_kw: list[int]) -> None:
        period, rules = self._period(start), self._rules(start)
        holders = self.holders("FCR", "both", start)
        if holders is None:
            holders = {group: power_kw for group, power_kw in period.fcr_kw.items() if power_kw} or None
        fcr_capacity_kw = int(rules.fcr_mw * 1000) if holders is None else sum(holders.values())
        afrr_kw, fcr_kw = self.state.response.follow(setpoints_kw, self._merit(start), fcr_capacity_kw, rules)
        self.emit(
            ReservesDelivered(
                start=start,
                cycle_seconds=rules.cycle_seconds,
                mfrr_kw=period.mfrr_kw,
                need_kw=needs_kw,
                afrr_setpoint_kw=setpoints_kw,
                afrr_delivered_kw=afrr_kw,
                fcr_delivered_kw=fcr_kw,
                unserved_kw=[
                    need - period.mfrr_kw - kw for need, kw in zip(needs_kw, setpoints_kw, strict=True)
                ],
            )
        )
        if holders:
            for group, curve in zip(holders, share_fcr(fcr_kw, list(holders.values())), strict=True):
                self.emit(FcrShared(start=start, group=group, capacity_kw=holders[group], delivered_kw=curve))

    def _plan_cycle(self, moment: datetime) -> None:
        """Run the first cycle at or after `moment`. A period's own first cycle is planned with its day."""
        start = period_of(moment)
        cycle = moment + (start - moment) % timedelta(seconds=self._rules(moment).cycle_seconds)
        if start < cycle < start + PERIOD:
            self.wake(cycle + AFTER_MESSAGES, self.run_cycle, cycle)

    def _find(self, command: ReplaceBid | WithdrawBid) -> tuple[str, dict[str, Bid], BalancingRules]:
        key = owned_key(self.directory.resolve(command.group, command.area), command.bid)
        start = self.state.bid_starts.entries.get(key)
        if start is not None:
            require_before(bid_gate(start, self._rules(start)), self.now)
        if start is None or key not in self._period(start).bids:
            raise Refusal("unknown_bid", f"{command.group} has no standing bid {command.bid}")
        return key, self._period(start).bids, self._rules(start)

    def _terms(self, start: datetime) -> tuple[date, BalancingRules]:
        require_period_start(start)
        day = day_of(start, self.directory.zone)
        return day, self.directory.rules_on(day).balancing

    def _require_in_time(self, day: date, gate: datetime) -> None:
        require_before(gate, self.now)
        self.directory.require_open(day)

    def _rules(self, moment: datetime) -> BalancingRules:
        return self.directory.rules_at(moment).balancing

    def _period(self, start: datetime) -> Period:
        return self.state.periods.get(start) or self.state.periods.setdefault(start, Period())

    def _merit(self, start: datetime) -> MeritOrders:
        """Sorted once, so only to be asked for after the period's gate."""
        if start not in self._merit_orders:
            self._merit_orders[start] = MeritOrders(list(self._period(start).bids.values()))
        return self._merit_orders[start]
