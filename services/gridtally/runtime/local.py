"""The local log: one SQLite file, with the same guarantees as Kafka for a market on one machine."""

import asyncio
import sqlite3
import time
from collections.abc import AsyncIterator, Callable, Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from pathlib import Path
from typing import TypeVar

from gridtally.model.errors import InputError
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, Fenced, LogDown, Record, Topic, received_at
from gridtally.runtime.waiting import pause

Result = TypeVar("Result")

FORMAT = 1
READ_RECORDS = 2000
READ_BYTES = 4 * 2**20
_SCHEMA = f"""
    BEGIN IMMEDIATE;
    CREATE TABLE IF NOT EXISTS streams (
        id INTEGER PRIMARY KEY, topic TEXT, partition INTEGER, compacted INTEGER, stamped INTEGER,
        next INTEGER DEFAULT 0, UNIQUE (topic, partition));
    CREATE TABLE IF NOT EXISTS records (
        stream INTEGER, position INTEGER, value BLOB, key BLOB, from_task INTEGER, received_ms INTEGER,
        PRIMARY KEY (stream, position));
    CREATE UNIQUE INDEX IF NOT EXISTS latest_of_key ON records (stream, key) WHERE key IS NOT NULL;
    CREATE TABLE IF NOT EXISTS writers (name TEXT PRIMARY KEY, epoch INTEGER);
    PRAGMA user_version = {FORMAT};
    COMMIT;
"""


class LocalLog:
    """Keeps every record for ever, except in compacted topics. One thread does all its work."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._thread = ThreadPoolExecutor(1, "local-log")
        # Readers in this process wake when their streams grow. Those in another find out by asking.
        self._waiting: dict[asyncio.Event, Collection[Stream]] = {}
        try:
            self._database = sqlite3.connect(path, timeout=30, isolation_level=None, check_same_thread=False)
            (found,) = self._database.execute("PRAGMA user_version").fetchone()
            if found > FORMAT:
                raise InputError(f"log format {found} needs a later release", path)
            self._database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;")
            if found < FORMAT:
                self._database.executescript(_SCHEMA)
        except sqlite3.Error as error:
            raise InputError(f"cannot open this as a log: {error}", path) from None

    def __str__(self) -> str:
        return str(self._path)

    def close(self) -> None:
        self._thread.shutdown()
        self._database.close()

    async def partitions(self) -> dict[str, int]:
        query = "SELECT topic, count(*) FROM streams GROUP BY topic"
        return await self._transact(lambda database: dict(database.execute(query)))

    async def create(self, topics: Sequence[Topic]) -> None:
        def insert(database: sqlite3.Connection) -> None:
            known = {name for (name,) in database.execute("SELECT topic FROM streams")}
            database.executemany(
                "INSERT INTO streams (topic, partition, compacted, stamped) VALUES (?, ?, ?, ?)",
                [
                    (topic.name, partition, topic.compacted, topic.stamped)
                    for topic in topics
                    for partition in range(0 if topic.name in known else topic.partitions)
                ],
            )

        await self._transact(insert, writes=True)

    @asynccontextmanager
    async def reader(self, positions: Mapping[Stream, int]) -> AsyncIterator["_Reader"]:
        grown = asyncio.Event()
        self._waiting[grown] = set(positions)
        try:
            yield _Reader(self, dict(positions), grown)
        finally:
            del self._waiting[grown]

    @asynccontextmanager
    async def writer(self, name: str, is_task: bool = True) -> AsyncIterator["_Writer"]:
        def take_name(database: sqlite3.Connection) -> int:
            database.execute(
                "INSERT INTO writers VALUES (?, 1) ON CONFLICT DO UPDATE SET epoch = epoch + 1", [name]
            )
            return _epoch_of(database, name)

        yield _Writer(self, name, await self._transact(take_name, writes=True), is_task)

    @asynccontextmanager
    async def sender(self) -> AsyncIterator["_Writer"]:
        yield _Writer(self, "", None, is_task=False)

    async def claims(self, topic: str) -> AsyncIterator[set[int]]:
        """There is one worker, and everything falls to it."""
        yield set(range((await self.partitions())[topic]))
        await asyncio.Event().wait()

    async def _transact(self, work: Callable[[sqlite3.Connection], Result], writes: bool = False) -> Result:
        def in_transaction() -> Result:
            try:
                self._database.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
                with self._database:
                    return work(self._database)
            except sqlite3.OperationalError as error:
                raise LogDown(f"the local log failed: {error}") from None

        return await asyncio.get_running_loop().run_in_executor(self._thread, in_transaction)


def _epoch_of(database: sqlite3.Connection, name: str) -> int:
    return int(database.execute("SELECT epoch FROM writers WHERE name = ?", [name]).fetchone()[0])


class _Reader:
    def __init__(self, log: LocalLog, positions: dict[Stream, int], grown: asyncio.Event) -> None:
        self._log, self._positions, self._grown = log, positions, grown

    async def read(self, wait_seconds: float, skip: Collection[Stream] = ()) -> dict[Stream, list[Record]]:
        found = await self._read_now(skip)
        if not found:
            await pause(wait_seconds, self._grown)
            found = await self._read_now(skip) if self._grown.is_set() else {}
        return found

    async def position(self, stream: Stream) -> int:
        return self._positions[stream]

    async def ends(self) -> dict[Stream, int]:
        return await self._log._transact(
            lambda database: {each: end for _, each, end in self._streams(database)}
        )

    async def _read_now(self, skip: Collection[Stream]) -> dict[Stream, list[Record]]:
        def select(database: sqlite3.Connection) -> dict[Stream, list[Record]]:
            return {
                stream: _records(database, number, self._positions[stream])
                for number, stream, end in self._streams(database)
                if end > self._positions[stream] and stream not in skip
            }

        self._grown.clear()
        found = await self._log._transact(select)
        self._positions |= {stream: records[-1].offset + 1 for stream, records in found.items()}
        return found

    def _streams(self, database: sqlite3.Connection) -> list[tuple[int, Stream, int]]:
        rows = database.execute("SELECT id, topic, partition, next FROM streams")
        return [(row[0], Stream(*row[1:3]), row[3]) for row in rows if row[1:3] in self._positions]


def _records(database: sqlite3.Connection, stream: int, start: int) -> list[Record]:
    query = """SELECT position, value, key, from_task, received_ms FROM records
               WHERE stream = ? AND position >= ? ORDER BY position LIMIT ?"""
    records, size = [], 0
    for offset, value, key, from_task, received_ms in database.execute(query, [stream, start, READ_RECORDS]):
        received = None if received_ms is None else received_at(received_ms)
        records.append(Record(offset, value, key, bool(from_task), received))
        size += len(value)
        if size >= READ_BYTES:
            break
    return records


class _Writer:
    def __init__(self, log: LocalLog, name: str, epoch: int | None, is_task: bool) -> None:
        self._log, self._name, self._epoch, self._is_task = log, name, epoch, is_task

    async def commit(self, entries: Mapping[Stream, Sequence[Entry]]) -> None:
        def append(database: sqlite3.Connection) -> None:
            if self._epoch is not None and _epoch_of(database, self._name) != self._epoch:
                raise Fenced(f"another writer has taken over {self._name}")
            for stream, batch in entries.items():
                self._append(database, stream, batch)

        await self._log._transact(append, writes=True)
        for grown, streams in self._log._waiting.items():
            if any(stream in streams for stream in entries):
                grown.set()

    def _append(self, database: sqlite3.Connection, stream: Stream, batch: Sequence[Entry]) -> None:
        query = "SELECT id, next, compacted, stamped FROM streams WHERE topic = ? AND partition = ?"
        row = database.execute(query, stream).fetchone()
        if row is None:
            raise LogDown(f"the log has no partition {stream.partition} of {stream.topic}")
        number, first, compacted, stamped = row
        received_ms = time.time_ns() // 1_000_000 if stamped else None
        database.executemany(
            "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?)",
            [
                (number, offset, value, key if compacted else None, self._is_task, received_ms)
                for offset, (value, key) in enumerate(batch, first)
            ],
        )
        database.execute("UPDATE streams SET next = ? WHERE id = ?", [first + len(batch), number])
