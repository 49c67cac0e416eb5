import ast
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal, localcontext
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridtally.market import layout
from gridtally.model.arrays import amounts_cents
from gridtally.model.periods import day_of, locate, period_count, periods_of
from gridtally.model.units import amount_cents, apportion, divide, fixed, scaled
from tests.support import ROOT


@given(st.integers(-(10**20), 10**20), st.integers(-(10**6), 10**6).filter(bool))
def test_division_rounds_to_the_nearest_with_ties_away_from_zero(numerator, denominator):
    with localcontext(prec=60):
        assert divide(numerator, denominator) == (Decimal(numerator) / denominator).quantize(1, ROUND_HALF_UP)


def test_ties_go_away_from_zero():
    assert [divide(n, 2) for n in (5, -5, 1, -1)] == [3, -3, 1, -1]


@given(
    st.lists(st.integers(-(10**16), 10**16) | st.sampled_from([500_000, -500_000])),
    st.integers(-(10**8), 10**8),
)
def test_amounts_in_arrays_are_exact_where_a_plain_product_would_overflow(energies, price):
    found = amounts_cents(np.array(energies, np.int64), price).tolist()
    assert found == [amount_cents(energy, price) for energy in energies]


@given(st.integers(-(10**9), 10**9), st.lists(st.integers(1, 10**6), min_size=1))
def test_apportioned_parts_sum_to_the_whole_and_stay_within_one_of_their_share(total, weights):
    parts = apportion(total, weights)
    assert sum(parts) == total
    assert all(abs(p * sum(weights) - total * w) < sum(weights) for p, w in zip(parts, weights, strict=True))


@given(st.integers(-(10**20), 10**20), st.integers(1, 6))
def test_written_figures_read_back(value, places):
    assert scaled(Decimal(fixed(value, places)), places) == value


@pytest.mark.parametrize("text", ["90.005", "1e999999999", "1e-999999999", "1." + "0" * 50 + "1"])
def test_a_figure_too_fine_or_too_large_is_never_rounded(text):
    assert scaled(Decimal(text), 2) is None


@pytest.mark.parametrize(
    ("zone", "day", "count"),
    [
        ("Europe/Berlin", date(2026, 3, 29), 92),
        ("Europe/Berlin", date(2026, 10, 25), 100),
        ("Asia/Kathmandu", date(2026, 3, 29), 96),
        ("Australia/Lord_Howe", date(2026, 4, 5), 98),
        ("America/Santiago", date(2026, 9, 6), 92),  # Midnight itself is skipped.
        ("America/Havana", date(2026, 11, 1), 100),  # Midnight comes twice.
    ],
)
def test_a_delivery_day_is_a_local_day(zone, day, count):
    zone = ZoneInfo(zone)
    starts = list(periods_of(day, zone))
    assert period_count(day, zone) == count
    assert [locate(start, zone) for start in starts] == [(day, slot) for slot in range(count)]
    assert (
        day_of(starts[0] - timedelta(seconds=1), zone)
        < day
        < day_of(starts[-1] + timedelta(minutes=15), zone)
    )


# Solvers and regressions work in floating point. Their results are rounded once, before money sees them.
MAY_USE_FLOATS = ("grid/", "flexibility/baseline", "balancing/capacity/sizing")


def test_no_service_reads_a_clock_or_uses_a_float():
    folders = {"model", *(service.__module__.split(".")[1] for service in layout().services)}
    package = ROOT / "services" / "gridtally"
    found = []
    for path in (path for folder in folders for path in (package / folder).rglob("*.py")):
        is_exact = not path.relative_to(package).as_posix().startswith(MAY_USE_FLOATS)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_float = isinstance(node, ast.Constant) and isinstance(node.value, float)
            is_float |= isinstance(node, ast.Name) and node.id == "float"
            is_clock = isinstance(node, ast.Call) and getattr(node.func, "attr", "") in (
                "now",
                "today",
                "utcnow",
            )
            if is_clock or (is_float and is_exact):
                found.append(f"{path.name}:{node.lineno}")
    assert found == []
