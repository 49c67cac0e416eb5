import pytest

from gridtally.model import messages as m
from gridtally.model.messages import forward as f
from tests.forward.market import JULY, Market
from tests.sandbox import Sandbox

FLAT_MWH = 31 * 96


def test_a_contract_is_refused_for_its_first_fault():
    market = Market()
    assert market.contract("A", "NOBODY", 0) == "unknown_group"
    assert market.contract("A", "A", 1) == "bad_terms"
    assert {market.contract("A", "G", 1, price) for price in ("0.001", "100000.01", "1e999")} == {"bad_price"}
    assert {market.contract("A", "G", mwh) for mwh in (0, -1, "1e-7", "1e9", "1e999")} == {"bad_quantity"}
    assert market.contract("A", "G", 1, curve=[1, 2]) == "bad_terms"
    assert {market.contract("A", "G", 1, curve=[each]) for each in (0, -1, "1e99")} == {"bad_quantity"}
    assert market.contract("A", "G", 1, month="2026-05", curve=[1]) == "gate_closed"
    assert market.contract("A", "G", 1) is None
    assert market.contract("A", "G", 1) == "duplicate_id"
    assert market.contract("A", "G", 1, month="2199-12") is None
    assert len(market.events(f.ContractHeld)) == 2


def test_a_months_volume_is_bounded():
    market = Market()
    for number in range(11):
        market.contract("A", "G", 10**8, 100_000, contract=str(number))
    assert market.declined() == ["bad_quantity"]
    assert market.at("08-10 00:00").billed("contract_energy")["G"] == 10**9 * (100_000 - 400)


def test_a_transfer_moves_volume_at_its_price_until_the_month_ends():
    market = Market()
    market.contract("A", "G", 100)
    market.transfer("AG", "buyer", "B", 30)
    market.at("07-31 23:59:59").transfer("AG/1", "seller", "H")
    market.transfer("AG", "buyer", "C", 71)
    market.transfer("AG", "buyer", "G")
    market.transfer("AG/1", "buyer", "C")
    market.transfer("other", "buyer", "C")
    assert market.declined() == ["oversold", "bad_terms", "oversold", "unknown_contract"]
    assert market.at("08-01 00:00").transfer("AG", "buyer", "C") == "gate_closed"
    assert market.buyers("contract_wh") == {"A": 70, "B": 30}
    assert market.generators("contract_wh") == {"G": 70, "H": 30}


def test_only_a_contract_with_a_curve_enters_positions():
    market = Market()
    market.contract("A", "G", FLAT_MWH, curve=[1])
    market.contract("B", "G", 31 * 4, curve=[0] * 12 + [1] + [0] * 11)
    market.contract("C", "H", FLAT_MWH)
    market.at("07-16 09:00").read(A=3)
    assert market.positions_wh("07-15 11:45") == {"A": -(10**6), "G": 10**6}
    assert market.positions_wh("07-15 12:45") == {"A": -(10**6), "B": -(10**6), "G": 2 * 10**6}
    assert market.events(m.PeriodSettled)[-1].imbalance_wh == [-2 * 10**6]
    assert market.at("08-10 00:00").billed("contract_energy")["A"] == -FLAT_MWH * 300


def test_a_transfer_leaves_periods_past_their_gate_where_they_are():
    market = Market()
    market.contract("A", "G", FLAT_MWH, curve=[1])
    market.at("07-15 11:15").transfer("AG", "buyer", "B")
    assert market.positions_wh("07-15 12:00") == {"A": -(10**6), "G": 10**6}
    assert market.positions_wh("07-15 12:15") == {"B": -(10**6), "G": 10**6}
    assert market.at("08-01 00:00").buyers("contract_wh")["A"] == 14 * 96 + 49


def test_a_new_curve_reshapes_only_what_is_undelivered():
    market, weights = Market(), [0] * FLAT_MWH
    weights[14 * 96 + 48] = weights[14 * 96 + 49] = 1
    market.contract("A", "G", FLAT_MWH, curve=[1])
    assert market.at("07-15 11:15").send(f.SetDeliveryCurve, contract="AG", month=JULY, curve=weights) is None
    sold = [market.positions_wh(f"07-15 {clock}").get("G") for clock in ("12:00", "12:15", "12:30")]
    assert sold == [10**6, (FLAT_MWH - 14 * 96 - 49) * 10**6, None]


def test_a_daily_curve_follows_the_local_clock_when_it_changes():
    market = Market(open_days=["2026-10-25"])
    market.contract("A", "G", 32 * 4, month="2026-10", curve=[0, 0, 1] + [0] * 21)
    booked = market.at("10-25 00:00").events(m.EnergyBooked, kind="contract")
    assert [event.energy_wh for event in booked] == [[10**6, -(10**6)]] * 8


def test_a_market_that_runs_alone_takes_no_curve():
    assert Market(energy_settlement="monthly").contract("A", "G", 1, curve=[1]) == "bad_terms"


@pytest.mark.parametrize("method", ["rolling", "proportional"])
def test_a_market_without_contracts_hears_nothing_of_them(method):
    market = Sandbox(deviation={"generators": method}).at("06-16 09:00")
    market.reading("A", 5)
    assert market.at("2027-03-01 00:00").events(m.PeriodMetered)
    assert not [each for each in market.log if each.id.startswith(("forward/", "contracts/"))]
