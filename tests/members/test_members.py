from collections import defaultdict

import pytest

from gridtally.market import layout, to_last_invoice
from gridtally.model import messages as m
from gridtally.model.messages import auction
from gridtally.model.messages import members as g
from gridtally.model.periods import PERIOD
from gridtally.model.units import amount_cents, to_wh
from gridtally.runtime.engine import Engine
from tests.members.seeded import commands
from tests.sandbox import DAY, NOON, Sandbox


def village():
    """Noon's imbalance price will be 110.10."""
    market = Sandbox()
    for member in ("mill", "shop"):
        assert market.send(g.RegisterMember, group="A", member=member, meter=f"{member}-1") is None
    market.bid("up", "110.10", 10)
    return market


def deliver(market):
    market.at("12:00").measure(1)
    return market.at("12:15")


def plan(market, version, group="A", **mw):
    """Negative MW are consumption."""
    series = [
        g.MemberSeries(
            member=name, kind="production" if each >= 0 else "consumption", start=NOON, mw=[str(abs(each))]
        )
        for name, each in mw.items()
    ]
    return market.send(g.SubmitMemberPlans, group=group, day=DAY, plan_version=version, series=series)


def schedule(market):
    return {
        each.kind: each.power_kw[48] for each in market.events(m.ScheduleAccepted, group="A@North")[-1].series
    }


def lines(market, column="amount_cents", start=NOON):
    events = market.events(g.MembersSettled, start=start)
    return {
        name: value
        for each in events
        for name, value in zip(each.members, getattr(each, column), strict=True)
    }


def test_plans_add_to_the_groups_own_series_and_leave_its_deals():
    market = village()
    market.schedule("A", 3, ("sell", "B", 5), ("production", None, 1))
    market.schedule("B", 1, ("buy", "A", 5), ("consumption", None, 5))
    assert plan(market, 1, mill=9, shop=-2) is None
    assert schedule(market) == {"production": 10_000, "consumption": 2000, "sell": 5000}
    notices = len(market.events(m.NoticeIssued, kind="unbalanced"))
    assert plan(market, 2, mill=6) is None
    assert market.schedule("A", 4, ("sell", "B", 5), ("production", None, 1)) is None
    assert schedule(market) == {"production": 7000, "consumption": 2000, "sell": 5000}
    assert len(market.events(m.NoticeIssued, kind="unbalanced")) == notices
    assert deliver(market).line("A", "position_wh") == 1_250_000


def test_plans_alone_count_as_a_schedule_at_the_deadline():
    market = village()
    plan(market, 1, mill=1)
    market.at("06-14 14:30")
    assert [each.group[0] for each in market.events(m.NoticeIssued, kind="no_schedule")] == ["B", "C"]
    assert [(each.group[0], each.schedule_version) for each in market.events(m.ScheduleConfirmed)] == [
        ("A", 0)
    ]
    assert market.schedule("A", 0) is None


def test_plans_pass_the_gates_of_schedules():
    market = village()
    assert plan(market.at("11:14:59"), 1, mill=2) is None
    assert plan(market.at("11:15"), 2, mill=3) == "gate_closed"
    assert plan(market, 2, mill=2) is None
    assert lines(deliver(market), "planned_wh")["mill"] == 500_000
    assert plan(market.at("06-16 15:59"), 3, mill=4) is None
    assert lines(market, "planned_wh") == {"mill": 1_000_000, "shop": 0, g.MANAGER: -1_000_000}
    assert plan(market.at("06-16 16:00"), 4, mill=2) == "gate_closed"
    assert plan(market, 4, mill=4) is None


def test_plans_are_refused_whole_and_name_the_member_at_fault():
    market = village()
    plan(market, 2, mill=1)
    assert plan(market, 3, "B", mill=1) == "unknown_member"
    assert plan(market, 2, shop=-1, mill=5) == "stale_version"
    assert plan(market, 3, shop=-1, mill=0.0001) == "bad_quantity"
    assert market.answer.objections[0].detail.startswith("mill: ")
    assert plan(market, 1, shop=-2) is None
    assert schedule(market) == {"production": 1000, "consumption": 2000}


def test_the_manager_gets_the_exact_remainder():
    market = village()
    plan(market, 1, mill=2, shop=-1)
    market.schedule("A", 1, ("sell", "B", 1))
    market.schedule("B", 1, ("buy", "A", 1))
    deliver(market).reading("A", 550, meter="mill-1")
    assert lines(market, "complete") == {"mill": True, "shop": False, g.MANAGER: False}
    market.reading("A", 200, meter="shop-1", direction="withdrawal")
    assert lines(market) == {"mill": 551, "shop": 551, g.MANAGER: -1}
    assert all(lines(market, "complete").values())
    market.reading("A", 1000, meter="battery")
    assert lines(market) == {"mill": 551, "shop": 551, g.MANAGER: 11_009}


def test_corrections_that_cancel_in_the_group_still_reach_the_members():
    market = deliver(village())
    batch = {
        "start": NOON,
        "meters": ["mill-1", "shop-1"],
        "groups": ["A", "A"],
        "directions": ["feed_in"] * 2,
    }
    market.send(m.SubmitReadings, **batch, kwh=["100", "0"], versions=[1, 1])
    market.at("08-20 09:00").send(m.SubmitReadings, **batch, kwh=["0", "100"], versions=[2, 2])
    assert lines(market) == {"mill": 0, "shop": 1101, g.MANAGER: 0}


def test_a_meter_that_changes_hands_leaves_its_past_with_the_old_member():
    market = deliver(village())
    market.send(g.RegisterMember, group="A", member="heir", meter="mill-1")
    market.at("13:00").reading("A", 7, meter="mill-1")
    market.reading("A", 9, meter="mill-1", start=NOON + PERIOD)
    assert lines(market, "metered_wh") == {"mill": 7000, "shop": 0, g.MANAGER: 0}
    assert lines(market, "metered_wh", NOON + PERIOD) == {"mill": 0, "shop": 0, "heir": 9000, g.MANAGER: 0}


def test_a_group_learns_nothing_by_naming_the_meter_of_another():
    market = deliver(village())
    market.reading("B", 500, meter="mill-1")
    assert not any(lines(market, "metered_wh").values())


@pytest.mark.parametrize(
    ("markets", "price_cents"), [("", 11_010), ("intraday", 8000), ("intraday day-ahead", 6000)]
)
def test_a_pooled_plant_earns_the_market_price_and_its_premium_on_what_it_feeds_in(markets, price_cents):
    market = village()
    assert market.send(g.PoolPlant, group="B", meter="roof", premium="0.001") == "bad_price"
    assert market.send(g.PoolPlant, group="B", meter="roof") is None
    for group, side in [("A", "buy"), ("C", "sell")] if "day-ahead" in markets else ():
        market.send(auction.SubmitAuctionBid, group=group, bid="d", side=side, start=NOON, price="60", mw="1")
    if "intraday" in markets:
        market.at("09:00").trade("A", "C", 80, 1)
    deliver(market).reading("B", 100, meter="roof")
    market.reading("B", 30, meter="roof", direction="withdrawal")
    (earned,) = market.events(g.PlantsSettled)
    assert (earned.market_value_cents, earned.premium_cents) == ([price_cents // 10], [200])
    market.at("07-20 09:00").reading("C", 100, version=2, meter="roof")
    assert market.at("08-10 00:00").invoices("renewable_premium") == [(1, "B", 200), (2, "B", -200)]


def test_nothing_is_kept_of_a_closed_month_and_nothing_at_all_without_members():
    def held(market):
        tasks = (task for task in market.engine.tasks if task.service.name in ("members", "premiums"))
        return [bool(task.service.state.days) for task in tasks]

    market = village()
    market.send(g.PoolPlant, group="B", meter="roof")
    assert held(deliver(market)) == [True, True]
    assert held(market.at("2027-02-10 00:00")) == [False, False]
    unused = deliver(Sandbox())
    unused.reading("A", 1)
    assert held(unused) == [False, False]


def latest(log, kind, *columns):
    """The standing figures by period, group and any further name, before each command and at the end."""
    held = {}
    for event in log:
        if isinstance(event, m.Command):
            yield held
        elif type(event) is kind and NOON <= event.start < NOON + 3 * PERIOD:
            names = zip(event.groups, getattr(event, "members", event.groups), strict=True)
            figures = zip(*(getattr(event, column) for column in columns), strict=True)
            held |= {(event.start, *name): row for name, row in zip(names, figures, strict=True)}
    yield held


def naive_line(log, start, group, member):
    """(metered, planned) Wh, from the accepted commands alone."""
    refused = {each.cause for each in log if type(each) is m.CommandAnswered and each.objections}
    owners, readings, planned_wh = {}, {}, 0
    for each in (each for each in log if isinstance(each, m.Command) and each.id not in refused):
        if type(each) is g.RegisterMember and each.group == group and each.at < start + PERIOD:
            owners[each.meter] = each.member
        elif type(each) is g.SubmitMemberPlans and (each.group, each.series[0].member) == (group, member):
            sign = 1 if each.series[0].kind == "production" else -1
            planned_wh = sign * int(each.series[0].mw[(start - NOON) // PERIOD] * 250_000)
        elif type(each) is m.SubmitReadings and each.start == start:
            for meter, named, flow, kwh in zip(
                each.meters, each.groups, each.directions, each.kwh, strict=True
            ):
                readings[meter, flow] = (named == group) * (1 if flow == "feed_in" else -1) * to_wh(kwh)
    return sum(wh for (meter, _), wh in readings.items() if owners.get(meter) == member), planned_wh


@pytest.mark.parametrize("seed", range(10))
def test_lines_agree_with_a_naive_reckoning_and_always_sum_to_the_groups(seed):
    log = list(Engine(layout(1 + seed % 3)).run(to_last_invoice(commands(seed))))
    own = latest(log, g.MembersSettled, "metered_wh", "planned_wh", "amount_cents")
    whole = latest(log, m.PeriodSettled, "metered_wh", "position_wh", "amount_cents")
    for members, groups in zip(own, whole, strict=True):
        by_group = defaultdict(list)
        for (start, group, _), line in members.items():
            by_group[start, group, group].append(line)
        for key, held in by_group.items():
            assert tuple(map(sum, zip(*held, strict=True))) == groups[key]

    prices = {each.start: each.price_cents for each in log if type(each) is m.ImbalancePriceSet}
    assert any(line[2] for line in members.values())
    for (start, group, member), line in members.items():
        if member != g.MANAGER:
            metered_wh, planned_wh = naive_line(log, start, group.removesuffix("@North"), member)
            assert line == (metered_wh, planned_wh, amount_cents(metered_wh - planned_wh, prices[start]))
