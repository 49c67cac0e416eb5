"""Reads a whole durable log in market order, as it grows."""

import asyncio
from collections.abc import AsyncGenerator

from gridtally.model.messages import Message
from gridtally.runtime.durable import PENDING_LIMIT
from gridtally.runtime.journal import Journal
from gridtally.runtime.layout import Layout, Stream
from gridtally.runtime.log import Log, LogDown, Reader
from gridtally.runtime.screening import screen


class Follower:
    def __init__(self, log: Log, layout: Layout) -> None:
        self._log = log
        self.journal = Journal(layout)
        self.positions = dict.fromkeys(self.journal.streams, 0)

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
            journal.add(stream, screen(stream, records, before[0])[0])
            self.positions[stream] = records[-1].offset + 1
        return [*journal.release(), journal.reached()] if journal.merger.frontier > before else []
