"""What keeps the report small, however large the market."""

from datetime import UTC, date, datetime
from itertools import accumulate
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridtally.model.messages import GroupRegistered, MeritOrderClosed
from gridtally.model.periods import DAY, PERIOD, periods_of
from gridtally.reporting.dispatch import dispatch
from gridtally.reporting.imbalances import PeriodLines
from gridtally.reporting.report import Report, wording
from gridtally.reporting.report.history import MAX_CELLS, History
from gridtally.reporting.report.merit_order import MAX_STEPS, merit_curve
from gridtally.reporting.report.timeline import Grain, Timeline

BERLIN = ZoneInfo("Europe/Berlin")
NOON = datetime(2026, 6, 15, 10, tzinfo=UTC)


def starts(days):
    return [start for later in range(days) for start in periods_of(date(2026, 1, 1) + later * DAY, BERLIN)]


@pytest.mark.parametrize(
    ("days", "unit", "slots"), [(8, "period", 768), (9, "hour", 216), (365, "day", 365), (1096, "month", 36)]
)
def test_the_longer_the_span_the_longer_a_slot(days, unit, slots):
    timeline = Timeline(starts(days), BERLIN, Grain.PERIOD)
    assert (timeline.unit, len(timeline.axis()["labels"])) == (unit, slots)


def test_history_stays_within_its_budget_and_loses_nothing_as_groups_join():
    history, periods = History(), starts(6)
    for count, start in enumerate(periods):
        history.add(start, np.ones((1, 11_000 if count < 50 else 12_000), np.int64), BERLIN)
        assert sum(values.size for values in history.slots.values()) <= MAX_CELLS
    assert history.grain is Grain.DAY
    assert sum(history.slots.values())[0, [0, -1]].tolist() == [len(periods), len(periods) - 50]


def test_of_12000_groups_the_largest_are_shown_and_the_rest_summed(tmp_path):
    groups, report = [f"G{number}@North" for number in range(12_000)], Report("National")
    log = [GroupRegistered(group=group, kind="mixed", manager=None) for group in groups]
    energy_wh, cents = [1000 * number for number in range(12_000)], list(range(12_000))
    for slot in range(10):
        lines = groups, energy_wh, [0] * 12_000, energy_wh, cents, [True] * 12_000
        log.append(PeriodLines(NOON + slot * PERIOD, 1000, *lines))
    dispatch(log, report.handlers())
    report.write(tmp_path / "report.html")

    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert len(text) < 200_000
    assert ">G11950<" in text
    assert ">G11949<" not in text
    others = text.partition("11,950 other groups")[2].partition("</tr>")[0]
    assert f">{wording.money(10 * sum(range(11_950)))}<" in others


@given(st.integers(1, 600), st.randoms(use_true_random=False))
def test_a_merit_order_keeps_its_length_and_its_marginal_bid_when_thinned(count, random):
    rng = np.random.default_rng(random.getrandbits(32))
    prices, powers = sorted(rng.integers(-300, 300, count).tolist()), rng.integers(1000, 9000, count).tolist()
    names, taken_kw = [f"b{number}" for number in range(count)], random.randint(1, sum(powers))
    order = MeritOrderClosed(
        start=NOON,
        product="aFRR",
        direction="up",
        bids=names,
        groups=names,
        price_cents=prices,
        power_kw=powers,
    )
    curve = merit_curve(order, taken_kw)

    last = next(index for index, reach_kw in enumerate(accumulate(powers)) if reach_kw >= taken_kw)
    assert curve.marginal == (names[last], names[last], prices[last])
    assert (taken_kw, prices[last]) in curve.steps
    assert curve.steps[-1] == (sum(powers), prices[-1])
    assert len(curve.steps) <= MAX_STEPS + 1


@pytest.mark.parametrize(
    ("cents", "text"), [(0, "0.00"), (-5, "−0.05"), (10**19 + 1, "100,000,000,000,000,000.01"), (None, "–")]
)
def test_money_is_written_to_the_cent_at_any_size(cents, text):
    assert wording.money(cents) == text
