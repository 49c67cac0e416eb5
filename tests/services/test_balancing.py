from datetime import UTC, datetime

import pytest

from gridtally.balancing.imbalance_price import imbalance_price
from gridtally.model import messages as m
from gridtally.model.rulebook import Rulebook
from tests.sandbox import NOON, Sandbox


def offered(**rules):
    market = Sandbox(**rules).at("11:00")
    market.bid("up", 100, 4, "cheap")
    market.bid("up", 200, 6, "dear")
    market.bid("down", 20, 10, "down")
    market.bid("up", 300, 50, "manual", "mFRR")
    return market


def activations(market):
    (event,) = market.at("12:15").events(m.BidsActivated, start=NOON)
    return {each.bid: (each.energy_wh, each.amount_cents) for each in event.activations}


def curves(market):
    return market.at("12:15").events(m.ReservesDelivered, start=NOON)[0]


@pytest.mark.parametrize(("payment", "cheap_cents"), [("marginal", 20_000), ("pay-as-bid", 10_000)])
def test_bids_get_the_last_price_taken_or_their_own(payment, cheap_cents):
    market = offered(balancing={"payment": payment})
    market.at("12:00").measure(6)
    assert activations(market) == {"cheap": (1_000_000, cheap_cents), "dear": (500_000, 10_000)}


def test_mfrr_counts_a_measurement_of_its_very_instant_and_afrr_may_oppose_it():
    market = offered()
    market.at("11:52:30").measure("10.001")  # 2.001 MW above 80% of 10, so 3 MW.
    market.at("12:00").measure(1)
    assert activations(market) == {"manual": (750_000, 22_500), "down": (-500_000, -1000)}


def test_a_request_by_hand_replaces_the_decision_if_it_comes_before_it():
    market = offered()
    market.at("11:50").measure(40)
    assert market.send(m.RequestMfrr, start=NOON, mw=2) is None
    assert market.at("11:52:30").send(m.RequestMfrr, start=NOON, mw=9) == "gate_closed"
    assert curves(market).mfrr_kw == 2000
    assert curves(market).unserved_kw[0] == 28_000


def test_a_measurement_lapses_after_fifteen_minutes_with_an_alarm():
    market = offered()
    market.at("11:50").measure(3)
    market.measure(-1, "South")
    market.at("12:05").measure(-1, "South")
    assert curves(market).need_kw == [2000] * 75 + [-1000] * 150
    assert [each.area for each in market.events(m.MeasurementLapsed)] == ["North"]


def test_bids_can_be_replaced_and_withdrawn_until_the_gate():
    market = offered()
    assert market.bid("up", 1, 1, "cheap") == "duplicate_id"
    assert market.send(m.ReplaceBid, group="C", bid="cheap", price=200, mw=5) is None
    assert market.send(m.WithdrawBid, group="A", bid="down") == "unknown_bid"
    assert market.send(m.WithdrawBid, group="C", bid="down") is None
    assert market.at("11:35").send(m.WithdrawBid, group="C", bid="dear") == "gate_closed"
    lists = market.events(m.MeritOrderClosed, product="aFRR")
    assert [(each.bids, each.power_kw) for each in lists] == [(["dear", "cheap"], [6000, 5000])]


def test_fcr_covers_the_ramp_of_afrr_and_its_holders_share_it_unpaid():
    market = offered()
    market.send(m.HoldFcr, group="A", start=NOON, mw=10)
    market.send(m.HoldFcr, group="B", start=NOON, mw=5)
    market.at("12:00").measure(10)
    delivered = curves(market)
    assert delivered.afrr_delivered_kw[73] < 10_000 == delivered.afrr_delivered_kw[74]
    assert delivered.fcr_delivered_kw[:3] == [2000, 4000, 6000]
    together = map(sum, zip(delivered.afrr_delivered_kw, delivered.fcr_delivered_kw, strict=True))
    assert list(together)[8:] == [10_000] * 217
    assert [each.delivered_kw[2] for each in market.events(m.FcrShared)] == [4000, 2000]
    assert (market.line("A", "position_wh"), market.line("C", "position_wh")) == (0, 2_500_000)


@pytest.mark.parametrize(
    ("rule", "basis", "index", "steps", "set_by"),
    [
        ("cost-based", {"balance_kw": 0, "energy_wh": 5, "cost_cents": 5}, 4000, {"index": 4000}, "index"),
        ("cost-based", {"balance_kw": 1}, None, {"none": 0}, "none"),
        (
            "cost-based",
            {"balance_kw": 1, "energy_wh": 1000, "cost_cents": 900, "limit_cents": 15_000},
            2000,
            {"cost": 900_000, "limit": 15_000, "index_gap": 15_000},
            "limit",
        ),
        # 100.02 − 25.005 = 75.015, a tie.
        ("cost-based", {"balance_kw": -1}, 10_002, {"index": 10_002, "index_gap": 7502}, "index_gap"),
        ("cost-based", {"balance_kw": 80, "reserve_kw": 100}, None, {"none": 0}, "none"),
        (
            "cost-based",
            {"balance_kw": -81, "reserve_kw": 100},
            None,
            {"none": 0, "scarcity": -10_000},
            "scarcity",
        ),
        # Half of the 500 MW gives half of the gap of 20.
        (
            "germany-2022",
            {"balance_kw": -250_000, "mean_price_cents": 7500},
            8000,
            {"module_1": 7500, "module_2": 7000},
            "module_2",
        ),
        # x = 0.5, so 100 + (19,998 − 100) / 4.
        (
            "germany-2022",
            {"balance_kw": 900_000, "reserve_kw": 1_000_000},
            8000,
            {"module_2": 10_000, "module_3": 507_450},
            "module_3",
        ),
    ],
)
def test_the_price_shows_its_steps_and_the_one_that_set_it(rule, basis, index, steps, set_by):
    start = datetime(2026, 1, 1, tzinfo=UTC)
    event = imbalance_price(start, m.PriceBasis(**basis), index, Rulebook(preset=rule).price)
    assert {step.name: step.price_cents for step in event.steps} == steps
    assert (event.set_by, event.price_cents) == (set_by, steps[set_by])
