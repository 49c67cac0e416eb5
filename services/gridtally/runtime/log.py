"""What a worker needs of a durable, partitioned log. Kafka gives it, and so does one SQLite file."""

from collections.abc import AsyncGenerator, AsyncIterator, Collection, Mapping, Sequence
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple, Protocol

from gridtally.model.errors import Unavailable
from gridtally.runtime.layout import Stream

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def received_at(milliseconds: int) -> datetime:
    """A log's stamp, which counts from 1970, as a time."""
    return _EPOCH + timedelta(milliseconds=milliseconds)


class LogDown(Unavailable):
    """The log cannot be reached just now. A commit that raised this may have happened, or not."""


class Fenced(LogDown):
    """Another writer has taken this one's name, and this one can write no more."""


class Entry(NamedTuple):
    value: bytes
    # In a compacted topic, the last entry of each key is kept.
    key: bytes | None = None


class Record(NamedTuple):
    offset: int
    value: bytes
    key: bytes | None
    # Whether a task wrote it. Anything else in a task's topic was sent there by mistake.
    from_task: bool
    # When the log received it, in a topic that stamps its records.
    received: datetime | None


@dataclass(frozen=True)
class Topic:
    name: str
    partitions: int
    # None keeps records for ever.
    retention_days: int | None = None
    compacted: bool = False
    stamped: bool = False


class Reader(Protocol):
    async def read(self, wait_seconds: float, skip: Collection[Stream] = ()) -> dict[Stream, list[Record]]:
        """The next committed records, or nothing after the wait. Offsets rise, and may have gaps."""

    async def position(self, stream: Stream) -> int:
        """The offset from which reading goes on."""

    async def ends(self) -> dict[Stream, int]:
        """For each stream, the position of a reader that has seen all that is committed now."""


class Writer(Protocol):
    async def commit(self, entries: Mapping[Stream, Sequence[Entry]]) -> None:
        """Append all of these, durably, or none."""


class Log(Protocol):
    async def partitions(self) -> dict[str, int]:
        """The market's topics, with the number of partitions of each."""

    async def create(self, topics: Sequence[Topic]) -> None:
        """Create those that are missing."""

    def reader(self, positions: Mapping[Stream, int]) -> AbstractAsyncContextManager[Reader]: ...

    def writer(self, name: str, is_task: bool = True) -> AbstractAsyncContextManager[Writer]:
        """The one writer of this name. Any earlier one is fenced, and what it had begun is settled."""

    def sender(self) -> AbstractAsyncContextManager[Writer]:
        """A writer for the inbox: in order and durable, but a failed commit may have gone through in part.

        It has no transaction, so one that dies holds up no reader. Commands' ids make it safe to try again.
        """

    def claims(self, topic: str) -> AsyncIterator[set[int]]:
        """Which of a topic's partitions fall to this worker, each time that changes."""


async def read_span(
    log: Log, stream: Stream, start: int, end: int | None = None
) -> AsyncGenerator[list[Record]]:
    """The records from `start` up to `end`, or up to the present end."""
    if end is not None and start >= end:
        return
    async with log.reader({stream: start}) as reader:
        end = (await reader.ends())[stream] if end is None else end
        while await reader.position(stream) < end:
            records = (await reader.read(0.05)).get(stream, [])
            if wanted := [record for record in records if record.offset < end]:
                yield wanted
