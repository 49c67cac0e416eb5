"""A gateway at work: its HTTP server, and the jobs behind it."""

import asyncio
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn
from prometheus_client import CollectorRegistry

from gridtally.gateway import limits
from gridtally.gateway.app import make_app
from gridtally.gateway.clock import Clock
from gridtally.gateway.door import Door
from gridtally.gateway.state import State
from gridtally.gateway.watch import Watch
from gridtally.reporting.store.database import Database
from gridtally.runtime.layout import Layout
from gridtally.runtime.log import Log
from gridtally.streaming.feed import Feed


class _Uvicorn(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Signals belong to the process, which has more than this to stop."""
        yield


class GatewayServer:
    def __init__(
        self,
        log: Log,
        layout: Layout,
        database: Database,
        clock: Clock,
        listener: socket.socket,
        metrics: CollectorRegistry,
    ) -> None:
        self._database, self._listener, self._metrics = database, listener, metrics
        self.door, self.watch, self._feed = Door(log, layout, clock), Watch(database), Feed(log)
        self._knows_time = False

    @property
    def is_ready(self) -> bool:
        return self._knows_time and self.door.is_ready and self.watch.is_ready

    async def run(self, stop: asyncio.Event) -> None:
        async with (
            self._database.pool(4, limits.QUERY_SECONDS) as key_pool,
            self._database.pool(12, limits.QUERY_SECONDS) as pool,
            asyncio.TaskGroup() as group,
        ):
            state = State(self.door, self.watch, self._feed, key_pool, pool, self._metrics, stop)
            jobs = [
                group.create_task(job) for job in (self.door.run(), self.watch.run(), self._feed.run(stop))
            ]
            config = uvicorn.Config(
                make_app(state),
                lifespan="off",
                log_config=None,
                access_log=False,
                server_header=False,
                ws="none",
                timeout_graceful_shutdown=3,
            )
            server = _Uvicorn(config)
            # A stepped clock goes on from where the market stands.
            await self.watch.until(lambda: self.watch.is_ready, 10)
            self.door.clock.move_to(max(self.watch.reached.values(), default=self.watch.place[0]))
            self._knows_time = True
            serving = group.create_task(server.serve([self._listener]))
            await stop.wait()
            server.should_exit = True
            self.watch.stir()
            await serving
            for job in jobs:
                job.cancel()
