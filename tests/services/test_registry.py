from datetime import date

from gridtally.model import messages as m
from gridtally.model.rulebook import Rulebook
from tests.sandbox import DAY, Sandbox, local


def test_one_code_in_two_areas_is_two_groups_and_needs_its_area():
    market = Sandbox().at("09:00")
    assert market.send(m.RegisterGroup, group="A", area="South") is None
    assert market.order("A", "buy", 50, 1) == "unknown_group"
    assert "North and South" in market.answer.objections[0].detail
    market.order("A", "buy", 50, 1, order="same", area="North")
    market.order("A", "sell", 50, 1, order="same", area="South")
    assert [(t.buyer, t.seller, t.self_trade) for t in market.events(m.TradeExecuted)] == [
        ("A@North", "A@South", False)
    ]


def test_a_group_registers_once_and_never_as_the_exchange():
    market = Sandbox()
    assert market.send(m.RegisterGroup, group="A", area="North") == "duplicate_id"
    assert market.send(m.RegisterGroup, group="EXCHANGE", area="North") == "bad_group"


def test_new_rules_hold_from_their_day_and_cannot_reach_days_in_trade():
    market, rules = Sandbox(days=3).at("09:00"), Rulebook(preset="germany-2022")
    assert market.send(m.SetRules, rules=rules) == "gate_closed"
    assert market.send(m.SetRules, first_day=date(2026, 6, 16), rules=rules) == "gate_closed"
    assert market.send(m.SetRules, first_day=date(2026, 6, 17), rules=rules) is None
    market.at("06-18 00:00")
    assert [market.price(local(f"06-{day} 12:00")).rule for day in (16, 17)] == ["cost-based", "germany-2022"]


def test_a_market_keeps_its_time_zone():
    rules = Rulebook(market={"time_zone": "Asia/Shanghai"})
    assert Sandbox().send(m.SetRules, first_day=date(2026, 7, 1), rules=rules) == "bad_rules"


def test_a_day_opens_once_and_not_after_it_is_over():
    market = Sandbox()
    assert market.send(m.OpenDays, first_day=date(2026, 6, 14)) == "bad_period"
    assert market.send(m.OpenDays, first_day=date(2026, 6, 1), last_day=date(2026, 6, 2)) == "gate_closed"


def test_a_day_opened_at_noon_still_gets_every_price_once():
    market = Sandbox().at("06-16 12:00")
    assert market.order("A", "buy", 50, 1, start=local("06-16 18:00")) == "gate_closed"
    assert market.send(m.OpenDays) is None
    assert market.order("A", "buy", 50, 1, start=local("06-16 18:00")) is None
    starts = [event.start for event in market.at("06-18 00:00").events(m.ImbalancePriceSet)]
    assert len(starts) == len(set(starts)) == 3 * 96
    assert starts[0] == local(f"{DAY} 00:00")
