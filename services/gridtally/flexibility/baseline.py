"""What a meter would have drawn without a call, by the best method that its history allows."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from gridtally.flexibility.baseline_regression import Observations, predicted_wh
from gridtally.flexibility.calendar import is_working
from gridtally.flexibility.history import MISSING, PERIODS_A_DAY, Curve, MeterHistory, start_of
from gridtally.model.arrays import Integers
from gridtally.model.messages.response import BaselineMethod
from gridtally.model.periods import DAY, day_of, day_start, period_count, period_number, periods_of
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.units import divide

# Prime to seven, so that every weekday has its turn.
HELD_OUT_EVERY = 5
LOAD_BEFORE_PERIODS = 4
# A load of next to nothing can be missed by any multiple of itself.
MAX_ERROR_PPM = 10**9


@dataclass
class Baseline:
    method: BaselineMethod
    energy_wh: list[int]
    error_ppm: int | None


def past_of(called_at: datetime, zone: ZoneInfo, rules: FlexibilityRules) -> range:
    """The periods that a baseline learns from. They end with the day before the call."""
    today = day_of(called_at, zone)
    return range(
        period_number(day_start(today - rules.history_days * DAY, zone)),
        period_number(day_start(today, zone)),
    )


def baseline(
    meter: MeterHistory,
    weather: Curve,
    called_at: datetime,
    periods: range,
    zone: ZoneInfo,
    rules: FlexibilityRules,
) -> Baseline | None:
    past = past_of(called_at, zone, rules)
    every = _observe(meter, weather, range(past.start, periods.stop), zone, rules)
    wanted, known = every.where(slice(periods.start - past.start, None)), every.where(slice(len(past)))
    known = known.where((known.load_wh != MISSING) & np.isin(known.quarter // 4, wanted.quarter // 4))
    with_weather = known.where(known.centidegrees != MISSING)
    if (wanted.centidegrees != MISSING).all() and _is_enough(with_weather, wanted, rules):
        return _regression("regression", with_weather, wanted)
    if _is_enough(known, wanted, rules):
        return _regression("calendar_regression", known.without_weather(), wanted.without_weather())
    return like_days(known, wanted, rules.like_days) or _load_before(meter, called_at, periods)


def like_days(known: Observations, wanted: Observations, days: int) -> Baseline | None:
    """The mean of the last days of the same type, at the same time. Each of them is held out in turn."""
    energy_wh, errors_wh, loads_wh = [], [], []
    for quarter, working in zip(wanted.quarter, wanted.working, strict=True):
        like = known.load_wh[(known.quarter == quarter) & (known.working == working)][-days:].tolist()
        if not like:
            return None
        energy_wh.append(divide(sum(like), len(like)))
        if len(like) > 1:
            errors_wh += [divide(sum(like) - each, len(like) - 1) - each for each in like]
            loads_wh += like
    return Baseline("like_days", energy_wh, _error_ppm(errors_wh, loads_wh))


def _load_before(meter: MeterHistory, called_at: datetime, periods: range) -> Baseline | None:
    end = period_number(called_at)
    before = meter.undisturbed_wh(range(end - PERIODS_A_DAY, end))
    last = before[before != MISSING][-LOAD_BEFORE_PERIODS:].tolist()
    return Baseline("load_before", [divide(sum(last), len(last))] * len(periods), None) if last else None


def _regression(method: BaselineMethod, known: Observations, wanted: Observations) -> Baseline:
    is_held_out = np.unique(known.day, return_inverse=True)[1] % HELD_OUT_EVERY == HELD_OUT_EVERY - 1
    fitted, held_out = known.where(~is_held_out), known.where(is_held_out)
    held_out = held_out.where(np.isin(held_out.quarter // 4, fitted.quarter // 4))
    errors_wh = predicted_wh(fitted, held_out) - held_out.load_wh
    error_ppm = _error_ppm(errors_wh.tolist(), held_out.load_wh.tolist())
    return Baseline(method, predicted_wh(known, wanted).tolist(), error_ppm)


def _error_ppm(errors_wh: list[int], loads_wh: list[int]) -> int | None:
    total_wh = sum(map(abs, loads_wh))
    return min(MAX_ERROR_PPM, divide(10**6 * sum(map(abs, errors_wh)), total_wh)) if total_wh else None


def _is_enough(known: Observations, wanted: Observations, rules: FlexibilityRules) -> bool:
    days = np.bincount(known.quarter, minlength=PERIODS_A_DAY)
    has_the_type = np.isin(wanted.working, known.working).all()
    return bool(has_the_type and (days[wanted.quarter] >= rules.regression_days).all())


def _observe(
    meter: MeterHistory, weather: Curve, periods: range, zone: ZoneInfo, rules: FlexibilityRules
) -> Observations:
    """`periods` begin at a local midnight."""
    first, last = (day_of(start_of(period), zone) for period in (periods[0], periods[-1]))
    days = [first + offset * DAY for offset in range((last - first).days + 1)]
    quarters = [_quarters(day, zone) for day in days]
    lengths = list(map(len, quarters))
    return Observations(
        day=np.repeat([day.toordinal() for day in days], lengths)[: len(periods)],
        working=np.repeat([int(is_working(day, rules)) for day in days], lengths)[: len(periods)],
        quarter=np.concatenate(quarters)[: len(periods)],
        centidegrees=_held(weather.span(periods)),
        load_wh=meter.undisturbed_wh(periods),
    )


@lru_cache(maxsize=1024)
def _quarters(day: date, zone: ZoneInfo) -> Integers:
    """Each period's time on the local clock, in quarter-hours."""
    if period_count(day, zone) == PERIODS_A_DAY:
        return np.arange(PERIODS_A_DAY)
    clocks = (start.astimezone(zone) for start in periods_of(day, zone))
    return np.array([clock.hour * 4 + clock.minute // 15 for clock in clocks], np.int64)


def _held(reports: Integers) -> Integers:
    """Each temperature holds until the next, for no longer than twice their usual distance."""
    places = np.flatnonzero(reports != MISSING)
    if len(places) < 2:
        return reports
    usual = np.sort(np.diff(places))[(len(places) - 1) // 2]
    periods = np.arange(len(reports))
    latest = places[(np.searchsorted(places, periods, "right") - 1).clip(0)]
    return np.where((latest <= periods) & (periods - latest < 2 * max(4, usual)), reports[latest], MISSING)
