"""Follows the log into the tables. Rows and the bookmark commit together, so each event counts once."""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from contextlib import aclosing, suppress
from datetime import datetime
from typing import Any

import asyncpg

from gridtally.model.errors import InputError
from gridtally.model.messages import Event, Message
from gridtally.reporting.store.audience import audience_of
from gridtally.reporting.store.database import Connection, Database
from gridtally.reporting.store.projections import PROJECTIONS
from gridtally.reporting.store.projections.base import Context, Rows
from gridtally.reporting.store.writing import Tables
from gridtally.runtime.codec import encode
from gridtally.runtime.following import Bookmark, Follower
from gridtally.runtime.layout import Layout
from gridtally.runtime.log import Log, LogDown
from gridtally.runtime.waiting import RETRY_SECONDS, pause

logger = logging.getLogger("gridtally")

CHANNEL = "gridtally_progress"


class Projector:
    def __init__(self, log: Log, layout: Layout, database: Database, rebuild: bool = False) -> None:
        self._log, self._layout, self._database, self._rebuild = log, layout, database, rebuild
        self.is_ready = False

    async def run(self, stop: asyncio.Event) -> None:
        await self._holding_tables(self._project, stop)

    async def prepare(self, stop: asyncio.Event) -> None:
        """Only what comes first: empty the tables, or check them. Another process may then do the rest."""

        async def once(connection: Connection, _: asyncio.Event) -> None:
            await self._resume(connection, await Tables.of(connection))

        if self._rebuild:
            await self._holding_tables(once, stop)
        else:
            # A check needs no lock. If it cannot be made now, the projector itself will make it.
            with suppress(LogDown):
                async with self._database.connect() as connection:
                    await once(connection, stop)

    async def _holding_tables(
        self, work: Callable[[Connection, asyncio.Event], Awaitable[None]], stop: asyncio.Event
    ) -> None:
        """Until the work ends of its own accord. After an outage it begins again."""
        while not stop.is_set():
            try:
                async with self._database.connect() as connection:
                    # The lock lasts as long as the connection, so a second projector stands by.
                    lock = "SELECT pg_try_advisory_lock(hashtext($1))"
                    while not stop.is_set() and not await connection.fetchval(
                        lock, f"project {self._database.schema}"
                    ):
                        await pause(RETRY_SECONDS / 4, stop)
                    if not stop.is_set():
                        await work(connection, stop)
                    return
            except LogDown as error:
                self.is_ready = False
                logger.warning("reporting waits", extra={"facts": {"cause": str(error)}})
                await pause(RETRY_SECONDS, stop)

    async def _resume(self, connection: Connection, tables: Tables) -> tuple[Follower, int]:
        """A follower from the tables' bookmark, and the number of their last event."""
        if self._rebuild:
            await _empty(tables, connection)
            self._rebuild = False
        progress = await connection.fetchrow("SELECT position, bookmark FROM progress")
        follower = Follower(self._log, self._layout, Bookmark(**progress["bookmark"]) if progress else None)
        await self._require_same_log(follower)
        return follower, progress["position"] if progress else 0

    async def _project(self, connection: Connection, stop: asyncio.Event) -> None:
        tables = await Tables.of(connection)
        follower, position = await self._resume(connection, tables)
        rows = await _RowMaker.restored(connection, position)
        # A commit lost in a power cut is simply made again from the log.
        await connection.execute("SET synchronous_commit = off")
        self.is_ready, saved = True, None
        async with aclosing(follower.follow()) as stretches:
            async for stretch in stretches:
                if stop.is_set():
                    return
                reached = _reached_by_service(follower)
                if not stretch and reached == saved:
                    continue
                by_table = await asyncio.to_thread(tables.gather, rows.of(stretch))
                by_table["progress"] = [(True, rows.context.position, follower.bookmark(), reached)]
                async with connection.transaction():
                    await tables.write(by_table)
                    await connection.execute(f"NOTIFY {CHANNEL}")
                saved = reached

    async def _require_same_log(self, follower: Follower) -> None:
        async with self._log.reader(dict.fromkeys(follower.positions, 0)) as reader:
            ends = await reader.ends()
        if any(position > ends[stream] for stream, position in follower.positions.items()):
            raise InputError(
                f"the database holds another market than {self._log}: --rebuild replaces its tables"
            )


async def _empty(tables: Tables, connection: Connection) -> None:
    """A query can hold one table while it waits for another. If that makes a deadlock, it is tried again."""
    while True:
        with suppress(asyncpg.DeadlockDetectedError):
            await tables.empty()
            await connection.execute(f"NOTIFY {CHANNEL}")
            return


def _reached_by_service(follower: Follower) -> dict[str, datetime]:
    """The market time up to which each service has written. Command topics are the registry's work."""
    reached: dict[str, datetime] = {}
    for stream, (at, _) in zip(follower.journal.streams, follower.journal.merger.frontiers, strict=True):
        service, _, channel = stream.topic.partition(".")
        if channel != "commands":
            reached[service] = min(reached.get(service, at), at)
    return reached


class _RowMaker:
    def __init__(self, context: Context) -> None:
        self.context = context
        self._methods: defaultdict[type, list[Callable[[Any], Rows]]] = defaultdict(list)

    @classmethod
    async def restored(cls, connection: Connection, position: int) -> "_RowMaker":
        maker = cls(Context(position=position))
        for projection in (kind(maker.context) for kind in PROJECTIONS):
            await projection.restore(connection)
            for name, member in vars(type(projection)).items():
                for kind in getattr(member, "projects", ()):
                    maker._methods[kind].append(getattr(projection, name))
        return maker

    def of(self, messages: Sequence[Message]) -> Rows:
        for message in messages:
            if isinstance(message, Event):
                self.context.position += 1
                heading = self.context.position, message.at, message.type, message.id.partition("/")[0]
                yield "events", (*heading, audience_of(message), encode(message).decode())
            for method in self._methods[type(message)]:
                yield from method(message)
