"""The Faust app behind `gridtally serve marketdata`.

Its output is not transactional, so the output is also its state: every figure says which record it has
reached, and the progress is written only once the figures before it are safe. Faust commits no offsets.
Kafka would forget them after a week, and Faust would commit them past a handler that had failed.
"""

import asyncio
import logging
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import faust
from faust.types import TP, EventT, StreamT

from gridtally.marketdata.desk import BALANCING, TRADES, Desk
from gridtally.model.errors import Unavailable
from gridtally.runtime.kafka.guard import guarded
from gridtally.runtime.kafka.log import TASK_HEADER, KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.log import Entry, LogDown, Record
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.process import Process
from gridtally.runtime.worker import RETRY_SECONDS, pause
from gridtally.streaming import records
from gridtally.streaming.configuration import EmbeddedWorker, faust_app
from gridtally.streaming.records import INPUTS, OUTPUT

logger = logging.getLogger("gridtally")

TASK = "marketdata/0"
PUBLISH_SECONDS = 0.2
STOP_SECONDS = 10.0


def serve(settings: KafkaSettings, host: str, port: int) -> int:
    """Run until SIGTERM or SIGINT, and return the exit status."""

    async def prepare(metrics: Metrics) -> MarketData:
        return MarketData(settings, metrics)

    return Process("marketdata", prepare).serve(host, port)


class MarketData:
    def __init__(self, settings: KafkaSettings, metrics: Metrics) -> None:
        self._settings, self._metrics, self._log = settings, metrics, KafkaLog(settings)
        self._streams = {TP(f"{settings.market}.{each.topic}", each.partition): each for each in INPUTS}
        self._desk = Desk()
        self._published = dict(self._desk.progress.positions)
        # The generation of the consumer group in which this copy holds the topics, if it does.
        self._generation: int | None = None
        self._failure: Exception | None = None
        self.is_ready = False

    async def run(self, stop: asyncio.Event) -> None:
        self._metrics.begin(TASK)
        await self._await_market(stop)
        if stop.is_set():
            return
        async with self._faust_running() as running:
            while not (stop.is_set() or self._failure or running.done()):
                await pause(PUBLISH_SECONDS, stop)
                await self._publish_changes()
            if self._failure:
                raise self._failure
            if not stop.is_set():
                raise Unavailable(f"Faust has stopped: {running.exception() or self._app.crash_reason!r}")

    async def _await_market(self, stop: asyncio.Event) -> None:
        said = None
        while not stop.is_set():
            try:
                if await records.has_topics(self._log, INPUTS):
                    return
                cause = f"{self._log} do not exist yet"
            except LogDown as error:
                cause = str(error)
            if cause != said:
                logger.warning("waiting for the market", extra={"facts": {"cause": cause}})
            said = cause
            await pause(RETRY_SECONDS, stop)

    @asynccontextmanager
    async def _faust_running(self) -> AsyncIterator[asyncio.Task[None]]:
        # Faust insists on a folder, though nothing is kept in it.
        with tempfile.TemporaryDirectory(prefix="gridtally-marketdata-") as folder:
            self._app = app = faust_app(self._settings, folder)
            topics = app.topic(*(each.topic for each in self._streams), acks=False)
            app.agent(topics, name="figures", concurrency=1)(self._figures)
            app.on_partitions_revoked.connect(self._let_go)
            app.on_rebalance_complete.connect(self._take_over)
            worker = EmbeddedWorker(app)
            running = asyncio.create_task(worker.start())
            try:
                yield running
            finally:
                self.is_ready = False
                await asyncio.wait([asyncio.create_task(worker.stop())], timeout=STOP_SECONDS)
                running.cancel()

    async def _let_go(self, *_: Any, **__: Any) -> None:
        self._generation, self.is_ready = None, False

    async def _take_over(self, *_: Any, **__: Any) -> None:
        """Faust's assignor gives all the topics to one copy, and keeps them paused until this returns."""
        app = self._app
        generation, held = app.consumer_generation_id, app.consumer.assignment()
        self._generation = None
        while held and generation == app.consumer_generation_id:
            try:
                await self._resume()
                self._generation = generation
                break
            except LogDown as error:
                logger.warning("log unreachable", extra={"facts": {"task": TASK, "cause": str(error)}})
                await asyncio.sleep(RETRY_SECONDS)
            except Exception as error:
                self._failure = error
                return
        self.is_ready = True
        facts = {"service": "marketdata", "partitions": sorted({each.partition for each in held})}
        logger.info("partitions assigned", extra={"facts": facts})

    async def _resume(self) -> None:
        desk = await records.recover(self._log)
        positions = records.positions_of(desk)
        # This fails if retention has taken records that are needed, where Faust would jump over them.
        async with self._log.reader(positions) as reader:
            for stream in INPUTS:
                await reader.read(0.1, skip=set(INPUTS) - {stream})
        async with guarded("resume reading"):
            for partition, stream in self._streams.items():
                await self._app.consumer.seek(partition, positions[stream])
        self._desk, self._published = desk, dict(desk.progress.positions)
        self._metrics.recoveries.labels(TASK).inc()
        logger.info("task recovered", extra={"facts": {"task": TASK, "positions": self._published}})

    async def _figures(self, stream: StreamT[bytes]) -> None:
        """Faust would log a failure and go on with the next event. Here nothing follows one."""
        read = self._metrics.read.labels(TASK)
        async for event in stream.events():
            # What was fetched before a rebalance may lie beyond records that Faust has dropped.
            if self._failure or event.message.generation_id != self._generation:
                continue
            source = self._streams[event.message.tp]
            try:
                records.take(self._desk, source, _record(event))
            except Exception as error:
                error.add_note(f"in {source} at offset {event.message.offset}")
                self._failure = error
            read.inc()

    async def _publish_changes(self) -> None:
        desk = self._desk
        if self._failure or self._generation is None:
            return
        self._measure_lag()
        if desk.progress.positions == self._published:
            return
        *figures, progress = records.entries_of(desk)
        changes, desk.changes = desk.changes, {}
        positions, times = dict(desk.progress.positions), dict(desk.progress.times)
        try:
            with self._metrics.commit_seconds.labels(TASK).time():
                await self._send(figures)
                await self._send([progress])
        except LogDown as error:
            desk.changes, self.is_ready = changes | desk.changes, False
            logger.warning("log unreachable", extra={"facts": {"task": TASK, "cause": str(error)}})
            return
        self._published, self.is_ready = positions, self._generation is not None
        self._metrics.written.labels(TASK).inc(len(figures))
        self._metrics.market_time.labels(TASK).set(min(times[TRADES], times[BALANCING]).timestamp())

    async def _send(self, entries: list[Entry]) -> None:
        topic, headers = f"{self._settings.market}.{OUTPUT.topic}", [(TASK_HEADER, b"")]
        send = self._app.producer.send
        async with guarded("publish", STOP_SECONDS + len(entries) / 1000):
            try:
                sent = [await send(topic, key, value or None, 0, None, headers) for value, key in entries]
            except faust.exceptions.ProducerSendError as error:
                # The cause tells an outage from a refusal.
                raise error.__cause__ or error from None
            await asyncio.gather(*sent)

    def _measure_lag(self) -> None:
        ends = self._app.monitor.tp_end_offsets
        # The last offset is a commit marker, which is never delivered.
        lags = (
            ends.get(each, 0) - 1 - self._desk.position(stream.topic)
            for each, stream in self._streams.items()
        )
        self._metrics.lag.labels(TASK).set(sum(max(0, lag) for lag in lags))


def _record(event: EventT) -> Record:
    message = event.message
    from_task = TASK_HEADER in dict(message.headers or ())
    return Record(message.offset, message.value or b"", message.key, from_task, None)
