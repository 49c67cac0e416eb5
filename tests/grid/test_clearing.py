"""Nodal clearing, against figures worked out by hand, an independent solver and brute force."""

import random
from itertools import groupby, product

import numpy as np
import pytest
from scipy.optimize import linprog

from gridtally.grid.solver.costs import cost_of_unit
from gridtally.grid.solver.program import OPTIONS
from gridtally.model.messages.grid import DemandCurveOffered, ResponseReserveOffered
from gridtally.model.messages.grid_inputs import InterfaceLimited, UnitOutputOffered
from gridtally.model.messages.grid_network import Generator
from tests.grid.networks import (
    FIRST,
    cleared,
    congested,
    from_pypower,
    ieee_case,
    line,
    network,
    period,
    random_network,
    reference_solution,
    unit,
)

TWO_UNITS = [unit(1, 200, 10), unit(2, 200, 30)]
PLACE = {"group": "A@North", "offer": "x", "bus": 1, "start": FIRST}


def assert_agrees(case):
    grid, solved = from_pypower(case), reference_solution(case)
    (outcome,) = cleared(grid)
    running = zip(grid.units_in_service().values(), outcome.output_kw, strict=True)
    assert float(sum(cost_of_unit(each).hourly(kw) for each, kw in running)) == pytest.approx(
        solved["f"], rel=1e-5
    )
    assert np.array(outcome.price_cents) / 100 == pytest.approx(solved["bus"][:, 13], abs=0.0051)
    flows_mw = solved["branch"][solved["branch"][:, 10] > 0, 13]
    assert np.array(outcome.flow_kw) / 1000 == pytest.approx(flows_mw, abs=0.002)
    assert (solved["branch"][:, 17:19] > 0.01).any(), "no limit binds"


@pytest.mark.parametrize("buses", [30, 118, 300])
def test_cost_prices_and_flows_agree_with_pypower_where_limits_bind(buses):
    assert_agrees(congested(ieee_case(buses)))


def test_taps_shifts_shunts_outages_and_parallel_lines_agree_with_pypower():
    case = ieee_case(30)
    case["branch"] = np.vstack([case["branch"], case["branch"][5]])
    case["branch"][[10, 14], 8] = 0.95, 1.04
    case["branch"][11, 9], case["branch"][19, 10], case["branch"][0, 5] = 2, 0, 0
    case["bus"][6, 4] = 3
    assert_agrees(congested(case))


def test_a_piecewise_cost_is_priced_at_the_piece_in_use():
    pieces = Generator(bus=1, max_mw=100, points=[(10, 200), (40, 500), (100, 1700)])
    outcomes = cleared(network([100], [], [pieces, unit(1, 100, 15)]), [period(0.3), period(1), period(1.5)])
    assert [each.price_cents for each in outcomes] == [[1000], [1500], [2000]]
    assert [each.output_kw for each in outcomes] == [[30_000, 0], [40_000, 60_000], [50_000, 100_000]]


def test_an_offer_replaces_a_units_cost_and_caps_its_output():
    offer = UnitOutputOffered(
        group="A@North", unit=1, start=FIRST, power_kw=[20_000, 30_000], price_cents=[500, 2500]
    )
    outcomes = cleared(
        network([100, 0], [line(1, 2)], TWO_UNITS), [period(each, offers={1: offer}) for each in (0.3, 1)]
    )
    assert [(each.output_kw[0], each.price_cents[0]) for each in outcomes] == [(30_000, 2500), (50_000, 3000)]


def test_an_interface_limits_the_sum_of_its_lines_in_their_directions():
    limit = InterfaceLimited(interface="north", lines=[1, -2], limit_kw=70_000)
    (outcome,) = cleared(network([0, 100], [line(1, 2), line(2, 1)], TWO_UNITS), interfaces={"north": limit})
    assert (outcome.flow_kw, outcome.price_cents) == ([35_000, -35_000], [1000, 3000])


def test_a_lines_cost_shows_in_the_prices():
    (outcome,) = cleared(network([0, 100], [line(2, 1)], TWO_UNITS), line_cents={1: 450})
    assert outcome.price_cents == [1000, 1450]


def test_each_island_has_its_own_price_and_an_empty_one_has_none():
    (outcome,) = cleared(network([10, 20, 0], [], TWO_UNITS))
    assert (outcome.output_kw, outcome.price_cents) == ([10_000, 20_000], [1000, 3000, None])


def test_a_network_with_neither_load_nor_units_clears_without_a_price():
    (outcome,) = cleared(network([0, 0], [line(1, 2)], []))
    assert (outcome.flow_kw, outcome.price_cents) == ([0], [None, None])


def test_a_must_run_share_holds_a_dear_unit_up():
    (outcome,) = cleared(
        network([150, 0], [line(1, 2)], TWO_UNITS), units=[{"unit": 2, "must_run_ppm": 500_000}]
    )
    assert (outcome.output_kw, outcome.price_cents[0]) == ([50_000, 100_000], 1000)


def test_a_ramp_limit_prices_one_period_by_the_next():
    grid = network([100, 0], [line(1, 2)], TWO_UNITS)
    low, high = cleared(grid, [period(0.5), period(1)], [{"unit": 1, "ramp_kw": 20_000}])
    assert (low.output_kw, high.output_kw) == ([50_000, 0], [70_000, 30_000])
    # One more MW in the first period lets the cheap unit replace one of the dear in the second.
    assert (low.price_cents[0], high.price_cents[0]) == (1000 - 2000, 3000)


def test_reserve_is_priced_with_the_profit_that_holding_it_forgoes():
    terms = [{"unit": 1, "up_kw": 50_000, "up_cents": 200}, {"unit": 2, "down_kw": 90_000, "down_cents": 300}]
    (outcome,) = cleared(
        network([250, 0], [line(1, 2)], TWO_UNITS), [period(up_kw=30_000, down_kw=10_000)], terms
    )
    assert (outcome.output_kw, outcome.up_kw, outcome.down_kw) == (
        [170_000, 80_000],
        [30_000, 0],
        [0, 10_000],
    )
    assert (outcome.up_cents, outcome.down_cents) == (200 + 2000, 300)


def test_demand_response_holds_at_most_its_share_of_the_reserve():
    reserves = {"x": ResponseReserveOffered(**PLACE, power_kw=40_000, price_cents=100)}
    terms = [{"unit": 1, "up_kw": 50_000, "up_cents": 700}]
    (outcome,) = cleared(network([50], [], TWO_UNITS[:1]), [period(up_kw=30_000, reserves=reserves)], terms)
    assert (outcome.awards[0].power_kw, outcome.up_kw) == (15_000, [15_000])
    assert (outcome.response_cents, outcome.up_cents) == (100, 700)


def test_responsive_load_takes_its_minimum_and_the_steps_worth_the_price():
    curve = DemandCurveOffered(
        **PLACE, min_kw=5000, power_kw=[10_000, 50_000, 9000], price_cents=[9000, 2000, 500]
    )
    (outcome,) = cleared(network([160], [], TWO_UNITS[:1]), [period(curves={"x": curve})])
    assert (outcome.awards[0].power_kw, outcome.price_cents) == (40_000, [2000])


def test_a_load_exactly_at_a_units_limit_is_priced_at_the_next_mw():
    outcomes = cleared(network([200, 0], [line(1, 2)], TWO_UNITS), [period(0), period(1), period(2)])
    assert [each.price_cents[0] for each in outcomes] == [1000, 3000, 3000]


@pytest.mark.parametrize("seed", range(4))
def test_tied_units_share_pro_rata_at_the_same_price_whatever_the_solvers_path(seed, monkeypatch):
    monkeypatch.setitem(OPTIONS, "random_seed", seed)
    monkeypatch.setitem(OPTIONS, "simplex_strategy", (1, 4)[seed % 2])
    sizes = random.Random(seed).sample([100, 200, 300, 400], 4)
    units = [*(unit(1, size, "20.005") for size in sizes), unit(2, 500, 30)]
    (outcome,) = cleared(network([0, 400], [line(1, 2, 250)], units))
    assert outcome.output_kw == [*(size * 250 for size in sizes), 150_000]
    assert outcome.price_cents == [2001, 3000]


@pytest.mark.parametrize("seed", range(10))
def test_several_optima_give_one_answer_on_a_meshed_network(seed, monkeypatch):
    grid = random_network(random.Random(seed))
    grid = grid.model_copy(update={"units": grid.units * 2})
    (first,) = cleared(grid)
    monkeypatch.setitem(OPTIONS, "random_seed", 7)
    monkeypatch.setitem(OPTIONS, "simplex_strategy", 4)
    assert cleared(grid) == [first]
    half = len(grid.units) // 2
    assert first.output_kw[:half] == pytest.approx(first.output_kw[half:], abs=1)


@pytest.mark.parametrize(
    ("grid", "given", "units", "fault"),
    [
        (
            network([0, 100], [line(1, 2, 60)], TWO_UNITS[:1]),
            {},
            [],
            "line 1 (1-2) is 40 MW over its limit of 60 MW",
        ),
        (network([0, 450], [line(1, 2)], TWO_UNITS), {}, [], "the network has 50 MW too little"),
        (network([10], [], [unit(1, 50, 9, min_mw=25)]), {}, [], "the network has 15 MW too much"),
        (
            network([5, 0, 7], [line(2, 3)], TWO_UNITS[:1]),
            {},
            [],
            "the island of bus 2, 3 has 7 MW too little",
        ),
        (network([5], [], []), {}, [], "the network has 5 MW too little"),
        (
            network([190], [], TWO_UNITS[:1]),
            {"up_kw": 30_000},
            [{"unit": 1, "up_kw": 50_000}],
            "the upward reserve of 30 MW is 20 MW short",
        ),
        (
            network([0, 9], [line(1, 2), line(1, 2, reactance="-0.1")], TWO_UNITS),
            {},
            [],
            "reactances cancel out",
        ),
    ],
)
def test_an_infeasible_case_names_the_limit_at_fault(grid, given, units, fault):
    ((named,),) = cleared(grid, [period(**given)], units)
    assert named.startswith(fault)


def test_an_infeasible_period_takes_only_coupled_ones_with_it():
    grid, periods = network([100], [], TWO_UNITS[:1]), [period(1), period(3), period(1.5)]
    assert [isinstance(each, list) for each in cleared(grid, periods)] == [False, True, False]
    assert cleared(grid, periods[::2], [{"unit": 1, "ramp_kw": 20_000}]) == [
        ["it is cleared together with a period that cannot be"],
        ["unit 1 would have to ramp 30 MW more than it can"],
    ]


def keeps_minimum_times(pattern, terms):
    runs = [(on, len(list(run))) for on, run in groupby(pattern)]
    was_on, minutes = terms["initial_minutes"] > 0, abs(terms["initial_minutes"])
    lengths = [(on, 15 * count) for on, count in runs]
    lengths = (
        [(was_on, minutes + lengths[0][1]), *lengths[1:]]
        if runs[0][0] == was_on
        else [(was_on, minutes), *lengths]
    )
    return all(length >= terms["min_up_minutes" if on else "min_down_minutes"] for on, length in lengths[:-1])


def startup_cost(patterns, described):
    return sum(
        terms["startup_cents"] / 100 * sum(np.diff([terms["initial_minutes"] > 0, *pattern]) > 0)
        for pattern, terms in zip(patterns, described, strict=True)
    )


def linear_running_cost(patterns, units, described, loads, up_mw):
    """One bus. The columns are each unit's outputs, then each one's reserves."""
    on, count = np.array(patterns), len(loads)
    low, high, price, constant = (
        np.array([[float(figure(each))] for each in units]) * on
        for figure in (
            lambda u: u.min_mw,
            lambda u: u.max_mw,
            lambda u: u.polynomial[1],
            lambda u: u.polynomial[0],
        )
    )
    if (low.sum(0) > loads).any() or (high.sum(0) < np.add(loads, up_mw)).any():
        return np.inf
    size = on.size
    total = np.tile(np.eye(count), len(units))
    rows = [*np.hstack([np.eye(size), np.eye(size)]), *np.hstack([0 * total, -total])]
    limits = [*high.ravel(), *[-up_mw] * count]
    for index, terms in enumerate(described):
        for slot, (top, bottom) in product(range(count - 1), ((1, 0), (0, 1))):
            rows.append(np.zeros(2 * size))
            rows[-1][[index * count + slot + top, index * count + slot + bottom]] = 1, -1
            ramp_mw = terms["ramp_kw"] / 1000
            limits.append(ramp_mw if on[index, slot + bottom] else max(ramp_mw, float(units[index].min_mw)))
    costs = [*price.ravel(), *np.repeat([terms["up_cents"] / 100 for terms in described], count)]
    bounds = [*zip(low.ravel(), high.ravel(), strict=True), *[(0, 20)] * size]
    solved = linprog(costs, rows, limits, np.hstack([total, 0 * total]), loads, bounds)
    return (solved.fun + constant.sum()) / 4 if solved.success else np.inf


def quadratic_running_cost(patterns, units, loads):
    """One bus and no ramps, so each period is the price at which outputs meet the load."""
    cost = 0
    for on, load in zip(zip(*patterns, strict=True), loads, strict=True):
        running = [
            [*each.polynomial, each.min_mw, each.max_mw]
            for each, is_on in zip(units, on, strict=True)
            if is_on
        ]
        constant, linear, square, low, high = np.array(running, float).reshape(-1, 5).T
        if not low.sum() <= load <= high.sum():
            return np.inf
        prices = np.sort([*(linear + 2 * square * low), *(linear + 2 * square * high)])
        outputs = np.clip((prices[:, None] - linear) / (2 * square), low, high)
        mw = np.clip((np.interp(load, outputs.sum(1), prices) - linear) / (2 * square), low, high)
        cost += (constant + linear * mw + square * mw**2).sum() / 4
    return cost


@pytest.mark.parametrize("seed", range(16))
def test_the_commitment_costs_what_the_best_of_all_commitments_does(seed):
    chance, is_quadratic = random.Random(seed), seed % 2
    units = [
        unit(
            1,
            100,
            chance.randint(10, 40),
            chance.choice([10, 30]),
            chance.randint(0, 500),
            is_quadratic * 0.1,
        )
        for _ in range(3)
    ]
    described = [
        {
            "unit": number,
            "startup_cents": chance.choice([0, 5000, 30_000]),
            "initial_minutes": chance.choice([-60, -15, 15, 60]),
        }
        | {"min_up_minutes": chance.choice([0, 30, 45]), "min_down_minutes": chance.choice([0, 30])}
        | (
            {}
            if is_quadratic
            else {"ramp_kw": chance.choice([45_000, 80_000]), "up_kw": 20_000, "up_cents": 100 * number}
        )
        for number in (1, 2, 3)
    ]
    loads, up_mw = [chance.randint(60, 170) for _ in range(4)], 0 if is_quadratic else 15
    allowed = [
        [each for each in product((0, 1), repeat=4) if keeps_minimum_times(each, terms)]
        for terms in described
    ]

    def cost(patterns):
        if is_quadratic:
            return quadratic_running_cost(patterns, units, loads) + startup_cost(patterns, described)
        return linear_running_cost(patterns, units, described, loads, up_mw) + startup_cost(
            patterns, described
        )

    least = min(map(cost, product(*allowed)))
    periods = [period(load, up_kw=up_mw * 1000) for load in loads]
    outcomes = cleared(network([1], [], units), periods, described, {"commitment_gap": 0})
    if least == np.inf:
        assert all(isinstance(each, list) for each in outcomes)
        return
    patterns = list(zip(*(map(int, each.on) for each in outcomes), strict=True))
    assert all(map(keeps_minimum_times, patterns, described))
    paid = sum(
        float(cost_of_unit(units[index]).hourly(each.output_kw[index]))
        + each.up_kw[index] / 1000 * (index + 1)
        for each, index in product(outcomes, range(3))
        if each.on[index]
    )
    assert paid / 4 + startup_cost(patterns, described) == pytest.approx(least, abs=0.02)
