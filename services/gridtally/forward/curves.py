"""Delivery curves: how a contract's energy falls on the periods of its month."""

from bisect import bisect_right
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from zoneinfo import ZoneInfo

from gridtally.model.errors import Refusal
from gridtally.model.periods import PERIOD, day_start, month_of
from gridtally.model.rulebook import Rulebook
from gridtally.model.rules.base import minutes
from gridtally.model.units import apportion, scaled

DAILY_LENGTHS = (1, 24, 96)
WEIGHT_PLACES = 6
MAX_WEIGHT = 10**9


@lru_cache(maxsize=32)
def month_periods(first: date, zone: ZoneInfo) -> tuple[datetime, ...]:
    start, end = day_start(first, zone), day_start(month_of(first, 1), zone)
    return tuple(start + slot * PERIOD for slot in range((end - start) // PERIOD))


def closed_periods(first: date, rules: Rulebook, now: datetime) -> int:
    """How many of the month's periods are past the gate for schedules."""
    return bisect_right(month_periods(first, rules.zone), now + minutes(rules.scheduling.gate_minutes))


def checked_weights(curve: list[Decimal], first: date, rules: Rulebook) -> list[int]:
    if rules.deviation.runs_alone:
        raise Refusal("bad_terms", "this market has no quarter-hourly settlement, and so takes no curve")
    periods = len(month_periods(first, rules.zone))
    if len(curve) not in (*DAILY_LENGTHS, periods):
        raise Refusal("bad_terms", f"a curve has 1, 24, 96 or {periods} weights, not {len(curve)}")
    weights = []
    for given in curve:
        weight = scaled(given, WEIGHT_PLACES)
        if weight is None or not 0 <= given <= MAX_WEIGHT:
            raise Refusal("bad_quantity", f"the weight {given} is negative, too large or finer than 0.000001")
        weights.append(weight)
    if not any(weights):
        raise Refusal("bad_quantity", "every weight of the curve is zero")
    return weights


def open_weights(weights: list[int], first: date, rules: Rulebook, now: datetime) -> list[int]:
    """A weight for each period of the month that is still open."""
    closed, zone = closed_periods(first, rules, now), rules.zone
    if len(weights) in DAILY_LENGTHS:
        clocks = (start.astimezone(zone) for start in month_periods(first, zone)[closed:])
        remaining = [weights[(clock.hour * 60 + clock.minute) * len(weights) // 1440] for clock in clocks]
    else:
        remaining = weights[closed:]
    if not any(remaining):
        raise Refusal("gate_closed", "every period in which the curve delivers is past its gate")
    return remaining


def over_open_periods(energy_wh: int, weights: list[int], periods: int) -> list[int]:
    """The month's periods, with the energy spread over the last of them by weight."""
    return [0] * (periods - len(weights)) + apportion(energy_wh, weights)
