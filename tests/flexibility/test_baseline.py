"""Baselines against loads whose truth is known."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from gridtally.flexibility.baseline import baseline
from gridtally.flexibility.calendar import is_working
from gridtally.flexibility.history import Curve, MeterHistory, start_of
from gridtally.model.periods import period_number
from gridtally.model.rules.flexibility import FlexibilityRules

ZONE, RULES = ZoneInfo("Europe/Berlin"), FlexibilityRules()
FIRST = period_number(datetime(2025, 1, 1, tzinfo=ZONE))
PERIODS = range(FIRST, FIRST + 730 * 96)
LOCAL = [start_of(period).astimezone(ZONE) for period in PERIODS]
HOUR = np.array([each.hour + each.minute / 60 for each in LOCAL])
WEEKDAY = np.array([each.weekday() for each in LOCAL])
IS_OFF = np.array([not is_working(each.date(), RULES) for each in LOCAL])
LIKE_DAYS = FlexibilityRules(regression_days=731)


class Site:
    """Two years of load that depends on weekday, hour, heat and cold."""

    def __init__(self, seed, shape="added", noise=0.02, keeps_holidays=True, report_every=4, first=0):
        chance, days = np.random.default_rng(seed), np.arange(len(PERIODS)) / 96
        spells = np.interp(days, np.arange(0, 732, 2), chance.normal(0, 4, 366))
        celsius = 11 - 10 * np.cos(2 * np.pi * (days - 20) / 365) - 4 * np.cos(2 * np.pi * (HOUR - 3) / 24)
        celsius = np.repeat((celsius + spells)[::report_every], report_every).round(1)
        weekday = np.where(IS_OFF & (WEEKDAY < 5) & keeps_holidays, 6, WEEKDAY)
        work = np.array([4, 4.4, 4.4, 4.2, 3.4, 1, 0])[weekday] * np.sin(np.pi * (HOUR - 5) / 17).clip(0)
        cold, heat = (15 - celsius).clip(0), (celsius - 21).clip(0)
        mw = {
            "added": 5 + work + 0.15 * cold + 0.3 * heat,
            "multiplied": (5 + work) * (1 + 0.02 * cold + 0.035 * heat),
            "curved": 5 + work + 0.008 * (celsius - 17) ** 2,
        }[shape]
        self.true_wh = mw * 250_000
        self.read_wh = (self.true_wh * chance.normal(1, noise, len(PERIODS))).round().astype(int)
        self.meter, self.weather = MeterHistory(), Curve()
        for period, energy_wh in zip(PERIODS[first:], self.read_wh[first:].tolist(), strict=True):
            self.meter.withdrawal.put(period, energy_wh)
        for period, each in zip(PERIODS[::report_every], celsius[::report_every].tolist(), strict=True):
            self.weather.put(period, round(100 * each))

    def baseline(self, at, rules=RULES):
        periods = range(period_number(at), period_number(at) + 4)
        return baseline(self.meter, self.weather, at, periods, ZONE, rules)

    def error(self, at, rules=RULES):
        true_wh = self.true_wh[period_number(at) - FIRST :][:4]
        return abs(sum(self.baseline(at, rules).energy_wh) / true_wh.sum() - 1)


def at(day, hour=14):
    return datetime(2026, 1, 1, hour, tzinfo=ZONE) + timedelta(days=day)


@pytest.mark.parametrize(
    ("shape", "keeps_holidays", "report_every"),
    [("added", True, 4), ("added", False, 1), ("multiplied", False, 4), ("curved", True, 1)],
)
def test_a_year_gives_a_baseline_within_3_percent_that_beats_the_last_ten_like_days(
    shape, keeps_holidays, report_every
):
    site = Site(1, shape, keeps_holidays=keeps_holidays, report_every=report_every)
    # Every season and weekday, and Good Friday, Ascension and Christmas.
    calls = [at(day, 7 + day % 14) for day in (*range(3, 360, 30), 92, 133, 358)]
    errors, like_errors = ([site.error(each, rules) for each in calls] for rules in (RULES, LIKE_DAYS))
    assert {site.baseline(calls[0], rules).method for rules in (RULES, LIKE_DAYS)} == {
        "regression",
        "like_days",
    }
    assert max(errors) < 0.03
    assert np.mean(errors) < np.mean(like_errors) / 5


def test_seven_months_are_enough_for_the_first_summer():
    site = Site(2, first=334 * 96)
    assert max(site.error(at(day)) for day in range(185, 225, 4)) < 0.03


@pytest.mark.parametrize("noise", [0.01, 0.05])
def test_the_error_on_held_out_days_shows_the_noise(noise):
    # The mean size of a normal error is 0.8 deviations.
    assert 0.7 * noise < Site(3, noise=noise).baseline(at(200)).error_ppm / 1e6 < noise


def test_earlier_calls_are_left_out_of_the_fit():
    site = Site(4)
    called = [period_number(at(day)) + slot for day in range(100, 199) if day % 3 for slot in range(4)]
    for period in called:
        site.meter.withdrawal.put(period, site.read_wh[period - FIRST] // 2)
    assert site.error(at(200)) > 0.03
    for period in called:
        site.meter.called.put(period, 0)
    assert site.error(at(200)) < 0.01


def test_a_few_outages_in_the_history_do_not_pull_the_baseline_down():
    site = Site(5)
    for day in (150, 186, 193, 196, 199):
        for slot in range(4):
            site.meter.withdrawal.put(period_number(at(day)) + slot, 0)
    assert site.error(at(200)) < 0.02


def test_less_history_or_no_weather_gives_a_simpler_method_that_is_named():
    site = Site(6, first=(365 + 170) * 96)
    methods = [site.baseline(at(day)) for day in (169, 170, 180, 200)]
    assert [each and each.method for each in methods] == [None, "load_before", "like_days", "regression"]
    site.weather = Curve()
    assert site.baseline(at(200)).method == "calendar_regression"


@pytest.mark.parametrize(("day", "hour"), [(87, 1), (88, 2), (297, 2), (298, 2)])
def test_the_hours_around_a_change_of_clocks_have_a_baseline(day, hour):
    assert Site(7).error(at(day, hour)) < 0.03


def test_public_holidays_follow_the_settings():
    def working(day, **rules):
        return is_working(datetime.fromisoformat(day).date(), FlexibilityRules(**rules))

    # These dates also notice a release of the library that would change a replay.
    assert [working("2026-01-06", holiday_country=name) for name in ("DE", "DE-BY")] == [True, False]
    assert [working("2026-05-14", holiday_country=name) for name in ("DE", "")] == [False, True]
    assert not working("2026-05-14", holiday_country="", holidays=["2026-05-14"])
    assert not working("2025-10-01", holiday_country="CN")
    assert working("2025-10-11", holiday_country="CN")
    with pytest.raises(ValueError, match="no country or region"):
        FlexibilityRules(holiday_country="DE-XX")
