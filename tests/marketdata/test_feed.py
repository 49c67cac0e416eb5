"""The feed on the local log."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from gridtally.marketdata.desk import TRADES
from gridtally.model.errors import Unavailable
from gridtally.runtime.layout import Stream
from gridtally.runtime.local import LocalLog
from gridtally.runtime.log import Entry, LogDown
from gridtally.streaming import records
from gridtally.streaming.feed import Feed
from tests.marketdata.markets import (
    expected,
    following,
    halves,
    open_topics,
    shown,
    topics_after,
    until,
    write,
)
from tests.random_market import random_market

TOPICS = topics_after(random_market(3))


@pytest.fixture
def log(tmp_path):
    log = LocalLog(tmp_path / "log")
    yield log
    log.close()


async def test_the_feed_waits_for_the_market_and_goes_on_from_what_it_saved(log, monkeypatch):
    first, second = halves(TOPICS)
    async with following(log) as feed:
        assert (feed.contracts(None, None), feed.balance()) == ([], None)
        await asyncio.sleep(0.1)
        await open_topics(log)
        await write(log, first)
        await until(lambda: shown(feed) == expected(first))

    taken, take = [], records.take
    monkeypatch.setattr(records, "take", lambda *arguments: (taken.append(arguments), take(*arguments)))
    await write(log, second)
    async with following(log) as feed:
        await until(lambda: shown(feed) == expected(TOPICS))
    assert 0 < len(taken) <= sum(map(len, second.values()))


async def test_the_feed_waits_out_an_outage(log, monkeypatch):
    await open_topics(log)
    await write(log, TOPICS)
    reader, faults = log.reader, [LogDown("the disk is busy")]

    @asynccontextmanager
    async def failing_once(positions):
        if faults:
            raise faults.pop()
        async with reader(positions) as opened:
            yield opened

    monkeypatch.setattr(log, "reader", failing_once)
    async with following(log) as feed:
        await until(lambda: shown(feed) == expected(TOPICS))
    assert not faults


async def test_a_trade_that_no_service_wrote_does_not_count(log, caplog):
    await open_topics(log)
    await write(log, {TRADES: TOPICS[TRADES]}, is_task=False)
    await write(log, TOPICS)
    async with following(log) as feed:
        await until(lambda: shown(feed) == expected(TOPICS))
    assert "stray record" in caplog.text


async def test_an_unreadable_event_stops_the_feed(log):
    await open_topics(log)
    async with log.writer("intraday") as writer:
        await writer.commit({Stream(TRADES): [Entry(b'{"type":"TradeExecuted","version":2}')]})
    with pytest.raises(Unavailable, match=r"intraday\.trades/0 at offset 0"):
        await asyncio.wait_for(Feed(log).run(asyncio.Event()), 30)
