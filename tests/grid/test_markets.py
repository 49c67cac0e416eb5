"""Both markets through the services: gates, refusals, redispatch and what reaches settlement."""

import random
from collections import Counter
from decimal import Decimal

import pytest

from gridtally.model.messages import grid
from gridtally.model.messages import grid_inputs as given
from tests.grid.networks import line, network, random_network, unit
from tests.grid.seeded import commands
from tests.live import answer, items, live_market
from tests.sandbox import NOON, QUARTER, Sandbox, local

PAIR = network([0, 150], [line(1, 2, 100)], [unit(1, 200, 20), unit(2, 200, 50)])


def market(grid_=PAIR, kind="nodal", days=1, **terms):
    box = Sandbox(days=days, grid={"market": kind})
    assert box.send(given.SetNetwork, network=grid_) is None
    for number in range(1, len(grid_.units) + 1):
        assert box.send(given.DescribeUnit, unit=number, group="BA"[number % 2], **terms) is None
    assert box.send(given.ForecastGridLoad, start=NOON, factor=1) is None
    return box


def plan(box, *mw):
    for number, each in enumerate(mw, 1):
        assert (
            box.send(given.PlanUnitOutput, group="BA"[number % 2], unit=number, start=NOON, mw=each) is None
        )


def instructed(box):
    """The kW that stand, by unit."""
    rows = (zip(each.units, each.change_kw, strict=True) for each in box.events(grid.RedispatchInstructed))
    return {number: kw for number, kw in dict(row for each in rows for row in each).items() if kw}


def test_an_unused_grid_says_nothing():
    assert not [
        each for each in Sandbox().at("06-17 00:00").log if each.id.startswith(("grid/", "dispatch/"))
    ]


def test_what_arrives_at_the_gate_is_late_and_results_follow_half_an_hour_later():
    box = market().at("06-14 12:00")
    assert box.send(given.ForecastGridLoad, start=NOON, factor=2) == "gate_closed"
    assert box.send(given.PriceLine, line=1, price=99) is None
    assert not box.at("06-14 12:29").events(grid.NodalPricesSet)
    assert [each.price_cents for each in box.at("06-14 12:30").events(grid.NodalPricesSet)] == [[2000, 5000]]


@pytest.mark.parametrize("sent", ["06-14 11:59", "06-14 12:00", "12:20"])
def test_actual_load_without_a_forecast_is_reported_once_whenever_it_comes(sent):
    box = market().at(sent)
    for bus in (None, 2):
        assert box.send(given.ReportGridLoad, start=NOON + QUARTER, bus=bus, factor=1) is None
    (broken,) = box.at("14:00").events(grid.GridLimitsBroken)
    assert (broken.stage, broken.start) == ("real_time", NOON + QUARTER)
    assert "no forecast" in broken.faults[0]


CONTRACT = {
    "contract": "K",
    "seller": "A",
    "buyer": "C@South",
    "from_bus": 1,
    "to_bus": 2,
    "mw": 1,
    "price": 1,
}


@pytest.mark.parametrize(
    ("command", "fields", "reason"),
    [
        (given.SetNetwork, {"network": network([0], [line(1, 9)], [])}, "bad_network"),
        (given.DescribeUnit, {"unit": 3}, "unknown_unit"),
        (given.DescribeUnit, {"unit": 3, "group": "Z"}, "unknown_group"),
        (given.DescribeUnit, {"unit": 1, "must_run_share": 2}, "bad_quantity"),
        (given.DescribeUnit, {"unit": 1, "up_price": "0.001"}, "bad_price"),
        (given.AssignBusLoad, {"bus": 3, "group": "A"}, "bad_network"),
        (given.LimitInterface, {"interface": "x", "lines": [1, -1], "mw": 1}, "bad_network"),
        (given.PriceLine, {"line": 2, "price": 1}, "bad_network"),
        (given.ForecastGridLoad, {"start": NOON, "factor": "1e999"}, "bad_quantity"),
        (given.ForecastGridLoad, {"start": NOON + QUARTER / 2, "factor": 1}, "bad_period"),
        (
            given.OfferUnitOutput,
            {"group": "B", "unit": 1, "start": NOON, "steps": [{"mw": 1, "price": 1}]},
            "unknown_unit",
        ),
        (given.DeclareNodalContract, CONTRACT | {"start": NOON, "path": [2, 1]}, "bad_terms"),
        (given.DeclareNodalContract, CONTRACT | {"start": NOON, "path": [1, 5, 2]}, "bad_terms"),
        (given.DeclareNodalContract, CONTRACT | {"start": NOON, "path": [1, 2]}, None),
        (given.OrderRedispatch, {"unit": 1, "start": NOON, "mw": 1}, "bad_terms"),
    ],
)
def test_a_command_is_refused_with_its_reason(command, fields, reason):
    assert market().send(command, **fields) == reason


def test_a_network_may_shrink_under_what_was_said_of_it():
    box = market()
    box.send(given.DeclareNodalContract, start=NOON, **CONTRACT)
    box.send(given.LimitInterface, interface="x", lines=[1], mw=1)
    box.send(given.PriceLine, line=1, price=1)
    box.send(given.SetNetwork, network=network([10], [], PAIR.units[:1]))
    box.at("13:00")
    assert (
        box.events(grid.NodalPricesSet)[0].price_cents,
        box.events(grid.NodalContractTraced)[0].executed_wh,
    ) == ([2000], 0)


def test_real_time_keeps_the_commitment_and_the_day_ahead_stands_if_it_fails():
    box = market(network([150], [], [unit(1, 200, 20), unit(1, 200, 50, constant=100)]))
    box.send(given.ReportGridLoad, start=NOON, bus=1, factor="1.5")
    (broken,) = box.at("13:00").events(grid.GridLimitsBroken)
    assert (broken.stage, broken.faults[0][:32]) == ("real_time", "the network has 25 MW too little")
    assert box.line("A", "position_wh") == 37_500_000


def test_a_minimum_time_runs_on_over_midnight():
    box = market(network([100], [], [unit(1, 200, 20), unit(1, 200, 50, min_mw=10)]), days=2)
    box.send(given.DescribeUnit, unit=2, min_up_minutes=45, initial_minutes=-600)
    for slot, factor in enumerate([3, 1, 1, 1]):
        box.send(given.ForecastGridLoad, start=local("23:45") + slot * QUARTER, factor=factor)
    assert [each.on[1] for each in box.at("13:00").events(grid.UnitsDispatched)] == [
        False,
        True,
        True,
        True,
        False,
    ]


def test_redispatch_follows_the_plans_and_takes_back_what_is_no_longer_needed():
    box = market(kind="zonal")
    plan(box, 150, 0)
    assert not instructed(box.at("06-14 14:40"))
    assert instructed(box.at("06-14 14:41")) == {1: -50_000, 2: 50_000}
    assert [(each.stage, each.flow_kw) for each in box.events(grid.FlowsComputed)] == [
        ("forecast", [150_000]),
        ("redispatched", [100_000]),
    ]
    plan(box.at("11:29"), 90, 60)
    assert not instructed(box.at("07-10 00:00"))
    assert (box.invoices("redispatch"), box.line("A", "position_wh")) == ([], 0)


def test_redispatch_moves_no_more_than_the_grid_needs_where_plans_ignore_the_merit_order():
    units = [unit(1, 200, 80), unit(2, 200, 10), unit(2, 200, 30)]
    box = market(network([0, 150], [line(1, 2, 100)], units), "zonal")
    plan(box, 120, 0, 30)
    assert instructed(box.at("12:00")) == {1: -20_000, 2: 20_000}


def test_redispatch_takes_the_cheapest_remedy_and_not_the_smallest():
    units = [unit(1, 300, 20), unit(2, 200, 25), unit(3, 200, 60)]
    box = market(network([0, 0, 150], [line(1, 2), line(2, 3), line(1, 3, 90)], units), "zonal")
    plan(box, 150)
    assert instructed(box.at("12:00")) == {1: -30_000, 2: 30_000}


def test_a_unit_that_is_started_goes_to_its_minimum_and_is_paid_its_whole_cost():
    box = market(network([0, 110], PAIR.lines, [unit(1, 200, 20), unit(2, 200, 50, 30, 100, "0.1")]), "zonal")
    plan(box, 110)
    (event,) = box.at("12:00").events(grid.RedispatchInstructed)
    assert (event.change_kw, event.amount_cents) == ([-30_000, 30_000], [-15_000, (100 + 1500 + 90) * 25])


def test_a_distribution_operators_order_is_made_up_elsewhere():
    box = market(kind="zonal")
    plan(box, 80, 70)
    assert box.send(given.OrderRedispatch, unit=2, start=NOON, mw=-15) is None
    (event,) = box.at("12:00").events(grid.RedispatchInstructed)
    assert (event.change_kw, event.causes[1]) == ([15_000, -15_000], "distribution")


def test_an_order_that_cannot_be_made_up_is_named_and_the_lines_are_still_relieved():
    box = market(network([0, 150], PAIR.lines, [unit(1, 200, 20), unit(2, 60, 50)]), "zonal")
    plan(box, 150)
    box.send(given.OrderRedispatch, unit=1, start=NOON, mw=-70)
    assert instructed(box.at("12:00")) == {1: -50_000, 2: 50_000}
    assert "orders" in box.events(grid.GridLimitsBroken)[0].faults[0]


def test_an_overload_beyond_remedy_is_lessened_and_named():
    box = market(network([0, 150], PAIR.lines, [unit(1, 200, 20), unit(2, 30, 50)]), "zonal")
    plan(box, 150)
    assert instructed(box.at("12:00")) == {1: -30_000, 2: 30_000}
    assert box.events(grid.GridLimitsBroken)[0].faults == ["line 1 (1-2) is 20 MW over its limit of 100 MW"]


@pytest.mark.parametrize("seed", range(12))
def test_obeying_redispatch_relieves_the_lines_and_causes_no_imbalance(seed):
    chance = random.Random(seed)
    grid_ = random_network(chance)
    box, load = market(grid_, "zonal"), sum(bus.load_mw for bus in grid_.buses)
    assert box.send(given.OrderRedispatch, unit=3, start=NOON, mw="-1.001") is None
    for clock in ("06-14 10:00", "09:00"):
        planned = [min(150, (load * chance.randint(20, 40) / 100).quantize(Decimal("0.1"))) for _ in range(3)]
        plan(box.at(clock), *planned)
    sold = {"A": planned[0] + planned[2], "B": planned[1]}
    for group, mw in sold.items():
        box.trade(group, "C", 40, mw)
    moves, fed_kw = instructed(box.at("12:20")), Counter({group: mw * 1000 for group, mw in sold.items()})
    assert moves
    assert sum(moves.values()) == 0
    for number, change_kw in moves.items():
        fed_kw["BA"[number % 2]] += change_kw
    for group, power_kw in fed_kw.items():
        assert box.reading(group, power_kw / 4) is None
        assert box.line(group, "imbalance_wh") == 0
    flows = box.events(grid.FlowsComputed, stage="redispatched")[-1]
    assert all(
        abs(flow) <= rating for flow, rating in zip(flows.flow_kw, flows.rating_kw, strict=True) if rating
    )


def test_the_api_shows_prices_and_flows_to_all_and_instructions_to_their_groups(tmp_path):
    with live_market(tmp_path / "data", "--stepped", "--empty") as live:
        sent = [
            each.model_dump(mode="json", exclude_unset=True) | {"type": each.type} for each in commands(0)
        ]
        outcomes = answer(live.operator.post("/v1/commands/bulk", json=sent))
        assert Counter(each["outcome"] for each in outcomes)["accepted"] > 60
        live.step(local("06-16 13:00"))
        owner, tso, public = live.client(live.key("group", "A")), live.client(live.key("tso")), live.client()
        everyones = items(live.operator, "/v1/redispatch")
        assert {each["group"] for each in everyones} == {"A@North", "B@North"}
        assert items(tso, "/v1/redispatch") == everyones
        assert items(owner, "/v1/redispatch") == [each for each in everyones if each["group"] == "A@North"]
        assert public.get("/v1/dispatch").status_code in (401, 403)
        assert len(items(public, "/v1/nodal-prices", bus=2, stage="day_ahead", limit=2)) == 3
        stages = {each["stage"] for each in items(public, "/v1/flows", line=1)}
        assert stages == {"day_ahead", "real_time", "forecast", "redispatched"}
        funds, causes = items(public, "/v1/congestion-funds"), items(tso, "/v1/responsibility", limit=5)
        assert sum(each["fund_cents"] - each["unallocated_cents"] for each in funds) == sum(
            each["share_cents"] for each in causes
        )
        assert sum(each["up_kw"] for each in items(tso, "/v1/dispatch", stage="day_ahead")) == pytest.approx(
            45_000, abs=9
        )
        assert len(items(public, "/v1/grid-prices", stage="day_ahead")) == 3
