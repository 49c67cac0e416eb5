"""One contract for every log, and for the worker on top of it."""

import asyncio
import json
import random
from contextlib import aclosing, asynccontextmanager
from datetime import UTC, datetime, timedelta

import pytest

from gridtally.intraday.service import Intraday
from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime.checkpoint import last_checkpoint
from gridtally.runtime.codec import decode, encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.export import export_log
from gridtally.runtime.following import Follower
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.layout import DEAD_LETTERS, INBOX, Stream
from gridtally.runtime.local import LocalLog
from gridtally.runtime.log import Entry, Fenced, LogDown, Topic, read_span
from gridtally.runtime.logfile import LogReader
from gridtally.runtime.remote import feed
from gridtally.runtime.snapshot import Snapshot
from gridtally.runtime.topics import open_market
from gridtally.runtime.vault import CHUNK_BYTES, Vault
from gridtally.runtime.worker import Worker
from tests.random_market import random_market

A, B = Stream("a"), Stream("b", 1)


@pytest.fixture(params=["local", "kafka"])
async def log(request, tmp_path, market_name):
    if request.param == "kafka":
        broker = await asyncio.to_thread(request.getfixturevalue, "broker")
        log = KafkaLog(KafkaSettings(servers=broker.address, market=market_name))
    else:
        log = LocalLog(tmp_path / "log.sqlite")
    await log.create([Topic("a", 1), Topic("b", 2, stamped=True)])
    yield log
    if request.param == "local":
        log.close()


async def records_of(log, stream, start=0):
    return [record async for records in read_span(log, stream, start) for record in records]


async def values_of(log, stream, start=0):
    return [record.value for record in await records_of(log, stream, start)]


async def test_topics_keep_their_partitions(log):
    await log.create([Topic("b", 5), Topic("c", 3)])
    assert await log.partitions() == {"a": 1, "b": 2, "c": 3}


async def test_records_come_back_in_order_from_any_offset(log):
    values = [b"%d" % number * 200 for number in range(3000)] + [bytes(range(256)) * 8000]
    async with log.writer("one") as writer:
        await writer.commit({A: list(map(Entry, values[:10])), B: [Entry(b"other")]})
        await writer.commit({A: list(map(Entry, values[10:]))})
    records = await records_of(log, A)
    assert [record.value for record in records] == values
    assert await values_of(log, A, records[2998].offset) == values[2998:]


async def test_a_record_tells_who_wrote_it_and_in_a_stamped_topic_when(log):
    async with log.writer("task") as task, log.sender() as sender:
        await task.commit({A: [Entry(b"1")]})
        await sender.commit({B: [Entry(b"2")]})
    (first,), (second,) = await records_of(log, A), await records_of(log, B)
    assert (first.from_task, first.received, second.from_task) == (True, None, False)
    assert timedelta(0) <= datetime.now(UTC) - second.received < timedelta(minutes=5)


async def test_a_new_writer_fences_the_old_one(log):
    async with log.writer("same") as old:
        await old.commit({A: [Entry(b"before")]})
        async with log.writer("same") as new:
            with pytest.raises(Fenced):
                await old.commit({A: [Entry(b"zombie")]})
            await new.commit({A: [Entry(b"after")]})
    assert await values_of(log, A) == [b"before", b"after"]


async def test_a_commit_that_fails_in_part_leaves_nothing(log):
    async with log.writer("same") as writer:
        with pytest.raises((LogDown, AssertionError)):
            await writer.commit({A: [Entry(b"half")], Stream("b", 7): [Entry(b"nowhere")]})
    async with log.writer("same") as writer:
        await writer.commit({A: [Entry(b"whole")]})
    assert await values_of(log, A) == [b"whole"]


async def test_a_skipped_stream_waits_and_loses_nothing(log):
    async with log.writer("one") as writer, log.reader({A: 0, B: 0}) as reader:
        await writer.commit({A: [Entry(b"a")], B: [Entry(b"b")]})
        assert list(await reader.read(20, skip=[A])) == [B]
        assert (await reader.read(20))[A][0].value == b"a"


@asynccontextmanager
async def working(log, market, clean_stop=True):
    stop = asyncio.Event()
    run = asyncio.create_task(Worker(log, market, market.services, snapshot_records=60).run(stop))
    yield run
    stop.set() if clean_stop else run.cancel()
    await asyncio.wait([run])


async def reached(log, market, place):
    follower = Follower(log, market)
    async with asyncio.timeout(120), aclosing(follower.follow()) as stretches:
        async for _ in stretches:
            if follower.journal.merger.frontier >= place:
                return


async def test_workers_stopped_or_cut_short_give_the_same_log_and_set_bad_records_aside(log, tmp_path):
    market, inputs = await open_market(log, layout, 2), random_market(3, 300)
    order = {"type": "CancelOrder", "id": "x", "group": "A", "order": "o"}
    bad = {
        b"\xff\x00not json": "garbled",
        b"[" * 100_000: "garbled",
        json.dumps(order | {"cause": "x" * 5_000_000}).encode(): "oversized",
        json.dumps(order | {"type": "Teleport"}).encode(): "unknown",
        json.dumps(order | {"version": 2}).encode(): "unknown",
        json.dumps(order | {"at": "9999-12-31T23:59:59-10:00"}).encode(): "invalid",
        json.dumps(order | {"grup": "A"}).encode(): "invalid",
        encode(m.CommandAnswered(outcome="accepted")): "misplaced",
    }
    async with log.writer("stranger", is_task=False) as writer:
        stray = [Entry(json.dumps(order).encode())]
        await writer.commit({INBOX: list(map(Entry, bad)), Stream("intraday.commands"): stray})
    async with working(log, market):
        await reached(log, market, await feed(log, inputs[:120]))
    assert (await last_checkpoint(log, Stream("intraday.state"))).snapshot.chunks
    async with working(log, market, clean_stop=False):
        await feed(log, inputs[120:240])
        await reached(log, market, (inputs[239].at, 0))
    async with working(log, market):
        await feed(log, inputs[240:])
        await reached(log, market, (inputs[-1].at, 1))

    await export_log(log, layout, tmp_path / "log.jsonl")
    expected = [encode(each) for each in Engine(layout(2)).run(inputs) if type(each) is not m.Tick]
    assert [encode(each) for each in LogReader(tmp_path / "log.jsonl")][:-1] == expected
    letters = map(decode, await values_of(log, DEAD_LETTERS))
    assert sorted(letter.problem for letter in letters) == sorted([*bad.values(), "misplaced"])


async def test_a_bug_stops_the_worker_and_skips_nothing(log, monkeypatch):
    market, inputs = await open_market(log, layout, 1), random_market(3, 40)
    end = await feed(log, inputs)
    with monkeypatch.context() as broken:
        broken.setitem(Intraday.handlers, m.PlaceOrder, lambda service, command: 1 // 0)
        with pytest.raises(ExceptionGroup) as raised:
            await Worker(log, market, market.services[:2]).run(asyncio.Event())
    assert raised.group_contains(ZeroDivisionError, match="in task intraday/0")
    stop = asyncio.Event()
    run = asyncio.create_task(Worker(log, market, market.services[:2]).run(stop))
    async with asyncio.timeout(60):
        while encode(m.Tick(id="clock", at=end[0], sequence=end[1])) not in await values_of(
            log, Stream("intraday.answers")
        ):
            await asyncio.sleep(0.2)
    stop.set()
    await run
    answers = [
        each
        for each in map(decode, await values_of(log, Stream("intraday.answers")))
        if type(each) is not m.Tick
    ]
    assert len(answers) == sum(type(each) in Intraday.handlers for each in inputs)


async def test_a_parcel_is_written_once_and_its_slots_are_used_again(log):
    state, chance = Stream("state"), random.Random(1)
    await log.create([Topic(state.topic, 1, compacted=True)])
    parcels = {name: chance.randbytes(CHUNK_BYTES + 10) for name in "abcd"}
    vault, written = Vault(log, state), []
    for names in ("ab", "abc", "bcd", "bcd", ""):
        saved = Snapshot(names.encode() + b"!", {name: parcels[name] for name in names})
        entries, mark = await vault.entries(saved)
        written.append([int(key[7:]) for _, key in entries if key.startswith(b"parcel/")])
        async with log.writer("one") as writer:
            await writer.commit({state: entries})
        # As after a restart, where the new writer waits until its predecessor's commit shows.
        async with log.writer("one"):
            vault = Vault(log, state)
            assert await vault.read(mark) == saved
    assert written == [[0, 1, 2, 3], [4, 5], [0, 1], [], []]
