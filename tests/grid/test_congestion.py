"""Tracing, the fund and responsibility."""

import random
from collections import Counter
from datetime import date

import numpy as np
import pytest

from gridtally.grid.congestion.tracing import trace
from gridtally.grid.nodal import stages
from gridtally.model.messages import MoneyBooked, grid
from gridtally.model.messages.grid_inputs import NodalContractDeclared
from tests.grid.networks import FIRST, line, network, period, problem_of, random_network, unit

TRIANGLE = network(
    [0, 30, 150], [line(1, 2), line(2, 3), line(1, 3, 80)], [unit(1, 300, 10), unit(3, 300, 40)]
)


def day(*arguments, **options):
    """The events of one period by type, the last of each."""
    events = stages.day_ahead(problem_of(*arguments, **options), date(2026, 6, 15)).events
    return {type(each): each for each in events}, events


def contracts(*terms, **more):
    fixed = {"seller": "A@North", "buyer": "B@North", "start": FIRST, "price_cents": 2000, "path": []} | more
    return {
        f"K{number}": NodalContractDeclared(
            contract=f"K{number}", from_bus=one, to_bus=other, power_kw=mw * 1000, **fixed
        )
        for number, (one, other, mw) in enumerate(terms, 1)
    }


def test_the_four_node_check_gives_each_load_its_mix():
    tails, heads = np.array([0, 0, 0, 1, 3]), np.array([1, 2, 3, 3, 2])
    shares = trace(tails, heads, [59_500, 221_500, 113_500, 172_000, 82_500], [394_500, 112_500, 0, 0])
    kept = Counter()
    for index, source, power_kw in zip(*shares, strict=True):
        kept.update({(heads[index], source): power_kw / 1000, (tails[index], source): -power_kw / 1000})
    assert [round(kept[load, source], 1) for load in (2, 3) for source in (0, 1)] == [
        271.5,
        32.5,
        123.0,
        80.0,
    ]


def test_power_that_circles_without_a_source_is_its_senders():
    assert trace(np.array([0, 1, 2]), np.array([1, 2, 0]), [7, 7, 7], [0, 0, 0]) == (
        [0, 1, 2],
        [0, 1, 2],
        [7, 7, 7],
    )


def test_a_loop_that_is_fed_is_traced_to_its_sources():
    shares = trace(np.array([0, 1]), np.array([1, 0]), [3000, 1000], [2000, 1000])
    # Bus 0's part is a = (2 + b) / 3 there, and b = 3a / 4 at bus 1: 8/9 and 2/3.
    assert shares == ([0, 0, 1, 1], [0, 1, 0, 1], [2667, 333, 667, 333])


@pytest.mark.parametrize("seed", range(40))
def test_shares_sum_to_each_flow_and_the_fund_is_the_lines_rent(seed):
    chance = random.Random(seed)
    grid_ = random_network(chance, chance.randint(3, 14))
    if seed % 4 == 0:
        grid_.lines.append(line(1, 3, reactance="0.3", shift_degrees=2))
    declared = contracts(*((grid_.units[number].bus, chance.randint(1, 3), 40) for number in range(3)))
    last, events = day(grid_, [period(contracts=declared)])
    flows, fund = last[grid.FlowsComputed], last[grid.CongestionFundStated]
    traced = [each for each in events if type(each) is grid.FlowsTraced]
    assert [each.towards for each in traced] == ["generation", "load"]
    for each in traced:
        sums = Counter()
        for number, power_kw in zip(each.lines, each.power_kw, strict=True):
            assert power_kw > 0
            sums[number] += power_kw
        assert [sums[number] for number in flows.lines] == list(map(abs, flows.flow_kw))

    prices = dict(zip(last[grid.NodalPricesSet].buses, last[grid.NodalPricesSet].price_cents, strict=True))
    spreads = [prices[to] - prices[from_] for from_, to in zip(flows.from_buses, flows.to_buses, strict=True)]
    rent_cents = np.dot(flows.flow_kw, spreads) / 4000
    # Each amount is rounded to the cent, and each flow and output to the kW.
    assert fund.fund_cents == pytest.approx(rent_cents, abs=len(prices) + np.abs(spreads).sum() / 4000)
    assert fund.rent_cents == pytest.approx(rent_cents, abs=0.5)
    shares = last[grid.CongestionApportioned].share_cents if grid.CongestionApportioned in last else []
    assert sum(shares) + fund.unallocated_cents == fund.fund_cents


def test_contracts_answer_for_their_part_of_the_source_and_spot_for_the_rest():
    # Bus 1 gives 135 MW, of which 80 fill line 1-3 between prices of 10 and 40: 600 in a quarter-hour.
    last, events = day(TRIANGLE, [period(contracts=contracts((1, 2, 45), (1, 3, 15), (3, 2, 0)))])
    caused = last[grid.CongestionApportioned]
    assert (caused.contracts, caused.power_kw) == (["K1", "K2", ""], [30_000, 15_000, 90_000])
    assert caused.responsibility_cents == [13_333, 6667, 40_000]
    assert (caused.share_cents, last[grid.CongestionFundStated].fund_cents) == (
        [20_000, 10_000, 60_000],
        90_000,
    )
    first, second, _ = (each for each in events if type(each) is grid.NodalContractTraced)
    assert (first.flagged, first.path, first.path_lines, first.used_lines, first.common_lines) == (
        True,
        [1, 2],
        1,
        3,
        1,
    )
    assert (second.flagged, first.volume_share_cents, second.volume_share_cents) == (False, 22_500, 7500)


def test_contracts_that_together_exceed_a_bus_shrink_pro_rata():
    declared = contracts((1, 3, 60), (1, 3, 30), (2, 3, 10))
    last, _ = day(TRIANGLE, [period(contracts=declared)], rules={"output_share": "0.5"})
    assert last[grid.CongestionApportioned].power_kw == [45_000, 22_500, 67_500]


@pytest.mark.parametrize(("load_mw", "is_congested"), [("94.999", False), ("95", True)])
def test_a_line_is_congested_from_its_share_of_the_rating(load_mw, is_congested):
    last, _ = day(network([0, load_mw], [line(2, 1, 100)], [unit(1, 200, 10)]))
    assert last[grid.FlowsComputed].congested == [is_congested]


def test_a_fund_that_nobody_caused_stays_unallocated():
    last, _ = day(network([0, 40], [line(1, 2)], [unit(1, 200, 10)]), line_cents={1: 300})
    assert (
        last[grid.CongestionFundStated].fund_cents
        == last[grid.CongestionFundStated].unallocated_cents
        == 3000
    )


def test_loads_may_pay_one_weighted_price():
    last, _ = day(TRIANGLE, rules={"load_price": "weighted"}, consumers={2: "A@North", 3: "B@North"})
    # (30 × 25 + 150 × 40) / 180 = 37.50
    assert last[MoneyBooked].amount_cents == [-28_125, -140_625]


def test_a_contract_at_its_own_price_shifts_the_fund():
    last, events = day(TRIANGLE, [period(contracts=contracts((1, 3, 40)))], rules={"contract_price": "own"})
    funds = {each.stage: each.fund_cents for each in events if type(each) is grid.CongestionFundStated}
    assert (funds, last[MoneyBooked].amount_cents) == (
        {"forward": -30_000, "day_ahead": 90_000},
        [10_000, 20_000],
    )
    assert sum(last[grid.CongestionApportioned].share_cents) == 60_000


def test_real_time_answers_for_what_it_adds_to_congested_lines():
    problem = problem_of(network([0, 80], [line(1, 2, 100)], [unit(1, 200, 10), unit(2, 200, 30)]))
    problem.periods[FIRST].factors["real_time"] = 1_500_000_000
    planned = stages.day_ahead(problem, date(2026, 6, 15)).outcomes[FIRST]
    *_, fund, caused = stages.real_time(problem, planned).events
    assert (fund.fund_cents, fund.rent_cents) == (10_000, 10_000)
    assert (caused.stages, caused.congested_kw, caused.share_cents) == (["real_time"], [20_000], [10_000])
