"""The life of a `serve` process: watched from its start, stopped by a signal, and loud when it fails."""

import asyncio
import logging
import signal
import time
from collections.abc import Awaitable, Callable
from contextlib import ExitStack
from typing import Protocol

from gridtally.model.errors import InputError, Unavailable
from gridtally.runtime.log import LogDown
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.observing import endpoints, log_as_json
from gridtally.runtime.waiting import RETRY_SECONDS, pause

logger = logging.getLogger("gridtally")

STUCK_SECONDS = 60.0
BUG_STATUS = 70
# Logged once. `up` waits for it.
READY = "ready for work"


class Job(Protocol):
    @property
    def is_ready(self) -> bool: ...

    async def run(self, stop: asyncio.Event) -> None: ...


def stop_on_signals() -> asyncio.Event:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    return stop


def first_cause(error: Exception) -> Exception:
    while isinstance(error, ExceptionGroup):
        error = error.exceptions[0]
    return error


class Process:
    def __init__(self, name: str, prepare: Callable[[Metrics], Awaitable[Job]]) -> None:
        """`prepare` is tried until the log answers."""
        self._name, self._prepare = name, prepare
        self._metrics = Metrics()
        self._job: Job | None = None
        self._beat = time.monotonic()
        self._has_been_ready = False

    def serve(self, address: tuple[str, int] | None) -> int:
        """Run until a signal, and return the exit status. A job with its own probes needs no address."""
        log_as_json(self._name)
        with ExitStack() as stack:
            if address:
                port = stack.enter_context(
                    endpoints(*address, self._is_alive, self._is_ready, self._metrics.registry)
                )
                logger.info("listening", extra={"facts": {"host": address[0], "port": port}})
            try:
                asyncio.run(self._run())
            except Exception as error:
                return _report(error)
        logger.info("stopped")
        return 0

    async def _run(self) -> None:
        stop = stop_on_signals()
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
        if not self._has_been_ready and self._is_ready():
            self._has_been_ready = True
            logger.info(READY)
        asyncio.get_running_loop().call_later(1 if self._has_been_ready else 0.1, self._keep_beating)

    def _is_alive(self) -> bool:
        return time.monotonic() - self._beat < STUCK_SECONDS

    def _is_ready(self) -> bool:
        return self._job is not None and self._job.is_ready


def _report(error: Exception) -> int:
    error = first_cause(error)
    if isinstance(error, InputError | Unavailable):
        logger.error(str(error))
        return 2 if isinstance(error, InputError) else 1
    logger.critical("stopped by a bug; nothing was skipped", exc_info=error)
    return BUG_STATUS
