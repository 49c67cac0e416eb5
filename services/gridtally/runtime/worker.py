"""Runs the partitions of some services that fall to this process, and keeps them running."""

import asyncio
import logging
from collections.abc import Sequence

from gridtally.runtime.durable import DurableTask
from gridtally.runtime.intake import make_task
from gridtally.runtime.layout import AnyService, Layout
from gridtally.runtime.log import Fenced, Log, LogDown
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.topics import state_topic
from gridtally.runtime.waiting import RETRY_SECONDS, pause

logger = logging.getLogger("gridtally")

SNAPSHOT_RECORDS = 20_000
# A fenced task has most likely been given away. It waits to be told so, and does not fence back at once.
FENCED_SECONDS = 5.0
STOP_SECONDS = 20.0


class Worker:
    """Trouble with the log is waited out. Any other error ends the worker, and nothing is skipped."""

    def __init__(
        self,
        log: Log,
        layout: Layout,
        services: Sequence[type[AnyService]],
        metrics: Metrics | None = None,
        snapshot_records: int = SNAPSHOT_RECORDS,
    ) -> None:
        self._log, self._layout, self._services = log, layout, services
        self._metrics = metrics or Metrics()
        self._snapshot_records = snapshot_records
        # By service that has its share: the runs of its partitions.
        self._held: dict[str, dict[int, asyncio.Task[None]]] = {}
        self._running: dict[str, DurableTask] = {}

    @property
    def is_ready(self) -> bool:
        """Whether it knows its partitions, has recovered each, and reaches the log."""
        held = sum(map(len, self._held.values()))
        ready = sum(task.is_ready for task in list(self._running.values()))
        return len(self._held) == len(self._services) and ready == held

    async def run(self, stop: asyncio.Event) -> None:
        async with asyncio.TaskGroup() as group:
            claiming = [group.create_task(self._claim(service, group, stop)) for service in self._services]
            await stop.wait()
            # The partitions are given up only once their last snapshots are in the log.
            runs = [run for held in self._held.values() for run in held.values()]
            if runs:
                await asyncio.wait(runs, timeout=STOP_SECONDS)
            for job in (*runs, *claiming):
                job.cancel()

    async def _claim(self, service: type[AnyService], group: asyncio.TaskGroup, stop: asyncio.Event) -> None:
        while not stop.is_set():
            try:
                async for partitions in self._log.claims(state_topic(service)):
                    held = self._held.setdefault(service.name, {})
                    for lost in held.keys() - partitions:
                        held.pop(lost).cancel()
                    for gained in sorted(partitions - held.keys()):
                        held[gained] = group.create_task(self._keep_running(service, gained, stop))
                    facts = {"service": service.name, "partitions": sorted(partitions)}
                    logger.info("partitions assigned", extra={"facts": facts})
            except LogDown as error:
                logger.warning("cannot join", extra={"facts": {"service": service.name, "cause": str(error)}})
                await pause(RETRY_SECONDS, stop)

    async def _keep_running(self, service: type[AnyService], partition: int, stop: asyncio.Event) -> None:
        while not stop.is_set():
            task = make_task(self._layout, service, partition)
            durable = DurableTask(self._log, task, self._metrics, self._snapshot_records)
            self._running[task.name] = durable
            self._metrics.begin(task.name)
            try:
                await durable.run(stop)
            except LogDown as error:
                durable.is_ready, is_fenced = False, isinstance(error, Fenced)
                facts = {"task": task.name, "cause": str(error)}
                logger.warning("task fenced" if is_fenced else "log unreachable", extra={"facts": facts})
                await pause(FENCED_SECONDS if is_fenced else RETRY_SECONDS, stop)
            except Exception as error:
                error.add_note(f"in task {task.name}, after market time {task.service.now.isoformat()}")
                raise
            finally:
                if self._running.get(task.name) is durable:
                    del self._running[task.name]
                    self._metrics.end(task.name)
