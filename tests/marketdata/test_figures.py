"""The figures against sums worked out by hand, and against what the services publish at the end."""

import random
from datetime import date

import pytest

from gridtally.market import layout
from gridtally.marketdata.desk import BALANCING, RULES, TOPICS, TRADES, Desk
from gridtally.model import messages as m
from gridtally.model.periods import DAY
from gridtally.model.rulebook import Rulebook
from tests.marketdata.markets import desk_after, expected, log_after, shown, topics_after, topics_of
from tests.random_market import random_market
from tests.sandbox import NOON, QUARTER, Sandbox, local


def topics_now(market):
    return topics_of([*market.log, m.Tick(at=market.engine.now)])


def board_of(market):
    return desk_after(topics_now(market)).board


def test_candles_and_means_follow_the_trades_and_leave_out_self_trades():
    market = Sandbox()
    market.at("08:59:59").trade("A", "B", 10, 1)
    market.at("09:00").trade("A", "B", 50, 2)
    market.at("09:01").trade("A", "A", 999, 9)
    market.at("09:02").trade("A", "B", -20, 1)
    market.at("09:04:59").trade("A", "B", 30, 1)
    (contract,) = board_of(market).contracts()
    assert (contract.id_full_cents, contract.id3_cents, contract.id1_cents) == (2400, 2750, None)

    market.at("11:00").trade("A", "B", 70, 1)
    market.at("11:30").trade("A", "B", 90, 1)
    board = board_of(market)
    (contract,) = board.contracts()
    assert (contract.id_full_cents, contract.id3_cents, contract.id1_cents) == (4000, 3600, 7000)
    assert (contract.trades, contract.power_kw) == (6, 7000)
    candles = board.candles(NOON, 15)
    assert [each.begin for each in candles] == [local(each) for each in ("08:55", "09:00", "11:00", "11:30")]
    busy = candles[1]
    assert (busy.open_cents, busy.high_cents, busy.low_cents, busy.close_cents) == (5000, 5000, -2000, 3000)
    assert (busy.trades, busy.power_kw) == (3, 4000)
    assert board.contracts(NOON, NOON + QUARTER) == [contract]
    assert (
        board.contracts(None, NOON) == board.contracts(NOON + QUARTER, None) == board.candles(NOON, 60) == []
    )


def test_the_mean_need_counts_the_cycles_that_have_begun():
    market = Sandbox(balancing={"cycle_seconds": 60})
    market.at("11:59").measure(100)
    market.at("12:02:30").measure(-20)
    balance = board_of(market.at("12:03")).balance()
    assert (balance.until, balance.need_kw, balance.mean_kw) == (local("12:03"), 100_000, 100_000)
    balance = board_of(market.at("12:04:10")).balance()
    assert (balance.until, balance.need_kw, balance.mean_kw) == (local("12:05"), -20_000, 52_000)
    balance = board_of(market.at("12:15")).balance()
    assert (balance.start, balance.until, balance.mean_kw) == (NOON, local("12:15"), 4000)


@pytest.mark.parametrize("seed", range(4))
def test_the_last_figures_are_those_that_the_services_publish(seed):
    log = log_after(random_market(seed))
    board = desk_after(topics_of(log)).board
    fields = m.ContractClosed.model_fields.keys() - m.Event.model_fields.keys()
    closed = [each for each in log if type(each) is m.ContractClosed]
    closed.sort(key=lambda each: (each.start, each.minutes))
    assert any(each.id1_cents for each in closed)
    assert [each.model_dump(include=fields) for each in board.contracts()] == [
        each.model_dump(include=fields) for each in closed
    ]
    for contract in closed:
        assert (
            sum(each.power_kw for each in board.candles(contract.start, contract.minutes))
            == contract.power_kw
        )
    balances = {each.start: each.basis.balance_kw for each in log if type(each) is m.ActivationsClosed}
    assert any(balances.values())
    assert {start: each.figure.mean_kw for start, each in board.by_period.items()} == balances


def test_trades_wait_for_the_rules_of_their_day():
    market = Sandbox(days=2)
    market.send(m.SetRules, first_day=date(2026, 6, 16), rules=Rulebook(intraday={"id1_minutes": 120}))
    market.at("10:30").trade("A", "B", 40, 1)
    market.at("06-16 10:30").trade("A", "B", 40, 1, start=NOON + DAY)
    topics = topics_now(market)
    desk = desk_after({TRADES: topics[TRADES]})
    assert desk.board.contracts() == []
    desk_after({RULES: topics[RULES]}, desk)
    assert [each.id1_cents for each in desk.board.contracts()] == [None, 4000]


@pytest.mark.parametrize("seed", range(5))
def test_figures_survive_any_interleaving_and_crashes_in_the_middle_of_publishing(seed):
    topics, chance = topics_after(random_market(seed % 2, 200)), random.Random(seed)
    desk, published, progress, crashes = Desk(), {}, Desk().progress, 0
    while unread := [topic for topic in TOPICS if desk.position(topic) < len(topics[topic])]:
        topic = chance.choice(unread)
        first = max(0, desk.position(topic) - chance.randrange(3))
        for sequence, message in list(enumerate(topics[topic]))[first : first + chance.randint(1, 12)]:
            desk.take(topic, sequence, message)
        if chance.random() < 0.8:
            published, progress = published | desk.changes, desk.progress.model_copy(deep=True)
        else:
            published |= {key: tally for key, tally in desk.changes.items() if chance.random() < 0.5}
            desk, crashes = Desk(), crashes + 1
            for saved in [*published.values(), progress.model_copy(deep=True)]:
                desk.restore(saved)
        desk.changes.clear()
    assert crashes
    assert shown(desk.board) == expected(topics)
    assert desk.board.by_period == desk_after(topics).board.by_period


def test_only_the_last_days_are_kept_and_older_figures_are_withdrawn():
    market = Sandbox(days=7, balancing={"cycle_seconds": 900})
    for day in range(7):
        market.at(f"06-{15 + day} 10:00").trade("A", "B", 40, 1, start=NOON + day * DAY)
    desk = desk_after(topics_now(market))
    assert [each.start.day for each in desk.board.contracts()] == [17, 18, 19, 20, 21]
    assert desk.board.candles(NOON, 15) == []
    assert min(desk.board.by_period) == local("06-17 02:00")
    assert desk.changes["contract/2026-06-15T10:00:00Z/15"] is None
    assert all((tally is None) == (key.split("/")[1] < "2026-06-17") for key, tally in desk.changes.items())


def test_nothing_that_is_published_names_a_group():
    market = Sandbox()
    market.at("10:00").trade("A", "C", 40, 1)
    desk = desk_after(topics_now(market))
    text = "".join(each.model_dump_json() for each in [*desk.changes.values(), desk.progress])
    assert "id_full_cents" in text
    assert "North" not in text
    assert "South" not in text


def test_the_topics_that_it_reads_have_one_partition_however_many_the_market_has():
    assert [layout(8).topics[topic] for topic in (RULES, TRADES, BALANCING)] == [1, 1, 1]
