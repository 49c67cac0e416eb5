"""A log in memory that does all that Kafka may: delay, reorder between partitions, compact, and fail."""

import asyncio
from bisect import bisect_left
from collections import Counter, defaultdict
from contextlib import asynccontextmanager

from gridtally.runtime.log import Fenced, LogDown, Record


class FaultyLog:
    def __init__(self, chance):
        self.chance, self.faults = chance, Counter()
        self.records, self.ends, self.epochs = defaultdict(list), Counter(), Counter()
        self.crash_chance = chance.choice([0.005, 0.02, 0.05])
        self.sender_slowness = chance.choice([20, 200])
        self.waiting = []

    async def delay(self, slowness=1):
        for _ in range(self.chance.randrange(3 * slowness)):
            await asyncio.sleep(0)

    def may_fail(self, fault, weight=1):
        if self.chance.random() < self.crash_chance * weight:
            self.faults[fault] += 1
            raise LogDown(fault)

    def append(self, entries, from_task):
        for stream, batch in entries.items():
            for value, key in batch:
                self.records[stream].append(Record(self.ends[stream], value, key, from_task, None))
                self.ends[stream] += 1
            # Commit markers and aborted records leave gaps.
            self.ends[stream] += self.chance.choice([1, 1, 1, 20])
            self.faults["snapshots"] += any(key == b"snapshot/0" for _, key in batch)
            self.faults["snapshots with old days"] += any(key == b"parcels" for _, key in batch)
            if stream.topic.endswith(".state") and self.chance.random() < 0.2:
                latest = {record.key: record for record in self.records[stream]}
                self.records[stream] = sorted(latest.values())
        self.wake(entries)

    def wake(self, streams=None):
        for future, wanted in self.waiting:
            if not future.done() and (streams is None or any(stream in streams for stream in wanted)):
                future.set_result(None)
        self.waiting = [each for each in self.waiting if not each[0].done()]

    @asynccontextmanager
    async def reader(self, positions):
        yield FaultyReader(self, dict(positions))

    @asynccontextmanager
    async def writer(self, name, is_task=True):
        await self.delay()
        self.epochs[name] += 1
        yield FaultyWriter(self, name, self.epochs[name])


class FaultyReader:
    def __init__(self, log, positions):
        self.log, self.positions = log, positions
        self.slowness = log.chance.choice([1, 1, 1, 10])

    async def read(self, wait_seconds, skip=()):
        log, chance = self.log, self.log.chance
        await log.delay(self.slowness)
        behind = [each for each, at in self.positions.items() if at < log.ends[each] and each not in skip]
        if not behind:
            log.waiting.append((grown := asyncio.get_running_loop().create_future(), self.positions))
            await grown
            return {}
        log.may_fail("crash while reading", 0.3)
        found = {}
        for stream in chance.sample(behind, chance.randint(1, len(behind))):
            records = log.records[stream]
            first = bisect_left(records, self.positions[stream], key=lambda record: record.offset)
            last = first + chance.choice([2, 30, 300, 300])
            self.positions[stream] = records[last].offset if last < len(records) else log.ends[stream]
            found[stream] = records[first:last]
        return {stream: batch for stream, batch in found.items() if batch}

    async def position(self, stream):
        return self.positions[stream]

    async def ends(self):
        return {stream: self.log.ends[stream] for stream in self.positions}


class FaultyWriter:
    def __init__(self, log, name, epoch):
        self.log, self.name, self.epoch = log, name, epoch

    async def commit(self, entries):
        await self.log.delay()
        self.require_epoch()
        self.log.may_fail("crash before a commit")
        self.log.append(entries, from_task=True)
        self.log.may_fail("crash after a commit")

    def require_epoch(self):
        if self.log.epochs[self.name] != self.epoch:
            self.log.faults["zombie fenced"] += 1
            raise Fenced(self.name)
