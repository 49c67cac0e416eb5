"""The life of a `serve` process: watched from its start, stopped by a signal, and loud when it fails."""

import asyncio
import logging
import signal
import time
from collections.abc import Awaitable, Callable
from typing import Protocol

from gridtally.model.errors import InputError, Unavailable
from gridtally.runtime.log import LogDown
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.observing import endpoints, log_as_json
from gridtally.runtime.worker import RETRY_SECONDS, pause

logger = logging.getLogger("gridtally")

STUCK_SECONDS = 60.0
BUG_STATUS = 70


class Job(Protocol):
    @property
    def is_ready(self) -> bool: ...

    async def run(self, stop: asyncio.Event) -> None: ...


class Process:
    def __init__(self, name: str, prepare: Callable[[Metrics], Awaitable[Job]]) -> None:
        """`prepare` is tried until the log answers."""
        self._name, self._prepare = name, prepare
        self._metrics = Metrics()
        self._job: Job | None = None
        self._beat = time.monotonic()

    def serve(self, host: str, port: int) -> int:
        """Run until SIGTERM or SIGINT, and return the exit status."""
        log_as_json(self._name)
        with endpoints(host, port, self._is_alive, self._is_ready, self._metrics.registry) as bound:
            logger.info("listening", extra={"facts": {"host": host, "port": bound}})
            try:
                asyncio.run(self._run())
            except Exception as error:
                return _report(error)
        logger.info("stopped")
        return 0

    async def _run(self) -> None:
        stop, loop = asyncio.Event(), asyncio.get_running_loop()
        for number in (signal.SIGTERM, signal.SIGINT):
            loop.add_signal_handler(number, stop.set)
        self._keep_beating()
        while self._job is None and not stop.is_set():
            try:
                self._job = await self._prepare(self._metrics)
            except LogDown as error:
                logger.warning("log unreachable", extra={"facts": {"cause": str(error)}})
                await pause(RETRY_SECONDS, stop)
        if self._job:
            await self._job.run(stop)

    def _keep_beating(self) -> None:
        self._beat = time.monotonic()
        asyncio.get_running_loop().call_later(1, self._keep_beating)

    def _is_alive(self) -> bool:
        return time.monotonic() - self._beat < STUCK_SECONDS

    def _is_ready(self) -> bool:
        return self._job is not None and self._job.is_ready


def _report(error: Exception) -> int:
    while isinstance(error, ExceptionGroup):
        error = error.exceptions[0]
    if isinstance(error, InputError | Unavailable):
        logger.error(str(error))
        return 2 if isinstance(error, InputError) else 1
    logger.critical("stopped by a bug; nothing was skipped", exc_info=error)
    return BUG_STATUS
