"""What a group is told about its schedule."""

from datetime import date
from zoneinfo import ZoneInfo

from gridtally.model.messages import NoticeIssued, NoticeKind, SeriesKind
from gridtally.model.periods import PERIOD, day_start, period_count
from gridtally.scheduling.plan import Plan, differing_slots, total

CODES: dict[NoticeKind, str] = {"mismatch": "A09", "missing_side": "A28", "unbalanced": "A54"}


def difference(
    kind: NoticeKind,
    group: str,
    day: date,
    zone: ZoneInfo,
    own_kw: list[int],
    other_kw: list[int],
    series: SeriesKind | None = None,
    counterparty: str | None = None,
) -> list[NoticeIssued]:
    """A notice of the periods in which two series differ, if there are any."""
    if own_kw == other_kw:
        return []
    first, slots = day_start(day, zone), differing_slots(own_kw, other_kw)
    notice = NoticeIssued(
        group=group,
        day=day,
        kind=kind,
        code=CODES.get(kind),
        series=series,
        counterparty=counterparty,
        starts=[first + slot * PERIOD for slot in slots],
        own_kw=[own_kw[slot] for slot in slots],
        other_kw=[other_kw[slot] for slot in slots],
    )
    return [notice]


def balance_check(group: str, day: date, zone: ZoneInfo, plan: Plan) -> list[NoticeIssued]:
    count = period_count(day, zone)
    inflow, outflow = total(plan, ("production", "buy"), count), total(plan, ("consumption", "sell"), count)
    return difference("unbalanced", group, day, zone, inflow, outflow)


def deal_check(
    seller: str, buyer: str, day: date, zone: ZoneInfo, sold_kw: list[int], bought_kw: list[int]
) -> list[NoticeIssued]:
    kind: NoticeKind = "mismatch" if any(sold_kw) and any(bought_kw) else "missing_side"
    return [
        *difference(kind, seller, day, zone, sold_kw, bought_kw, "sell", buyer),
        *difference(kind, buyer, day, zone, bought_kw, sold_kw, "buy", seller),
    ]
