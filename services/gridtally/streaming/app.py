"""The Faust app behind `gridtally serve marketdata`.

Its output is not transactional, so the output is also its state: every figure says which record it has
reached, and the progress is written only once the figures before it are safe. Faust commits no offsets.
Kafka would forget them after a week, and Faust would commit them past a handler that had failed.
"""

import asyncio
import logging
import os
import threading
from typing import Any

import faust
from faust.types import TP, EventT, StreamT

from gridtally.marketdata.desk import BALANCING, TRADES, Desk
from gridtally.model.errors import Unavailable
from gridtally.runtime.durable import LAG_SECONDS
from gridtally.runtime.kafka.guard import guarded
from gridtally.runtime.kafka.log import TASK_HEADER, KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, LogDown, Record
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.process import Process
from gridtally.runtime.waiting import RETRY_SECONDS, pause
from gridtally.streaming import records
from gridtally.streaming.configuration import EmbeddedWorker, faust_app
from gridtally.streaming.records import INPUTS, OUTPUT

logger = logging.getLogger("gridtally")

TASK = "marketdata/0"
PUBLISH_SECONDS = 0.2
SEND_SECONDS = 10.0
STOP_SECONDS = 5.0


def serve(settings: KafkaSettings, host: str, port: int) -> int:
    """Run until SIGTERM or SIGINT, and return the exit status."""

    async def prepare(metrics: Metrics) -> MarketData:
        return MarketData(settings, metrics)

    return Process("marketdata", prepare).serve((host, port))


class MarketData:
    def __init__(self, settings: KafkaSettings, metrics: Metrics) -> None:
        self._settings, self._metrics, self._log = settings, metrics, KafkaLog(settings)
        self._streams = {TP(f"{settings.market}.{each.topic}", each.partition): each for each in INPUTS}
        self._desk = Desk()
        self._published = dict(self._desk.progress.positions)
        # The generation of the consumer group in which this copy holds the topics, if it does.
        self._generation: int | None = None
        self._failure: Exception | None = None
        self._knows_share = self._reaches_log = False
        self._app = app = faust_app(settings)
        topics = app.topic(*(each.topic for each in self._streams), acks=False)
        app.agent(topics, name="figures", concurrency=1)(self._figures)
        app.on_partitions_revoked.connect(self._let_go)
        app.on_rebalance_complete.connect(self._take_over)

    @property
    def is_ready(self) -> bool:
        return self._knows_share and self._reaches_log

    async def run(self, stop: asyncio.Event) -> None:
        self._metrics.begin(TASK)
        await self._await_market(stop)
        if stop.is_set():
            return
        worker = EmbeddedWorker(self._app)
        running, watching = asyncio.create_task(worker.start()), asyncio.create_task(self._watch())
        try:
            while not stop.is_set():
                await self._publish_changes()
                await pause(PUBLISH_SECONDS, stop)
                if self._failure:
                    raise self._failure
                if watching.done():
                    watching.result()
                if running.done():
                    raise Unavailable(f"Faust has stopped: {running.exception() or self._app.crash_reason!r}")
        finally:
            self._knows_share = False
            watching.cancel()
            await _stop(worker, status=0 if stop.is_set() else 1)
            running.cancel()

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

    async def _let_go(self, *_: Any, **__: Any) -> None:
        self._generation, self._knows_share = None, False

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
        self._knows_share = True
        facts = {"service": "marketdata", "partitions": sorted({each.partition for each in held})}
        logger.info("partitions assigned", extra={"facts": facts})

    async def _resume(self) -> None:
        desk = await records.recover(self._log)
        positions = records.positions_of(desk)
        await records.require_retained(self._log, positions)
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
            desk.changes = changes | desk.changes
            logger.warning("log unreachable", extra={"facts": {"task": TASK, "cause": str(error)}})
            return
        self._published = positions
        self._metrics.written.labels(TASK).inc(len(figures))
        self._metrics.market_time.labels(TASK).set(min(times[TRADES], times[BALANCING]).timestamp())

    async def _send(self, entries: list[Entry]) -> None:
        topic, headers = f"{self._settings.market}.{OUTPUT.topic}", [(TASK_HEADER, b"")]
        send = self._app.producer.send
        async with guarded("publish", SEND_SECONDS + len(entries) / 1000):
            try:
                sent = [await send(topic, key, value or None, 0, None, headers) for value, key in entries]
            except faust.exceptions.ProducerSendError as error:
                # The cause tells an outage from a refusal.
                raise error.__cause__ or error from None
            await asyncio.gather(*sent)

    async def _watch(self) -> None:
        """Faust waits out an outage without a word, so a reader of our own finds it, and the lag."""
        while True:
            try:
                async with self._log.reader(dict.fromkeys(INPUTS, 0)) as reader:
                    while True:
                        self._show_lag(await reader.ends())
                        self._reaches_log = True
                        await asyncio.sleep(LAG_SECONDS)
            except LogDown as error:
                if self._reaches_log:
                    logger.warning("log unreachable", extra={"facts": {"task": TASK, "cause": str(error)}})
                self._reaches_log = False
                await asyncio.sleep(RETRY_SECONDS)

    def _show_lag(self, ends: dict[Stream, int]) -> None:
        # The last offset is a commit marker, which is never delivered.
        lag = sum(max(0, end - 1 - self._desk.position(stream.topic)) for stream, end in ends.items())
        self._metrics.lag.labels(TASK).set(0 if self._generation is None else lag)


async def _stop(worker: faust.Worker, status: int) -> None:
    """Without a broker Faust never stops, and keeps the process alive. It holds nothing worth the wait."""
    stopped, _ = await asyncio.wait([asyncio.create_task(worker.stop())], timeout=STOP_SECONDS)
    if not stopped:
        logger.warning("leaving without Faust, which has not stopped", exc_info=bool(status))
        deadline = threading.Timer(STOP_SECONDS, os._exit, [status])
        deadline.daemon = True
        deadline.start()


def _record(event: EventT[bytes]) -> Record:
    message = event.message
    from_task = TASK_HEADER in dict(message.headers or ())
    return Record(message.offset, message.value or b"", message.key, from_task, None)
