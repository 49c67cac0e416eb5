"""The participants on a clock that is not theirs."""

import gc
from collections import Counter, defaultdict, deque
from datetime import UTC, date, datetime, timedelta

from gridtally.market import layout
from gridtally.model.messages import Tick
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.engine import Engine
from gridtally.simulation import MIN_GROUPS, Participants
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.participants import AUCTION_EVENTS

TODAY = date(2026, 9, 8)
NOON = datetime(2026, 9, 8, 10, 7, 13, tzinfo=UTC)


def drive(times, lag=0):
    """Join a market at the first of `times`, and hear of everything `lag` steps late."""
    participants, engine = Participants(TODAY, None, 10, 5, Rulebook()), Engine(layout())
    log, under_way = engine.send([Tick(at=times[0]), *participants.opening()]), deque()
    for now in times:
        under_way.append(engine.send([*participants.act(now), Tick(at=now)]))
        log += under_way[-1]
        for message in under_way.popleft() if len(under_way) > lag else ():
            participants.observe(message)
        assert participants.next_time > now
    return log


def every(seconds, first, hours):
    return [first + timedelta(seconds=offset) for offset in range(0, hours * 3600, seconds)]


def refusals(log):
    return Counter(
        each.reason for event in log if event.type == "CommandAnswered" for each in event.objections
    )


def test_joining_at_noon_skips_what_is_closed_and_plays_the_rest():
    log = drive(every(20, NOON, 5), lag=2)
    assert refusals(log).total() <= 8
    prices = [event for event in log if event.type == "ImbalancePriceSet" and event.start > NOON]
    played = prices[3:]
    assert len(played) >= 15
    assert all(price.index_cents is not None for price in played)
    assert all(0 < abs(price.basis.balance_kw) < 3_500_000 for price in played)


def test_a_long_pause_brings_no_flood_of_refusals():
    log = drive(every(60, NOON, 2) + every(60, NOON + timedelta(hours=20), 2))
    assert refusals(log).total() <= 8
    assert any(event.type == "TradeExecuted" and event.at > NOON + timedelta(hours=20) for event in log)


def test_without_end_next_months_energy_is_listed_and_dealt():
    log = drive(every(600, NOON, 1))
    awards = [event for event in log if event.type == "ForwardAwarded"]
    assert {(each.origin, each.month) for each in awards} == {
        ("listing", "2026-10"),
        ("bilateral", "2026-10"),
    }


def test_participants_that_start_again_stand_by_what_they_won_at_auction():
    engine, last = Engine(layout()), datetime(2026, 9, 7, 10, 20, tzinfo=UTC)

    def play(participants, until, earliest):
        log = []
        while (now := max(participants.next_time, earliest)) < until:
            for message in engine.send([*participants.act(now), Tick(at=now)]):
                participants.observe(message)
                log.append(message)
        return log

    first, second = (Participants(TODAY, 1, 10, 5, Rulebook()) for _ in range(2))
    engine.send(first.opening())
    for message in play(first, last, first.next_time):
        if type(message) in AUCTION_EVENTS:
            second.observe(message)
    log = play(second, datetime(2026, 9, 7, 23, 30, tzinfo=UTC), last)
    lines = defaultdict(dict)
    for event in [event for event in log if event.type == "PeriodSettled"]:
        lines[event.start].update(zip(event.groups, event.imbalance_wh, strict=True))
    for price in [event for event in log if event.type == "ImbalancePriceSet"][:4]:
        assert price.basis.balance_kw * 250 == -sum(lines[price.start].values())
        assert max(map(abs, lines[price.start].values())) < 1_000 * 250_000
    assert len(lines) >= 4
    assert "HoldFcr" not in {message.type for message in log}


def test_without_end_only_open_days_are_kept():
    def days_held():
        gc.collect()
        return sum(type(each) is DeliveryDay for each in gc.get_objects())

    before = days_held()
    participants = Participants(TODAY, None, MIN_GROUPS, 5, Rulebook())
    sent = [participants.act(now) for now in every(6 * 3600, NOON, 24 * 8)]
    assert all(sent)
    assert 1 <= days_held() - before <= 3
