"""Members' plans, and how they add to their group's schedule."""

from collections.abc import Container, Iterator
from datetime import date

from gridtally.model.directory import Directory
from gridtally.model.errors import Refusal
from gridtally.model.messages import BATCH_ROWS, Series
from gridtally.model.messages.members import MemberPlansAccepted, SubmitMemberPlans
from gridtally.scheduling.plan import Plan, read_plan


def series_by_member(command: SubmitMemberPlans, members: Container[str]) -> dict[str, list[Series]]:
    named: dict[str, list[Series]] = {}
    for each in command.series:
        if each.member not in members:
            raise Refusal("unknown_member", f"{each.member} is no member of {command.group}")
        named.setdefault(each.member, []).append(Series(kind=each.kind, start=each.start, mw=each.mw))
    return named


def read_member_plan(series: list[Series], day: date, directory: Directory) -> Plan:
    return read_plan([(each.kind, each) for each in series], day, directory)


def added(plan: Plan, other: Plan, sign: int = 1) -> Plan:
    """The sum of two plans, series by series, or with a sign of -1 their difference."""
    if not other:
        return plan
    summed = dict(plan)
    for name, values in other.items():
        held = plan.get(name) or [0] * len(values)
        summed[name] = [own + sign * power_kw for own, power_kw in zip(held, values, strict=True)]
    return {name: summed[name] for name in sorted(summed) if any(summed[name])}


def net_kw(plan: Plan, count: int) -> list[int]:
    production, consumption = (plan.get(name, [0] * count) for name in ("production", "consumption"))
    return [made - used for made, used in zip(production, consumption, strict=True)]


def plans_accepted(
    group: str, command: SubmitMemberPlans, plans: dict[str, Plan], count: int
) -> Iterator[MemberPlansAccepted]:
    """In batches, because a series of one value in the command becomes a whole day here."""
    names = list(plans)
    for first in range(0, len(names), BATCH_ROWS):
        members = names[first : first + BATCH_ROWS]
        yield MemberPlansAccepted(
            group=group,
            day=command.day,
            plan_version=command.plan_version,
            members=members,
            net_kw=[net_kw(plans[member], count) for member in members],
        )
