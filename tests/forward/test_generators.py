"""A buys 600 MWh of G at 300 and 400 MWh of H at 350. Each generator has 1,000 MWh of base at 400."""

from gridtally.model.messages import forward as f
from tests.forward.market import AUGUST, JULY, Market


def market_of(*months, days=(), **rules):
    market = Market(open_days=[*days, *(f"{month}-15" for month in months)], **rules)
    for month in months:
        market.contract("A", "G", 600, 300, month)
        market.contract("A", "H", 400, 350, month)
        for generator in "GH":
            market.base(generator, 1000, month)
    return market


def test_rolling_settles_contracts_first_and_carries_the_base_volume():
    market = market_of(JULY, AUGUST)
    market.at("07-16 09:00").read(A=1100, G=1750, H=1350)
    market.at("08-16 09:00").read("08-15", A=1000, G=1500, H=1400)
    assert market.billed("contract_energy") == {"A": -352_000, "G": 640_000, "H": 520_000}
    assert market.generators("carried_wh") == {"G": -150, "H": 50}
    assert market.at("09-01 00:00").generators("carried_wh", AUGUST) == {"G": -50, "H": 50}
    market.at("09-20 09:00").read(version=2, G=1700)
    assert market.at("09-21 00:00").generators("carried_wh", AUGUST) == {"G": 0, "H": 50}


def test_carried_balances_are_cleared_at_year_end():
    market = market_of("2026-12", "2027-01", carry_price=10)
    market.at("12-16 09:00").read("12-15", A=1000, G=1500, H=1500)
    market.at("2027-01-16 09:00").read("2027-01-15", A=1000, G=1600, H=1400)
    assert market.billed("regulation") == {"G": 1000, "H": -1000}
    assert market.at("2027-02-01 00:00").generators("carried_wh", "2027-01") == {"G": 0, "H": 0}


def test_proportional_shares_the_net_deviation_by_contracted_volume():
    market = market_of(JULY, generators="proportional")
    market.at("07-16 09:00").read(A=900, G=1540, H=1360)
    market.at("08-10 00:00")
    assert market.generators("market_wh") == {"G": 540, "H": 360}
    assert market.billed("contract_energy") == {"A": -288_000, "G": 562_000, "H": 526_000}


def test_daily_plans_bring_completion_rates_level():
    market = market_of(JULY, days=["2026-07-14", "2026-07-16"], generators="proportional")
    market.at("07-14 13:00").read("07-14", G=100, H=50)
    market.at("07-15 13:00").read("07-15", G=900, H=50)
    first, second, third = (event.energy_wh for event in market.at("07-16 00:00").events(f.GenerationPlanned))
    assert first == [51_612_903, 45_161_290]
    # 160 of 1,600 and 140 of 1,400. After that G is too far ahead to get anything.
    assert (second, third) == ([60 * 10**6, 90 * 10**6], [0, 550 * 10**6])


def test_pre_listed_takes_the_cheapest_offers_and_their_mean_premium_prices_the_fee():
    market = market_of(JULY, rule="stage-c", up_price=999, held_back="0.25")
    market.offer("G", "up", 500, 30)
    market.offer("H", "up", 60, 10)
    market.offer("H", "up", 60, 1, offer="withdrawn")
    market.offer("H", "up", 0, 1, offer="withdrawn")
    market.offer("H", "down", 60, 1, offer="other way")
    market.offer("C", "up", 60, 1)
    assert market.offer("G", "up", 1, -1) == "bad_price"
    assert market.at("07-01 00:00").offer("G", "up", 500, 1) == "gate_closed"
    market.at("07-16 09:00").read(A=1100, G=1800, H=1200)
    market.at("08-10 00:00")
    assert market.generators("market_wh") == {"G": 640, "H": 460}
    assert market.billed("regulation") == {"G": 1200, "H": 600}
    assert market.billed("deviation") == {"A": -100 * (18 + 50)}
    assert market.billed("deviation_return") == {"G": 2250, "H": 1500}


def test_generators_cover_what_fees_leave_short_and_none_is_turned_down_below_zero():
    market = Market(rule="stage-c", held_back="0.5")
    market.contract("A", "G", 995)
    market.contract("A", "H", 5)
    market.offer("H", "down", 500, 10)
    market.offer("G", "down", 500, 20)
    market.at("07-16 09:00").read(A=985, G=985)
    market.at("08-10 00:00")
    assert market.generators("awarded_wh") == {"G": -10, "H": -5}
    assert (market.billed("deviation"), market.billed("deviation_return")) == ({}, {"G": -250})


def two_months(method):
    market = market_of(JULY, AUGUST, rule="stage-c", generators=method)
    market.offer("H", "up", 500, 10)
    market.at("07-16 09:00").read(A=1100, G=1660, H=1440)
    market.at("08-16 09:00").read("08-15", A=1000, G=1600, H=1460)
    assert market.at("09-01 00:00").billed("regulation") == {"H": 1000}
    return market


def test_pre_listed_with_rolling_settles_awards_first_in_the_next_month():
    market = two_months("pre-listed-rolling")
    assert market.generators("market_wh") == {"G": 600, "H": 400}
    assert market.generators("market_wh", AUGUST) == {"G": 600, "H": 500}
    assert market.generators("carried_wh", AUGUST) == {"G": -60, "H": 0}
    assert market.generators("fee_cents", AUGUST) == {"G": 0, "H": 0}


def test_pre_listed_with_proportional_shares_the_rest_and_assesses_generators_on_their_plans():
    market = two_months("pre-listed-proportional")
    assert market.generators("market_wh") == {"G": 660, "H": 440}
    assert market.generators("market_wh", AUGUST) == {"G": 540, "H": 460}
    # G is 60 MWh over its plan of 1,540, of which 2% are free.
    assert market.generators("fee_cents", AUGUST) == {"G": 2920, "H": 0}


def test_a_correction_that_undoes_an_award_clears_the_next_month():
    market = Market(rule="stage-c", generators="pre-listed-rolling")
    market.contract("A", "G", 100)
    market.offer("G", "up", 50, 10)
    market.at("07-16 09:00").read(A=120)
    assert market.at("09-01 00:00").generators("market_wh", AUGUST) == {"G": 20}
    market.at("09-20 00:00").read(version=2, A=100)
    assert market.at("10-10 00:00").generators("market_wh", AUGUST) == {"G": 0}
    assert market.invoices("regulation") == [(1, "G", 20_000), (3, "G", -20_000)]
