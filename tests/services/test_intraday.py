from datetime import UTC, datetime

import pytest

from gridtally.model import messages as m
from tests.sandbox import NOON, QUARTER, Sandbox, local


@pytest.mark.parametrize(("minutes", "opens"), [(60, "15:00"), (30, "15:30"), (15, "16:00")])
def test_a_contract_trades_from_its_opening_until_five_minutes_before_it_starts(minutes, opens):
    market = Sandbox().at("06-14 14:59:59")
    assert market.order("A", "buy", 1, 1, minutes=minutes) == "gate_closed"
    assert market.at(f"06-14 {opens}").order("A", "buy", 1, 1, "resting", minutes=minutes) is None
    assert market.at("11:55").order("B", "sell", 1, 1, minutes=minutes) == "gate_closed"
    assert [(each.order, each.why) for each in market.events(m.OrderRemoved)] == [("resting", "expired")]


@pytest.mark.parametrize(
    ("group", "minutes", "price", "mw", "reason"),
    [
        ("NOBODY", 45, "1.001", "0", "unknown_group"),
        ("A", 45, "1.001", "0", "bad_contract"),
        ("A", 15, "1.001", "0", "bad_price"),
        ("A", 15, "-9999.01", "0", "bad_price"),
        ("A", 15, "-9999", "0.15", "bad_quantity"),
        ("A", 15, "9999", "0.1", "gate_closed"),
    ],
)
def test_the_first_named_reason_counts(group, minutes, price, mw, reason):
    assert Sandbox().order(group, "buy", price, mw, minutes=minutes) == reason


def test_hour_contracts_start_on_the_local_hour():
    market = Sandbox(market={"time_zone": "Asia/Kolkata"}).at("06-14 20:00")
    assert (
        market.order("A", "buy", 1, 1, minutes=60, start=datetime(2026, 6, 15, 6, tzinfo=UTC))
        == "bad_contract"
    )
    assert market.order("A", "buy", 1, 1, minutes=60, start=datetime(2026, 6, 15, 6, 30, tzinfo=UTC)) is None


def test_an_order_id_is_used_up_for_other_days_too_but_not_by_a_refusal_or_another_group():
    market = Sandbox(days=2, partitions=2).at("06-14 17:00")
    assert market.order("A", "buy", 1, 0, "x") == "bad_quantity"
    assert market.order("A", "buy", 1, 1, "x") is None
    assert market.order("B", "buy", 1, 1, "x") is None
    assert market.at("17:00").order("A", "buy", 1, 1, "x", start=local("06-16 12:00")) == "duplicate_id"


def test_the_index_takes_the_last_quarter_trades_then_the_hours_and_no_self_trade():
    market = Sandbox().at("09:00")
    market.trade("A", "B", 999, 100, minutes=60)
    market.trade("A", "B", 40, 400, minutes=60)
    market.trade("A", "B", 777, 900, minutes=30)
    market.trade("A", "B", 100, 200, start=NOON + QUARTER)
    market.trade("A", "A", 555, 900, start=NOON + QUARTER)
    market.at("13:15")
    # (200 × 100 + 400 × 40) / 600: the trade that passes 500 MW counts whole.
    assert market.price(NOON + QUARTER).index_cents == 6000
    assert market.price(NOON + 4 * QUARTER).index_cents is None


@pytest.mark.parametrize(("preset", "index"), [("cost-based", 5000), ("germany-2022", None)])
def test_a_thin_index_is_undefined_only_under_the_german_rules(preset, index):
    market = Sandbox(preset=preset).at("09:00")
    market.trade("A", "B", 50, "499.9")
    assert market.at("12:15").price().index_cents == index


def test_a_contract_publishes_depth_and_at_its_close_a_candle_with_mean_prices():
    market = Sandbox()
    for clock, price in (("08:59:59", 10), ("09:00", 20), ("11:00", 60), ("11:30", 30)):
        market.at(clock).trade("A", "B", price, 1)
    for price in (5, 6, 5):
        market.order("A", "buy", price, 2)
    assert market.at("11:31").events(m.DepthPublished)[-1].buys == [(600, 2000), (500, 4000)]
    (closed,) = market.at("12:00").events(m.ContractClosed)
    assert (closed.open_cents, closed.high_cents, closed.low_cents, closed.close_cents) == (
        1000,
        6000,
        1000,
        3000,
    )
    assert (closed.id_full_cents, closed.id3_cents, closed.id1_cents) == (3000, 4000, 6000)


def test_a_trade_moves_energy_in_each_period_and_its_money_is_rounded_once():
    market = Sandbox().at("09:00")
    market.trade("A", "B", "0.10", "0.1", minutes=60)
    market.at("07-10 00:00")
    assert [market.line("A", "position_wh", NOON + n * QUARTER) for n in range(5)] == [25_000] * 4 + [0]
    assert market.invoices("intraday") == [(1, "A", 1), (1, "B", -1)]


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"minutes": 120}, "bad_contract"),
        ({"minutes": 60, "restriction": "AON"}, "bad_contract"),
        ({"minutes": 90, "restriction": "AON"}, "bad_contract"),
        ({"minutes": 13 * 60, "restriction": "AON"}, "bad_contract"),
        ({"minutes": 60 * 10**30, "restriction": "AON"}, "bad_contract"),
        ({"minutes": 120, "restriction": "AON", "peak_mw": 1}, "bad_terms"),
        ({"restriction": "IOC", "hibernate": True}, "bad_terms"),
        ({"peak_delta": 1}, "bad_terms"),
        ({"peak_mw": "0.1"}, "bad_quantity"),
        ({"valid_until": local("09:00")}, "gate_closed"),
    ],
)
def test_terms_that_do_not_go_together_are_refused(terms, reason):
    assert Sandbox().at("09:00").order("A", "buy", 1, 200, **terms) == reason
