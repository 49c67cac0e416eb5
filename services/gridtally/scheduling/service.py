"""Accepts or refuses schedules, matches their deals, and books the deals into positions."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime

from gridtally.model.bookings import Bookings
from gridtally.model.errors import Refusal
from gridtally.model.messages import (
    DealMatched,
    EnergyBooked,
    NoticeIssued,
    ScheduleAccepted,
    ScheduleConfirmed,
    SubmitSchedule,
)
from gridtally.model.messages.members import MemberPlansAccepted, MemberRegistered, SubmitMemberPlans
from gridtally.model.periods import PERIOD, day_of, day_start, locate, period_count, periods_of, utc_text
from gridtally.model.service import Service, handler
from gridtally.model.units import WH_PER_KW_PERIOD
from gridtally.scheduling import gates, notices
from gridtally.scheduling.documents import check_document
from gridtally.scheduling.matching import deals_named, match
from gridtally.scheduling.members import added, plans_accepted, read_member_plan, series_by_member
from gridtally.scheduling.plan import (
    Plan,
    as_series,
    differing_slots,
    fingerprint,
    name_of,
    read_plan,
    series_name,
)


@dataclass
class Plans:
    """One day's plans, by the group or the member whose they are."""

    versions: dict[str, int] = field(default_factory=dict)
    plans: dict[str, Plan] = field(default_factory=dict)
    # From the final deadline on, these replace the plans: they still tell an unchanged version.
    fingerprints: dict[str, str] = field(default_factory=dict)

    def require_newer(self, owner: str, version: int) -> None:
        if version <= self.versions.get(owner, -1):
            raise Refusal("stale_version", f"version {version} is not above {self.versions[owner]}", "A51")

    def make_final(self) -> None:
        self.fingerprints = {owner: fingerprint(plan) for owner, plan in self.plans.items()}
        self.plans = {}


@dataclass
class Day(Plans):
    # Matched kW by seller, then buyer.
    deals: dict[str, dict[str, list[int]]] = field(default_factory=dict)
    # By group: its members' plans, and their sum.
    members: dict[str, Plans] = field(default_factory=dict)
    member_sums: dict[str, Plan] = field(default_factory=dict)

    def scheduled(self) -> dict[str, int]:
        """The version of each group that has a schedule. One made of members' plans alone is version 0."""
        return self.versions | {group: 0 for group in self.member_sums if group not in self.versions}


@dataclass
class SchedulingState:
    days: dict[date, Day] = field(default_factory=dict)
    members: dict[str, dict[str, None]] = field(default_factory=dict)


class Scheduling(Service[SchedulingState]):
    name = "scheduling"
    state_type = SchedulingState
    emits = (
        ScheduleAccepted,
        ScheduleConfirmed,
        DealMatched,
        NoticeIssued,
        EnergyBooked,
        MemberPlansAccepted,
    )
    partitioned = True

    def begin_day(self, day: date) -> None:
        if not self.owns_day(day):
            return
        rules = self.directory.rules_on(day)
        first = day_start(day, rules.zone)
        self.state.days.setdefault(day, Day())
        self.wake(gates.day_ahead_deadline(day, rules), self.confirm_day_ahead, first)
        for start in periods_of(day, rules.zone):
            self.wake(gates.gate(start, rules), self.close_gate, start)
        self.wake(gates.final_deadline(day, rules), self.confirm_finally, first)
        self.wake(self.directory.closing_time(day), self.forget_day, first)

    @handler
    def submit(self, command: SubmitSchedule) -> None:
        day, version = command.day, command.schedule_version
        group = self.directory.resolve(command.group, command.area, "A22")
        named = [(name_of(series, self.directory), series) for series in command.series]
        if command.document:
            check_document(command.document, group, day, self.directory.zone)
        held = self.state.days.get(day) or Day()
        held.require_newer(group, version)
        plan = read_plan(named, day, self.directory, command.document)
        is_final = self._check_gates(group, group, day, held, plan)

        self.state.days[day] = held
        held.versions[group] = version
        self._publish(group, day, plan)
        if not is_final:
            old, held.plans[group] = held.plans.get(group, {}), plan
            self._match(day, deals_named(group, old | plan))

    @handler
    def admit_member(self, event: MemberRegistered) -> None:
        self.state.members.setdefault(event.group, {})[event.member] = None

    @handler
    def submit_member_plans(self, command: SubmitMemberPlans) -> None:
        day, version = command.day, command.plan_version
        group = self.directory.resolve(command.group, command.area)
        held = self.state.days.get(day) or Day()
        members, plans, is_final = held.members.get(group) or Plans(), {}, False
        for member, series in series_by_member(command, self.state.members.get(group, ())).items():
            try:
                members.require_newer(member, version)
                plans[member] = read_member_plan(series, day, self.directory)
                is_final = self._check_gates(group, member, day, members, plans[member])
            except Refusal as refusal:
                raise Refusal(refusal.reason, f"{member}: {refusal.detail}", refusal.code) from None

        self.state.days[day], held.members[group] = held, members
        members.versions |= dict.fromkeys(plans, version)
        if is_final:
            return
        summed = held.member_sums.get(group, {})
        for member, plan in plans.items():
            summed = added(added(summed, plan), members.plans.get(member, {}), -1)
        members.plans |= plans
        held.member_sums[group] = summed
        self.outbox += plans_accepted(group, command, plans, period_count(day, self.directory.zone))
        self._publish(group, day, held.plans.get(group, {}))

    def _publish(self, group: str, day: date, own: Plan) -> None:
        """A schedule is the group's own series plus its members' plans."""
        held = self.state.days[day]
        plan, version = added(own, held.member_sums.get(group, {})), held.versions.get(group, 0)
        self.emit(ScheduleAccepted(group=group, day=day, schedule_version=version, series=as_series(plan)))
        self.outbox += notices.balance_check(group, day, self.directory.zone, plan)

    def _check_gates(self, group: str, owner: str, day: date, held: Plans, plan: Plan) -> bool:
        """Refuse what comes too late, and say whether the final deadline has passed."""
        self.directory.require_open(day, "A57")
        rules = self.directory.rules_on(day)
        deadline = gates.final_deadline(day, rules)
        if self.now < deadline:
            gates.check_changes(group, day, held.plans.get(owner, {}), plan, self.now, rules)
            return False
        if day not in self.state.days or fingerprint(plan) != held.fingerprints.get(owner, fingerprint({})):
            raise Refusal("gate_closed", f"schedules for {day} became final at {utc_text(deadline)}", "A57")
        return True

    def _match(self, day: date, deals: list[tuple[str, str]]) -> None:
        held, rules = self.state.days[day], self.directory.rules_on(day)
        nothing = [0] * period_count(day, rules.zone)
        closed = gates.closed_slots(day, self.now, rules)
        corrections: defaultdict[int, Bookings] = defaultdict(Bookings)
        for seller, buyer in dict.fromkeys(deals):
            sold = held.plans.get(seller, {}).get(series_name("sell", buyer), nothing)
            bought = held.plans.get(buyer, {}).get(series_name("buy", seller), nothing)
            before = held.deals.get(seller, {}).get(buyer, nothing)
            after = match(sold, bought, before, closed)
            self.outbox += notices.deal_check(seller, buyer, day, rules.zone, sold, bought)
            if after == before:
                continue
            held.deals.setdefault(seller, {})[buyer] = after
            self.emit(DealMatched(day=day, seller=seller, buyer=buyer, power_kw=after))
            for slot in differing_slots(before[:closed], after[:closed]):
                corrections[slot].transfer(seller, buyer, (after[slot] - before[slot]) * WH_PER_KW_PERIOD)
        for slot in sorted(corrections):
            self.outbox += corrections[slot].events("schedule", day_start(day, rules.zone) + slot * PERIOD)

    def close_gate(self, start: datetime) -> None:
        day, slot = locate(start, self.directory.zone)
        bookings = Bookings()
        for seller, deals in self.state.days[day].deals.items():
            for buyer, power_kw in deals.items():
                bookings.transfer(seller, buyer, power_kw[slot] * WH_PER_KW_PERIOD)
        self.outbox += bookings.events("schedule", start)

    def confirm_day_ahead(self, first: datetime) -> None:
        day = day_of(first, self.directory.zone)
        scheduled = self.state.days[day].scheduled()
        for group in self.directory.groups():
            if group not in scheduled:
                self.emit(NoticeIssued(group=group, day=day, kind="no_schedule"))
        self._confirm(day, first, final=False)

    def confirm_finally(self, first: datetime) -> None:
        day = day_of(first, self.directory.zone)
        self._confirm(day, first, final=True)
        held = self.state.days[day]
        held.deals = {}
        for plans in (held, *held.members.values()):
            plans.make_final()

    def _confirm(self, day: date, first: datetime, final: bool) -> None:
        held = self.state.days[day]
        versions = held.scheduled()
        matched: dict[str, Plan] = {group: {} for group in versions}
        for seller, deals in held.deals.items():
            for buyer, power_kw in deals.items():
                matched[seller][series_name("sell", buyer)] = power_kw
                matched[buyer][series_name("buy", seller)] = power_kw
        for group, version in versions.items():
            series = as_series(matched[group])
            self.emit(
                ScheduleConfirmed(
                    group=group, day=day, schedule_version=version, final=final, start=first, series=series
                )
            )

    def forget_day(self, first: datetime) -> None:
        del self.state.days[day_of(first, self.directory.zone)]
