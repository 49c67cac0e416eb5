"""The log on Kafka. A market's topics, groups and transactional ids all begin with its name and a dot."""

import asyncio
from collections.abc import AsyncIterator, Collection, Mapping, Sequence
from contextlib import asynccontextmanager
from typing import Any

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, ConsumerRebalanceListener, TopicPartition, codec

from gridtally.runtime.kafka import admin
from gridtally.runtime.kafka.guard import CALL_SECONDS, guarded, started
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, Record, Topic, received_at
from gridtally.runtime.waiting import pause

BATCH_BYTES = 512 * 1024
READ_RECORDS = 5000
FULL_RECORDS, SETTLING_SECONDS = 1000, 0.01
TASK_HEADER = "gridtally-task"

# How long the broker holds a fetch that finds nothing. Whatever else is asked on the connection waits behind
# it, and so does a partition that was left out of it. But short fetches keep an idle market's broker busy.
BUSY_FETCH_MS, IDLE_FETCH_MS = 100, 1000

_LOG_APPEND_TIME = 1
_BYTES_PER_SECOND = 2**20

# aiokafka has no setting for the level, and its own, 9, takes a tenth of a busy service's time.
codec.lz4_encode.__defaults__ = (1,)


class KafkaLog:
    def __init__(self, settings: KafkaSettings) -> None:
        self.settings = settings
        self._options = settings.client_options() | {"client_id": f"gridtally-{settings.market}"}

    def __str__(self) -> str:
        return f"the topics {self.settings.market}.* at {self.settings.servers}"

    async def partitions(self) -> dict[str, int]:
        return await admin.partitions(self.settings)

    async def create(self, topics: Sequence[Topic]) -> None:
        await admin.create(self.settings, topics)

    @asynccontextmanager
    async def reader(self, positions: Mapping[Stream, int]) -> AsyncIterator["_Reader"]:
        consumer = AIOKafkaConsumer(
            **self._options,
            isolation_level="read_committed",
            enable_auto_commit=False,
            # Jumping over records that are gone would lose them in silence.
            auto_offset_reset="none",
            fetch_max_wait_ms=BUSY_FETCH_MS,
        )
        async with started(consumer, self.settings.servers):
            partitions = {
                stream: TopicPartition(self._named(stream.topic), stream.partition) for stream in positions
            }
            consumer.assign(list(partitions.values()))
            for stream, offset in positions.items():
                consumer.seek(partitions[stream], offset)
            yield _Reader(consumer, partitions)

    @asynccontextmanager
    async def writer(self, name: str, is_task: bool = True) -> AsyncIterator["_Transactions"]:
        async with started(self._producer(self._named(name)), self.settings.servers) as producer:
            yield _Transactions(producer, self.settings.market, [(TASK_HEADER, b"")] if is_task else [])

    @asynccontextmanager
    async def sender(self) -> AsyncIterator["_Sender"]:
        async with started(self._producer(None), self.settings.servers) as producer:
            yield _Sender(producer, self.settings.market, [])

    def _producer(self, transactional_id: str | None) -> Any:
        return AIOKafkaProducer(
            **self._options,
            enable_idempotence=True,
            transactional_id=transactional_id,
            compression_type="lz4",
            max_batch_size=BATCH_BYTES,
            max_request_size=admin.MAX_RECORD_BYTES,
            # A transaction right after another is told to come back. It can, within a few milliseconds.
            retry_backoff_ms=10,
        )

    async def claims(self, topic: str) -> AsyncIterator[set[int]]:
        """A consumer group shares out the partitions. It reads nothing: fencing alone keeps things safe."""
        session_ms = self.settings.session_seconds * 1000
        consumer = AIOKafkaConsumer(
            **self._options,
            group_id=self._named(topic.partition(".")[0]),
            group_instance_id=self.settings.worker,
            enable_auto_commit=False,
            session_timeout_ms=session_ms,
            heartbeat_interval_ms=min(1000, session_ms // 4),
        )
        listener = _Listener(consumer)
        consumer.subscribe([self._named(topic)], listener=listener)
        async with started(consumer, self.settings.servers):
            while True:
                await pause(1, listener.changed)
                if listener.changed.is_set():
                    listener.changed.clear()
                    yield listener.assigned
                # This reads nothing, but raises what has gone wrong in the group.
                async with guarded("stay in the group"):
                    await consumer.getmany()

    def _named(self, name: str) -> str:
        return f"{self.settings.market}.{name}"


class _Listener(ConsumerRebalanceListener):  # type: ignore[misc]
    def __init__(self, consumer: Any) -> None:
        self._consumer = consumer
        self.assigned: set[int] = set()
        self.changed = asyncio.Event()

    def on_partitions_revoked(self, revoked: Collection[Any]) -> None:
        """Most partitions come straight back, so their tasks run on until the new shares are known."""

    def on_partitions_assigned(self, assigned: Collection[Any]) -> None:
        self._consumer.pause(*assigned)
        self.assigned = {each.partition for each in assigned}
        self.changed.set()


class _Reader:
    def __init__(self, consumer: Any, partitions: dict[Stream, Any]) -> None:
        self._consumer, self._partitions = consumer, partitions
        self._streams = {partition: stream for stream, partition in partitions.items()}

    async def read(self, wait_seconds: float, skip: Collection[Stream] = ()) -> dict[Stream, list[Record]]:
        wanted = [partition for stream, partition in self._partitions.items() if stream not in skip]
        # What has been fetched for a skipped partition stays in the consumer, which fetches no more of it.
        async with guarded("read", CALL_SECONDS + wait_seconds):
            found = await self._consumer.getmany(
                *wanted, timeout_ms=wait_seconds * 1000, max_records=READ_RECORDS
            )
        # aiokafka offers no setter.
        self._consumer._fetcher._fetch_max_wait_ms = BUSY_FETCH_MS if found or skip else IDLE_FETCH_MS
        return {
            self._streams[partition]: list(map(_record, batch)) for partition, batch in found.items() if batch
        }

    async def position(self, stream: Stream) -> int:
        async with guarded("find a position"):
            return int(await self._consumer.position(self._partitions[stream]))

    async def ends(self) -> dict[Stream, int]:
        async with guarded("find the end of a topic", CALL_SECONDS / 2):
            ends = await self._consumer.end_offsets(list(self._streams))
        return {self._streams[partition]: end for partition, end in ends.items()}


def _record(record: Any) -> Record:
    is_stamped = record.timestamp_type == _LOG_APPEND_TIME
    return Record(
        record.offset,
        record.value or b"",
        record.key,
        bool(record.headers) and record.headers[0][0] == TASK_HEADER,
        received_at(record.timestamp) if is_stamped else None,
    )


class _Sender:
    def __init__(self, producer: Any, market: str, headers: list[tuple[str, bytes]]) -> None:
        self._producer, self._market, self._headers = producer, market, headers

    async def commit(self, entries: Mapping[Stream, Sequence[Entry]]) -> None:
        size = sum(len(entry.value) for batch in entries.values() for entry in batch)
        async with guarded("commit", CALL_SECONDS + size / _BYTES_PER_SECOND):
            await self._write(entries)

    async def _write(self, entries: Mapping[Stream, Sequence[Entry]]) -> None:
        sent = await asyncio.gather(*map(self._send, entries, entries.values()), return_exceptions=True)
        for outcome in sent:
            if outcome is not None:
                raise outcome

    async def _send(self, stream: Stream, entries: Sequence[Entry]) -> None:
        batch = self._producer.create_batch()
        for value, key in entries:
            if batch.append(timestamp=None, key=key, value=value, headers=self._headers) is None:
                await self._deliver(stream, batch)
                batch = self._producer.create_batch()
                batch.append(timestamp=None, key=key, value=value, headers=self._headers)
        if batch.record_count():
            await self._deliver(stream, batch)

    async def _deliver(self, stream: Stream, batch: Any) -> None:
        topic = f"{self._market}.{stream.topic}"
        delivery = await self._producer.send_batch(batch, topic, partition=stream.partition)
        await delivery


class _Transactions(_Sender):
    async def _write(self, entries: Mapping[Stream, Sequence[Entry]]) -> None:
        await self._producer.begin_transaction()
        # A commit succeeds even if a send inside it has failed, so every delivery is awaited first.
        await super()._write(entries)
        await self._producer.commit_transaction()
        # The broker would turn the next one away just now. Meanwhile, more work gathers for it.
        if sum(map(len, entries.values())) < FULL_RECORDS:
            await asyncio.sleep(SETTLING_SECONDS)
