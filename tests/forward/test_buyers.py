from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridtally.forward.fees import Prices, Tariff, rate_cents
from gridtally.model import messages as m
from gridtally.model.messages import forward as f
from gridtally.model.messages.auction import OpenAuction, SubmitAuctionBid
from gridtally.model.rules.deviation import PRESET_TABLES
from gridtally.model.units import nearest
from tests.forward.market import AUGUST, JULY, Market
from tests.sandbox import local

prices = st.fractions(0, 100_000, max_denominator=1000)


@given(st.sampled_from(PRESET_TABLES), st.integers(1, 10**12), st.integers(0, 2000), st.tuples(*[prices] * 5))
def test_the_fee_is_the_sum_over_bands_rounded_once(table, contract_wh, permille, cents):
    actual_wh, given_prices = contract_wh * permille // 1000, Prices(*cents[:4])
    bands, size = table.above if actual_wh > contract_wh else table.below, abs(actual_wh - contract_wh)
    edges = [min(size, Fraction(band.beyond) * contract_wh) for band in bands] + [size]
    exact = sum(
        (edges[index + 1] - edges[index]) * rate_cents(band, given_prices, cents[4])
        for index, band in enumerate(bands)
    )
    assert Tariff(table, given_prices, cents[4]).fee_cents(contract_wh, actual_wh) == nearest(exact / 10**6)


def test_the_average_contract_price_is_not_rounded():
    market = Market(rule="shandong")
    market.contract("A", "G", 1000, 300)
    market.contract("A", "H", 2000, 301)
    market.at("07-16 09:00").read(A=6180)
    market.at("08-10 00:00")
    # 3,000 MWh beyond the threshold at 5% of 300⅔, and all 6,180 MWh at 300⅔.
    assert market.billed("deviation") == {"A": -45_100}
    assert market.billed("contract_energy")["A"] == -1_858_120


def test_a_table_of_ones_own_is_charged_band_by_band():
    bands = [{"beyond": "0.01", "fixed": 5}, {"beyond": "0.05", "fixed": 5, "spread": 1}]
    market = Market(rule="mine", tables=[{"name": "mine", "below": bands}])
    for buyer in "AB":
        market.contract(buyer, "G", 1000)
    market.at("07-16 09:00").read(A=920, B=2000)
    assert market.at("08-01 00:00").buyers("fee_cents") == {"A": 40 * 5 + 30 * 55, "B": 0}


def test_in_stage_a_only_the_market_share_is_assessed_and_billed():
    market = Market(rule="stage-a", market_share="0.3")
    market.contract("A", "G", 300)
    market.at("07-16 09:00").read(A=1100)
    market.at("08-10 00:00")
    assert market.billed("deviation") == {"A": -(30 - 12) * 100}
    assert market.billed("contract_energy")["A"] == -330 * 300


def test_a_pool_is_assessed_as_one_and_those_who_deviated_its_way_pay():
    market = Market()
    for buyer in "ABC":
        market.contract(buyer, "G", 1000)
        market.send(f.JoinPool, group=buyer, month=JULY, pool="A@North")
    market.at("07-16 09:00").read(A=1200, B=1100, C=880)
    assert market.send(f.JoinPool, group="C", month=JULY) == "gate_closed"
    assert market.at("08-01 00:00").buyers("fee_cents") == {"A": 4000, "B": 2000, "C": 0}


@pytest.mark.parametrize(("received", "run"), [("08-09 23:59:59.999999", 1), ("08-10 00:00", 2)])
def test_a_reading_counts_in_the_first_run_after_it(received, run):
    market = Market()
    market.contract("A", "G", 1000)
    market.at("07-16 09:00").read(A=1000)
    market.at(received).read(version=2, A=1050)
    assert market.at("11-01 00:00").invoices("deviation") == [(run, "A", -100_000)]


def test_a_reading_in_the_last_instant_of_the_last_run_is_billed_and_the_month_forgotten():
    market = Market()
    market.contract("A", "G", 1000)
    market.at("07-16 09:00").read(A=1050)
    market.at("2027-03-09 23:59:59.999999").read(version=2, A=1000)
    assert market.at("2027-03-10 00:00").invoices("deviation") == [(1, "A", -100_000), (8, "A", 100_000)]
    assert market.events(m.MoneyBooked, kind="deviation")[-1].details == [
        "nothing is due: now 0.00, in place of -1000.00"
    ]
    assert market.contract("B", "G", 1) == "gate_closed"
    assert [task.service.state.books for task in market.engine.tasks if task.name == "forward/0"] == [{}]


def test_a_month_takes_the_stage_that_has_begun():
    market = Market(rule="stage-b1", stages=[{"month": AUGUST, "rule": "stage-b3", "spread": 10}])
    for month in (JULY, AUGUST, "2026-09"):
        market.contract("A", "G", 100, month=month)
    market.at("10-01 00:00")
    fees = [market.buyers("fee_cents", month)["A"] for month in (JULY, AUGUST, "2026-09")]
    assert fees == [96 * 50, 98 * 20, 98 * 20]


@pytest.mark.parametrize(("benchmark", "spread_cents"), [(400, -2500), (0, -5000)])
def test_monthly_auctions_set_the_spread_where_there_is_a_benchmark(benchmark, spread_cents):
    market = Market(benchmark_price=benchmark)
    market.contract("A", "H", 60, 1)
    for name, mwh, price in (("first", 30, 370), ("second", 10, 390)):
        market.send(OpenAuction, auction=name, term=JULY, closes=local("06-20 12:00"))
        for group, side in (("A", "buy"), ("G", "sell")):
            bid = {"bid": name, "auction": name, "side": side, "mwh": mwh, "price": price}
            assert market.send(SubmitAuctionBid, group=group, **bid) is None
    (event,) = market.at("08-01 00:00").events(f.DeviationsAssessed)
    assert (event.spread_cents, event.fee_cents) == (spread_cents, [96 * 2 * -spread_cents])


@pytest.mark.parametrize(
    ("setting", "energy", "has_imbalance"),
    [("auto", 100, True), ("quarter-hourly", 100, True), ("monthly", 102, False)],
)
def test_energy_is_billed_by_the_month_or_the_quarter_hour_and_never_both(setting, energy, has_imbalance):
    market, start = Market(energy_settlement=setting), local("07-15 12:00")
    market.contract("A", "G", 100)
    market.at("07-15 09:00").bid("up", 80, 10, start=start)
    market.at("07-15 12:00").measure(4)
    market.at("07-16 09:00").read(A=102)
    market.at("08-10 00:00")
    assert market.billed("contract_energy")["A"] == -energy * 300
    assert ("A" in market.billed("imbalance")) == has_imbalance
