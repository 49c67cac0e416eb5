"""The desk's part in nodal clearing: bids of reserve and of demand, and the forward winners' duty to bid."""

from datetime import date, datetime
from itertools import pairwise

from gridtally.flexibility.calendar import hour_of
from gridtally.flexibility.contracting import Contracting
from gridtally.flexibility.resources import SPEEDS, Commitment, checked_cents, checked_kw, most_committed_kw
from gridtally.model.directory import require_period_start
from gridtally.model.errors import Refusal
from gridtally.model.messages.flexibility import BidDemandCurve, BidResponseReserve
from gridtally.model.messages.grid import DemandCurveOffered, ResponseReserveOffered
from gridtally.model.periods import DAY, PERIOD, day_of, periods_of, utc_text
from gridtally.model.rules.base import minutes
from gridtally.model.service import handler
from gridtally.model.units import fixed

# What the grid's offers are named by: a contract that has been paid for already, or a resource's meter.
FORWARD, METER = "contract:", "meter:"


class JointBidding(Contracting):
    def begin_day(self, day: date) -> None:
        for name, contract in self.state.contracts.items():
            self._bid_for_winner(name, contract, day)

    def awarded(self, name: str, contract: Commitment) -> None:
        today = day_of(self.now, self.directory.zone)
        for day in filter(self.directory.is_open, (today, today + DAY)):
            self._bid_for_winner(name, contract, day)

    @handler
    def bid_reserve(self, command: BidResponseReserve) -> None:
        group = self.directory.resolve(command.group, command.area)
        price_cents = checked_cents(command.price, self.rules(command.start))
        power_kw = checked_kw(command.mw, 0)
        bus = self._take(group, command.meter, command.start, "reserve", power_kw)
        self.emit(
            ResponseReserveOffered(
                group=group,
                offer=METER + command.meter,
                bus=bus,
                start=command.start,
                power_kw=power_kw,
                price_cents=price_cents,
            )
        )

    @handler
    def bid_demand(self, command: BidDemandCurve) -> None:
        group, rules = self.directory.resolve(command.group, command.area), self.rules(command.start)
        price_cents = [checked_cents(price, rules, may_be_negative=True) for price in command.prices]
        if any(earlier < later for earlier, later in pairwise(price_cents)):
            raise Refusal("bad_price", "the prices of a demand curve must not rise")
        min_kw, power_kw = checked_kw(command.min_mw, 0), [checked_kw(mw) for mw in command.mw]
        # A minimum must be served, so one without a bound could make the whole clearing infeasible.
        if min_kw > (size_kw := self.resource(command.meter, group).power_kw):
            raise Refusal("bad_quantity", f"the minimum cannot exceed the resource's {fixed(size_kw, 3)} MW")
        bus = self._take(group, command.meter, command.start, "demand", sum(power_kw))
        self.emit(
            DemandCurveOffered(
                group=group,
                offer=METER + command.meter,
                bus=bus,
                start=command.start,
                min_kw=min_kw,
                power_kw=power_kw,
                price_cents=price_cents,
            )
        )

    def forget_bids(self, start: datetime) -> None:
        for resource in self.state.resources.values():
            resource.bids_kw.pop(start, None)

    def _take(self, group: str, meter: str, start: datetime, kind: str, power_kw: int) -> int:
        """Set a bid's MW aside, in place of its forerunner's, and return its bus."""
        resource, rules, zone = self.resource(meter, group), self.rules(start), self.directory.zone
        require_period_start(start)
        if not rules.joint:
            raise Refusal("not_admitted", "demand response takes no part in nodal clearing on that day")
        if resource.bus is None:
            raise Refusal("not_admitted", f"{meter} is qualified without a bus")
        self.directory.require_open(day_of(start, zone))
        if self.now >= (gate := start - minutes(rules.bid_gate_minutes)):
            raise Refusal("gate_closed", f"bids for this period closed at {utc_text(gate)}")
        rivals = [each for each in self.commitments(meter) if each.product in SPEEDS]
        bids_kw = resource.bids_kw.get(start, {}) | {kind: 0}
        sold_kw = most_committed_kw(rivals, start, start + PERIOD)[hour_of(start, zone, rules)]
        if power_kw > (free_kw := resource.power_kw - sold_kw - sum(bids_kw.values())):
            raise Refusal("oversold", f"{meter} has only {fixed(free_kw, 3)} MW left in this period")
        if not any(start in each.bids_kw for each in self.state.resources.values()):
            self.wake(start + PERIOD, self.forget_bids, start)
        resource.bids_kw[start] = bids_kw | {kind: power_kw}
        return resource.bus

    def _bid_for_winner(self, name: str, contract: Commitment, day: date) -> None:
        """A winner must bid, so its bid is made for it. It stands day-ahead and in real time."""
        if contract.auction is None or contract.product not in SPEEDS:
            return
        bus, zone = self.state.resources[contract.meter].bus, self.directory.zone
        if bus is None or not self.directory.rules_on(day).flexibility.joint:
            return
        for start in periods_of(day, zone):
            power_kw = contract.power_kw[hour_of(start, zone, self.rules(contract.start))]
            if power_kw and contract.start <= start < contract.end:
                self.emit(
                    ResponseReserveOffered(
                        group=contract.group,
                        offer=FORWARD + name,
                        bus=bus,
                        start=start,
                        power_kw=power_kw,
                        price_cents=0,
                    )
                )
