"""One task on a durable log: recover, then read, step and commit, until told to stop.

Output is a function of input alone. So a task comes back by loading its snapshot and running the inputs
up to its checkpoint again, with the output thrown away.
"""

import asyncio
import logging
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from typing import Any

from gridtally.model.messages import DeadLetter, Message
from gridtally.runtime import snapshot
from gridtally.runtime.checkpoint import Checkpoint, last_checkpoint
from gridtally.runtime.codec import encode
from gridtally.runtime.layout import DEAD_LETTERS, Batches, Stream
from gridtally.runtime.log import Entry, Log, Reader, Record, Writer, read_span
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.screening import screen
from gridtally.runtime.task import Task
from gridtally.runtime.topics import state_topic
from gridtally.runtime.vault import Vault

logger = logging.getLogger("gridtally")

PENDING_LIMIT = 5000
LAG_SECONDS = 5.0
# An idle task still saves its state, long before retention could take the records since its last snapshot.
SNAPSHOT_SECONDS = 600.0
# A busy task works at least this many times as long as it spends on saving.
WORK_PER_SAVING = 10


def _in_background(job: Callable[[], Any]) -> Callable[[], Any]:
    result: Future[Any] = Future()

    def work() -> None:
        try:
            result.set_result(job())
        except Exception as error:
            result.set_exception(error)

    # Not an executor's thread, which would keep the process from stopping until the job is done.
    threading.Thread(target=work, name="job", daemon=True).start()
    return result.result


class DurableTask:
    def __init__(
        self,
        log: Log,
        task: Task,
        metrics: Metrics,
        snapshot_records: int,
        timer: Callable[[], float] = time.monotonic,
    ) -> None:
        self._timer = timer
        self._log, self._task, self._metrics = log, task, metrics
        self._state = Stream(state_topic(type(task.service)), task.service.partition)
        self._checkpoint, self._vault = Checkpoint(), Vault(log, self._state)
        self._snapshot_records = snapshot_records
        self._unsaved_records, self._unsaved_seconds = 0, 0.0
        self._saved_at, self._saving_seconds = self._timer(), 0.0
        self.is_ready = False

    async def run(self, stop: asyncio.Event) -> None:
        # The writer comes first: only once its predecessor is fenced is the checkpoint certain.
        async with self._log.writer(self._task.name) as writer:
            await self._recover()
            positions = {stream: self._position(stream) for stream in self._task.inputs}
            async with self._log.reader(positions) as reader:
                await self._follow(reader, writer, stop)
            if self._unsaved_records:
                await self._save(writer)

    async def _follow(self, reader: Reader, writer: Writer, stop: asyncio.Event) -> None:
        # The question for the ends can take as long as a fetch, and no answer is to wait for it.
        measuring, lag_due = asyncio.create_task(self._measure_lag(reader)), self._timer() + LAG_SECONDS
        try:
            while not stop.is_set():
                if measuring.done():
                    measuring.result()
                    if self._timer() >= lag_due:
                        measuring = asyncio.create_task(self._measure_lag(reader))
                        lag_due = self._timer() + LAG_SECONDS
                if records := await reader.read(0.5, self._inputs_ahead()):
                    await self._work(records, writer)
                if self._snapshot_is_due():
                    await self._save(writer)
        finally:
            measuring.cancel()
            await asyncio.gather(measuring, return_exceptions=True)

    async def _recover(self) -> None:
        self._checkpoint = await last_checkpoint(self._log, self._state)
        mark = self._checkpoint.snapshot
        if mark.chunks:
            saved = await self._vault.read(mark)
            await asyncio.to_thread(snapshot.restore, self._task, saved)
        for stream in self._task.inputs:
            start = mark.positions.get(str(stream), 0)
            async for records in read_span(self._log, stream, start, self._position(stream)):
                await asyncio.to_thread(self._step, {stream: records})
        self._metrics.recoveries.labels(self._task.name).inc()
        facts = {
            "task": self._task.name,
            "from_snapshot": bool(mark.chunks),
            "records": self._unsaved_records,
        }
        logger.info("task recovered", extra={"facts": facts})

    async def _work(self, records: Mapping[Stream, list[Record]], writer: Writer) -> None:
        # In a thread, so that a long step holds up neither heartbeats nor the other tasks' commits.
        output, letters, entries = await asyncio.to_thread(self._step_and_encode, records)
        name = self._task.name
        self._checkpoint.positions |= {str(stream): batch[-1].offset + 1 for stream, batch in records.items()}
        if entries:
            with self._metrics.commit_seconds.labels(name).time():
                await writer.commit({**entries, self._state: [self._checkpoint.entry()]})
        self._metrics.read.labels(name).inc(sum(map(len, records.values())))
        self._metrics.committed(name, output, letters)
        self._metrics.market_time.labels(name).set(self._task.progress.ticked[0].timestamp())
        for letter in letters:
            facts = {"task": name, "record": letter.id, "problem": letter.problem, "detail": letter.detail}
            logger.warning("dead letter", extra={"facts": facts})

    def _step_and_encode(
        self, records: Mapping[Stream, list[Record]]
    ) -> tuple[Batches, list[DeadLetter], dict[Stream, list[Entry]]]:
        output, letters = self._step(records)
        batches: dict[Stream, Sequence[Message]] = {**output, DEAD_LETTERS: letters}
        entries = {
            stream: [Entry(encode(each)) for each in batch] for stream, batch in batches.items() if batch
        }
        return output, letters, entries

    def _step(self, records: Mapping[Stream, list[Record]]) -> tuple[Batches, list[DeadLetter]]:
        began, task, letters = self._timer(), self._task, []
        task.service.offload = _in_background
        for stream, batch in records.items():
            messages, unreadable = screen(stream, batch, task.progress.ticked[0])
            task.feed(task.inputs.index(stream), messages)
            letters += unreadable
            self._unsaved_records += len(batch)
        output = task.step()
        self._unsaved_seconds += self._timer() - began
        return output, letters

    def _snapshot_is_due(self) -> bool:
        if self._unsaved_records and self._timer() - self._saved_at >= SNAPSHOT_SECONDS:
            return True
        is_worth_it = self._unsaved_seconds >= WORK_PER_SAVING * self._saving_seconds
        return self._unsaved_records >= self._snapshot_records and is_worth_it

    async def _save(self, writer: Writer) -> None:
        began = self._timer()
        saved = await asyncio.to_thread(snapshot.take, self._task)
        entries, mark = await self._vault.entries(saved)
        self._checkpoint.snapshot = mark.model_copy(update={"positions": dict(self._checkpoint.positions)})
        await writer.commit({self._state: [*entries, self._checkpoint.entry()]})
        self._saved_at = self._timer()
        self._saving_seconds = self._saved_at - began
        self._unsaved_records, self._unsaved_seconds = 0, 0.0
        self._metrics.snapshot_size.labels(self._task.name).set(saved.size_bytes)

    async def _measure_lag(self, reader: Reader) -> None:
        ends = await reader.ends()
        lag = sum([max(0, end - await reader.position(stream)) for stream, end in ends.items()])
        self._metrics.lag.labels(self._task.name).set(lag)
        self.is_ready = True

    def _inputs_ahead(self) -> list[Stream]:
        inputs = enumerate(self._task.inputs)
        return [stream for index, stream in inputs if self._task.merger.is_ahead(index, PENDING_LIMIT)]

    def _position(self, stream: Stream) -> int:
        return self._checkpoint.positions.get(str(stream), 0)
