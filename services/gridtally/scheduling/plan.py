"""A schedule as it is held: one list of kW for each series that is not all zero."""

import hashlib
import json
from collections.abc import Iterator
from datetime import date, datetime
from itertools import zip_longest
from typing import cast

from gridtally.model.directory import Directory, require_period_start
from gridtally.model.errors import Refusal
from gridtally.model.groups import EXCHANGE
from gridtally.model.messages import HeldSeries, Series, SeriesKind
from gridtally.model.messages.scheduling import SenderDocument
from gridtally.model.periods import PERIOD, day_start, period_count, utc_text
from gridtally.model.units import to_kw

# By series name: "production", "consumption", "buy CITY@50Hertz", "sell EXCHANGE".
Plan = dict[str, list[int]]


def series_name(kind: SeriesKind, counterparty: str | None) -> str:
    return kind if counterparty is None else f"{kind} {counterparty}"


def split_name(name: str) -> tuple[SeriesKind, str | None]:
    kind, _, counterparty = name.partition(" ")
    return cast(SeriesKind, kind), counterparty or None


def name_of(series: Series, directory: Directory) -> str:
    """The name that a submitted series is held under, once its counterparty is known to exist."""
    is_deal = series.kind in ("buy", "sell")
    if series.counterparty is None and is_deal:
        raise Refusal("unknown_group", f"a {series.kind} series needs a counterparty", "A22")
    counterparty = series.counterparty
    if counterparty is not None and counterparty != EXCHANGE:
        counterparty = directory.resolve(counterparty, series.counterparty_area, "A22")
    return series_name(series.kind, counterparty if is_deal else None)


def read_plan(
    named: list[tuple[str, Series]], day: date, directory: Directory, document: SenderDocument | None = None
) -> Plan:
    """Check a schedule's values, and lay them out over the day.

    A document may split one deal by business type or agreement. Those parts add up.
    """
    first, count = day_start(day, directory.zone), period_count(day, directory.zone)
    runs = [(name, series.start or first, _power_kw(name, series, first)) for name, series in named]
    parts = [(label.business_type, label.agreement) for label in document.labels] if document else []
    given: dict[str, dict[object, dict[int, int]]] = {}
    for (name, start, values), part in zip_longest(runs, parts):
        require_period_start(start, "A41")
        offset = (start - first) // PERIOD
        if offset < 0 or offset + len(values) > count:
            raise Refusal("bad_period", f"{name} reaches outside the {count} periods of {day}", "A49")
        held = given.setdefault(name, {}).setdefault(part, {})
        run = dict(enumerate(values, offset))
        if doubled := held.keys() & run.keys():
            when = utc_text(first + min(doubled) * PERIOD)
            raise Refusal("bad_quantity", f"{name} is given twice for {when}", "A42")
        held |= run
    plan: Plan = {}
    for name in sorted(given):
        rows = [[held.get(slot, 0) for slot in range(count)] for held in given[name].values()]
        if any(map(any, rows)):
            plan[name] = rows[0] if len(rows) == 1 else list(map(sum, zip(*rows, strict=True)))
    return plan


def _power_kw(name: str, series: Series, first: datetime) -> list[int]:
    values = []
    for position, mw in enumerate(series.mw):
        power_kw = to_kw(mw)
        if power_kw is None or power_kw < 0:
            where = f"{name} at {utc_text((series.start or first) + position * PERIOD)}"
            if mw < 0:
                raise Refusal("bad_quantity", f"{where} is negative: {mw} MW", "A46")
            raise Refusal("bad_quantity", f"{where} is finer than 1 kW, or too large: {mw} MW", "A42")
        values.append(power_kw)
    return values


def changes(old: Plan, new: Plan, count: int) -> Iterator[tuple[str, int]]:
    """Each series that differs, with the first slot in which it does."""
    nothing = [0] * count
    for name in sorted(old | new):
        before, after = old.get(name, nothing), new.get(name, nothing)
        if before != after:
            yield name, differing_slots(before, after)[0]


def differing_slots(one: list[int], other: list[int]) -> list[int]:
    return [slot for slot, (a, b) in enumerate(zip(one, other, strict=True)) if a != b]


def total(plan: Plan, kinds: tuple[SeriesKind, ...], count: int) -> list[int]:
    chosen = [values for name, values in plan.items() if split_name(name)[0] in kinds]
    return [sum(column) for column in zip([0] * count, *chosen, strict=True)]


def fingerprint(plan: Plan) -> str:
    """Enough of a plan to tell later whether another is the same."""
    return hashlib.blake2b(json.dumps(plan, sort_keys=True).encode(), digest_size=12).hexdigest()


def as_series(plan: Plan) -> list[HeldSeries]:
    named = ((split_name(name), values) for name, values in plan.items())
    return [HeldSeries(kind=kind, counterparty=other, power_kw=values) for (kind, other), values in named]
