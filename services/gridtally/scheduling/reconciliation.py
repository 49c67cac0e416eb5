"""Compares the `EXCHANGE` series of schedules with the exchange's own record of trades and awards.

Trading goes on after a schedule's gate, so a difference is natural until the day is over. Groups are told
then, when the final schedule lets them mend it, and again with each version that still differs.
"""

from dataclasses import dataclass, field
from datetime import date, datetime

from gridtally.model.groups import EXCHANGE
from gridtally.model.messages import EnergyBooked, NoticeIssued, ScheduleAccepted
from gridtally.model.periods import DAY, day_of, day_start, locate, period_count
from gridtally.model.service import Service, handler
from gridtally.model.units import WH_PER_KW_PERIOD
from gridtally.scheduling.gates import final_deadline
from gridtally.scheduling.notices import difference


@dataclass
class ExchangeDay:
    """Net kW sold on the exchange, by group. An empty list stands for all zero."""

    declared: dict[str, list[int]] = field(default_factory=dict)
    recorded: dict[str, list[int]] = field(default_factory=dict)


@dataclass
class ReconciliationState:
    days: dict[date, ExchangeDay] = field(default_factory=dict)


class Reconciliation(Service[ReconciliationState]):
    name = "reconciliation"
    state_type = ReconciliationState
    reads = ("auction.results", "intraday.results", "scheduling.events")
    emits = (NoticeIssued,)

    def begin_day(self, day: date) -> None:
        rules = self.directory.rules_on(day)
        first = day_start(day, rules.zone)
        self.state.days.setdefault(day, ExchangeDay())
        # The last period's trading may close as late as its start, but never later.
        self.wake(day_start(day + DAY, rules.zone), self.end_day, first)
        self.wake(final_deadline(day, rules), self.forget_day, first)

    @handler
    def declare(self, event: ScheduleAccepted) -> None:
        if self.now >= final_deadline(event.day, self.directory.rules_on(event.day)):
            return
        net_kw: list[int] = []
        for series in event.series:
            if series.counterparty == EXCHANGE:
                sign = 1 if series.kind == "sell" else -1
                pairs = zip(net_kw or self._nothing(event.day), series.power_kw, strict=True)
                net_kw = [held + sign * power_kw for held, power_kw in pairs]
        self.state.days.setdefault(event.day, ExchangeDay()).declared[event.group] = net_kw
        if self.now >= day_start(event.day + DAY, self.directory.zone):
            self._compare(event.group, event.day)

    @handler
    def record(self, event: EnergyBooked) -> None:
        day, slot = locate(event.start, self.directory.zone)
        recorded = self.state.days.setdefault(day, ExchangeDay()).recorded
        for group, energy_wh in zip(event.groups, event.energy_wh, strict=True):
            if group not in recorded:
                recorded[group] = self._nothing(day)
            recorded[group][slot] += energy_wh // WH_PER_KW_PERIOD

    def end_day(self, first: datetime) -> None:
        day = day_of(first, self.directory.zone)
        for group in self.state.days[day].declared:
            self._compare(group, day)

    def forget_day(self, first: datetime) -> None:
        del self.state.days[day_of(first, self.directory.zone)]

    def _compare(self, group: str, day: date) -> None:
        held, nothing = self.state.days[day], self._nothing(day)
        declared, recorded = held.declared[group] or nothing, held.recorded.get(group, nothing)
        zone = self.directory.zone
        self.outbox += difference(
            "exchange_difference", group, day, zone, declared, recorded, "sell", EXCHANGE
        )

    def _nothing(self, day: date) -> list[int]:
        return [0] * period_count(day, self.directory.zone)
