from datetime import timedelta

import pytest

from gridtally.model import messages as m
from gridtally.model.messages import capacity as c
from gridtally.model.rulebook import Rulebook
from tests.sandbox import DAY, NOON, Sandbox, local


def demand(market, mw, product="aFRR", direction="up", start=NOON):
    return market.send(c.SetCapacityDemand, product=product, direction=direction, start=start, mw=str(mw))


def offer(market, group, price, mw, product="aFRR", direction="up", start=NOON, bid=None):
    terms = {"product": product, "direction": direction, "start": start, "price": str(price), "mw": str(mw)}
    return market.send(c.SubmitCapacityBid, group=group, bid=bid or f"k{len(market.log)}", **terms)


def demanded(market):
    return {(each.product, each.direction): each.demand_kw for each in market.events(c.CapacityDemanded)}


@pytest.mark.parametrize(
    ("product", "direction", "hour"), [("FCR", "both", 8), ("aFRR", "up", 9), ("mFRR", "down", 10)]
)
def test_a_bid_or_a_demand_at_the_closing_time_is_late(product, direction, hour):
    market = Sandbox().at(f"06-14 {hour - 1:02}:59:59")
    assert demand(market, 5, product, direction) is None
    assert offer(market, "A", 1, 5, product, direction) is None
    assert not market.events(c.CapacityCleared)
    assert offer(market.at(f"06-14 {hour:02}:00"), "B", 0, 5, product, direction) == "gate_closed"
    assert demand(market, 9, product, direction) == "gate_closed"
    assert [each.groups for each in market.events(c.CapacityAwarded)] == [["A@North"]]


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ({"group": "NOBODY", "price": -1}, "unknown_group"),
        ({"product": "FCR"}, "bad_contract"),
        ({"direction": "both"}, "bad_contract"),
        ({"price": -1}, "bad_price"),
        ({"price": "1e-10"}, "bad_price"),
        ({"price": "1e400"}, "bad_price"),
        ({"mw": 0}, "bad_quantity"),
        ({"mw": "1.0001"}, "bad_quantity"),
        ({"start": local("13:00")}, "bad_period"),
        ({"start": local("06-16 12:00")}, "gate_closed"),
        ({"bid": "first"}, "duplicate_id"),
    ],
)
def test_a_faulty_bid_is_refused_with_its_reason(fault, reason):
    market = Sandbox()
    assert offer(market, "A", 1, 1, bid="first") is None
    assert offer(market, **{"group": "A", "price": 1, "mw": 1} | fault) == reason


def test_only_its_owner_withdraws_a_bid_and_only_before_the_close():
    market = Sandbox()
    demand(market, 5)
    offer(market, "A", 1, 5, bid="gone")
    offer(market, "A", 2, 5, bid="kept")
    assert market.send(c.WithdrawCapacityBid, group="B", bid="gone") == "unknown_bid"
    assert market.send(c.WithdrawCapacityBid, group="A", bid="gone") is None
    assert market.send(c.WithdrawCapacityBid, group="A", bid="gone") == "unknown_bid"
    assert market.at("06-14 09:00").send(c.WithdrawCapacityBid, group="A", bid="kept") == "gate_closed"
    assert market.events(c.CapacityAwarded)[0].bids == ["kept"]


def test_the_first_block_is_paid_for_three_hours_when_the_clocks_go_forward():
    market, start = Sandbox(), local("2027-03-28 00:00")
    market.send(m.OpenDays, first_day=start.date(), last_day=start.date())
    demand(market, 10, start=start)
    offer(market, "A", 2, 10, start=start)
    (awarded,) = market.at("2027-03-27 09:00").events(c.CapacityAwarded)
    assert (awarded.end - awarded.start, awarded.amount_cents) == (timedelta(hours=3), [6000])


@pytest.mark.parametrize(
    ("auctions", "reserve_mw"),
    [
        ({}, 30 + 50),
        ({("aFRR", "up"): 10}, 10 + 50),
        ({("aFRR", "up"): 10, ("mFRR", "up"): 99}, 10 + 12),
        ({("mFRR", "up"): 0}, 30),
        ({("aFRR", "down"): 10}, 30 + 50),
    ],
)
def test_r_is_the_awarded_capacity_of_each_product_that_had_an_auction(auctions, reserve_mw):
    market = Sandbox()
    for product, direction in [("aFRR", "up"), ("aFRR", "down"), ("mFRR", "up")]:
        offer(market, "C", 1, 12, product, direction)
    for terms, mw in auctions.items():
        demand(market, mw, *terms)
    for start in (local("15:45"), local("16:00")):
        market.bid("up", 100, 30, start=start)
        market.bid("up", 200, 50, product="mFRR", start=start)
    market.at("15:55").measure(5)
    market.at("16:15")
    assert market.price(local("15:45")).basis.reserve_kw == reserve_mw * 1000
    assert market.price(local("16:00")).basis.reserve_kw == 80_000


def test_a_winner_that_bids_too_little_energy_is_flagged_at_the_gate():
    market = Sandbox()
    demand(market, 15)
    for group in "AAB":
        offer(market, group, 1, 5)
    market.bid("up", 90, 4, group="A")
    market.bid("up", 95, 6, group="A")
    market.bid("up", 90, "4.999", group="B")
    market.bid("down", 10, 5, group="B")
    market.bid("up", 90, 5, group="B", product="mFRR")
    (flag,) = market.at("11:35").events(c.EnergyBidsMissed)
    assert (flag.groups, flag.awarded_kw, flag.offered_kw) == (["B@North"], [5000], [4999])
    assert len(market.at("20:00").events(c.EnergyBidsMissed)) == 16


def test_fcr_is_held_by_the_winners_and_by_hand_only_where_there_was_no_auction():
    market, later = Sandbox(), local("16:00")
    demand(market, 9, "FCR", "both")
    offer(market, "A", 1, 6, "FCR", "both")
    offer(market, "B", 2, 6, "FCR", "both")
    assert market.send(m.HoldFcr, group="C", start=NOON, mw="4") is None
    assert market.at("09:00").send(m.HoldFcr, group="C", start=NOON, mw="4") == "bad_terms"
    assert market.send(m.HoldFcr, group="C", start=later, mw="4") is None
    market.at("16:15")
    held = [
        (each.group[0], each.capacity_kw)
        for start in (NOON, later)
        for each in market.events(m.FcrShared, start=start)
    ]
    assert held == [("A", 6000), ("B", 3000), ("C", 4000)]


def test_an_fcr_auction_without_a_winner_leaves_no_fcr():
    market = Sandbox()
    demand(market, 9, "FCR", "both")
    market.bid("up", 100, 30)
    market.at("12:00").measure(20)
    (curves,) = market.at("12:15").events(m.ReservesDelivered, start=NOON)
    assert any(curves.afrr_delivered_kw)
    assert not any(curves.fcr_delivered_kw)


def test_sized_demand_covers_the_combined_deviation_and_is_split_by_the_setting():
    market = Sandbox(capacity={"afrr_share": "0.25"})
    assert market.send(c.SizeCapacityDemand, start=NOON, renewables_mw="300", load_mw="400") is None
    # 1.959964 × 500 MW is 979.982 MW in each direction.
    sizes = {"aFRR": 244_996, "mFRR": 734_986}
    assert demanded(market) == {(product, way): kw for product, kw in sizes.items() for way in ("up", "down")}
    assert market.send(c.SizeCapacityDemand, start=NOON, load_mw="-1") == "bad_quantity"
    assert market.at("06-14 09:00").send(c.SizeCapacityDemand, start=NOON, load_mw="1") == "gate_closed"


def test_demand_is_sized_from_the_recent_need_in_the_same_block():
    market = Sandbox(days=5, capacity={"afrr_share": "1", "history_days": 1})
    for clock, mw in [("11:45", 500), ("12:00", 10), ("15:45", -70)]:
        market.at(clock).measure(mw)
    market.at("06-16 08:00")
    assert market.send(c.SizeCapacityDemand, start=local("06-17 16:00")) == "bad_terms"
    assert market.send(c.SizeCapacityDemand, start=local("06-17 12:00")) is None
    # The root of the mean of 10² and 70² is 50.
    assert demanded(market)["aFRR", "down"] == 97_998
    assert market.at("06-17 08:00").send(c.SizeCapacityDemand, start=local("06-18 12:00")) == "bad_terms"


def test_an_auction_for_a_block_that_new_rules_abolish_awards_nothing():
    market = Sandbox()
    demand(market, 5)
    offer(market, "A", 1, 5)
    assert market.send(m.SetRules, first_day=DAY, rules=Rulebook(capacity={"block_hours": 6})) is None
    (result,) = market.at("06-14 09:00").events(c.CapacityCleared)
    assert (result.awarded_kw, result.shortfall_kw) == (0, 5000)


def test_bids_without_a_demand_make_no_auction():
    market = Sandbox()
    offer(market, "A", 1, 5)
    market.at("06-16 00:00")
    assert not [each for each in market.log if isinstance(each, m.Event) and "Capacity" in each.type]
