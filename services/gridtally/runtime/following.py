"""Reads a whole durable log in market order, as it grows."""

import asyncio
from bisect import bisect_left
from collections import deque
from collections.abc import AsyncGenerator

from pydantic import BaseModel

from gridtally.model.messages import Message, Place, Tick
from gridtally.model.periods import EARLIEST, Instant
from gridtally.runtime.durable import PENDING_LIMIT
from gridtally.runtime.journal import Journal
from gridtally.runtime.layout import Layout, Stream
from gridtally.runtime.log import Log, LogDown, Reader
from gridtally.runtime.merge import place_of
from gridtally.runtime.screening import screen


class Bookmark(BaseModel):
    """Where to go on: all that is placed before `place` is done, and so is each stream up to its offset."""

    place: tuple[Instant, int] = (EARLIEST, 0)
    offsets: dict[str, int] = {}


class Follower:
    def __init__(self, log: Log, layout: Layout, bookmark: Bookmark | None = None) -> None:
        bookmark = bookmark or Bookmark()
        self._log, self._done_before = log, bookmark.place
        self.journal = Journal(layout)
        self.journal.merger.frontiers = [bookmark.place] * len(self.journal.streams)
        self.positions = {stream: bookmark.offsets.get(str(stream), 0) for stream in self.journal.streams}
        self._done = dict(self.positions)
        # The batches that a restart would read again: each with the frontier that frees it, and its end.
        self._open: dict[Stream, deque[tuple[Place, int]]] = {stream: deque() for stream in self.positions}

    def bookmark(self) -> Bookmark:
        """The place after the last stretch."""
        offsets = {str(stream): offset for stream, offset in self._done.items()}
        return Bookmark(place=self.journal.merger.frontier, offsets=offsets)

    async def follow(self) -> AsyncGenerator[list[Message]]:
        """Stretches of the log, each closed by a tick, or empty while it is quiet. Outages are waited out."""
        while True:
            try:
                async with self._log.reader(self.positions) as reader:
                    while True:
                        yield await self._read(reader)
            except LogDown:
                yield []
                await asyncio.sleep(0.5)

    async def present(self) -> AsyncGenerator[list[Message]]:
        """The same, up to where the slowest service stands now."""
        async with self._log.reader(self.positions) as reader:
            ends = await reader.ends()
            while not await self._is_through(reader, ends):
                yield await self._read(reader)

    async def _is_through(self, reader: Reader, ends: dict[Stream, int]) -> bool:
        """Whether a stream that holds the rest back has been read to its end, and so has all before it."""
        merger = self.journal.merger
        frontier = merger.frontier
        slowest = [
            stream
            for stream, at in zip(self.journal.streams, merger.frontiers, strict=True)
            if at == frontier
        ]
        return any([await reader.position(stream) >= ends[stream] for stream in slowest])

    async def _read(self, reader: Reader) -> list[Message]:
        journal, before = self.journal, self.journal.merger.frontier
        ahead = [
            each
            for index, each in enumerate(journal.streams)
            if journal.merger.is_ahead(index, PENDING_LIMIT)
        ]
        for stream, records in (await reader.read(0.25, ahead)).items():
            # Strays are reported by the task that reads this topic, if any does.
            messages, _ = screen(stream, records, before[0])
            self.positions[stream] = records[-1].offset + 1
            needed = (_frontier_after(message) for message in messages[-2:])
            self._open[stream].append((max(needed, default=before), self.positions[stream]))
            journal.add(stream, messages[bisect_left(messages, self._done_before, key=place_of) :])
        frontier = journal.merger.frontier
        for stream, batches in self._open.items():
            while batches and batches[0][0] <= frontier:
                self._done[stream] = batches.popleft()[1]
        return [*journal.release(), journal.reached()] if frontier > before else []


def _frontier_after(message: Message) -> Place:
    """The least frontier at which a message has been dealt with."""
    return message.place if type(message) is Tick else (message.at, message.sequence + 1)
