"""The topics that market data reads, as the real services write them, and ways to look at its figures."""

import asyncio
from contextlib import asynccontextmanager

from gridtally.market import layout
from gridtally.marketdata.desk import TOPICS, Desk
from gridtally.model.messages import Tick
from gridtally.runtime.codec import encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.layout import Stream, event_topic, events_of
from gridtally.runtime.log import Entry
from gridtally.runtime.topics import open_market
from gridtally.streaming.feed import Feed

TOPIC_OF = {
    event: event_topic(service, event) for service in layout().services for event in events_of(service)
}


def log_after(commands, per_tick=10):
    engine, log = Engine(layout()), []
    for first in range(0, len(commands), per_tick):
        log += engine.run(commands[first : first + per_tick])
    return log


def topics_of(log):
    return {
        topic: [each for each in log if type(each) is Tick or TOPIC_OF.get(type(each)) == topic]
        for topic in TOPICS
    }


def topics_after(commands):
    return topics_of(log_after(commands))


def halves(topics):
    """Cut at the middle trade, so that contracts and a period's balance are under way."""
    trades = [each for each in topics["intraday.trades"] if type(each) is not Tick]
    cut = trades[len(trades) // 2].place
    return (
        {topic: [each for each in messages if each.place < cut] for topic, messages in topics.items()},
        {topic: [each for each in messages if each.place >= cut] for topic, messages in topics.items()},
    )


def desk_after(topics, desk=None):
    desk = desk or Desk()
    for topic, messages in topics.items():
        for sequence, message in enumerate(messages):
            desk.take(topic, sequence, message)
    return desk


def shown(source):
    """Everything that a feed or a board answers."""
    contracts = source.contracts(None, None)
    return contracts, [source.candles(each.start, each.minutes) for each in contracts], source.balance()


def expected(topics):
    contracts, candles, balance = shown(desk_after(topics).board)
    assert contracts
    assert balance
    return contracts, candles, balance


async def open_topics(log):
    await open_market(log, layout, 1)


async def write(log, topics, is_task=True):
    async with log.writer("services", is_task) as writer:
        await writer.commit(
            {Stream(topic): [Entry(encode(each)) for each in topics[topic]] for topic in topics}
        )


@asynccontextmanager
async def following(log):
    feed, stop = Feed(log), asyncio.Event()
    async with asyncio.TaskGroup() as group:
        group.create_task(feed.run(stop))
        yield feed
        stop.set()


async def until(condition, seconds=90):
    async with asyncio.timeout(seconds):
        while not (result := condition()):
            await asyncio.sleep(0.1)
    return result
