"""Market data for the gateway, from either kind of log."""

import asyncio
import logging
import time
from datetime import datetime

from gridtally.marketdata.board import Board
from gridtally.marketdata.desk import Desk, Progress
from gridtally.marketdata.figures import Balance, Candle, ContractFigures
from gridtally.runtime.local import LocalLog
from gridtally.runtime.log import Log, LogDown, Writer
from gridtally.runtime.waiting import RETRY_SECONDS, pause
from gridtally.streaming import records
from gridtally.streaming.records import INPUTS, OUTPUT

logger = logging.getLogger("gridtally")

READ_SECONDS = 0.25
# On the local log, this bounds what a restart must work through again.
SAVE_SECONDS = 30.0


class Feed:
    """Ask it from the event loop in which it runs. Until it has caught up, it gives what it has."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._board = Board()

    def contracts(self, begin: datetime | None = None, end: datetime | None = None) -> list[ContractFigures]:
        """Contracts that have traded and start from `begin` and before `end`, by start and length."""
        return self._board.contracts(begin, end)

    def candles(self, start: datetime, minutes: int) -> list[Candle]:
        """The candles of the contract of `minutes` from `start`, the earliest first."""
        return self._board.candles(start, minutes)

    def balance(self) -> Balance | None:
        return self._board.balance()

    async def run(self, stop: asyncio.Event) -> None:
        """Outages and missing topics are waited out. Any other error is raised, and nothing is skipped."""
        needed, work = (
            (INPUTS, self._compute) if isinstance(self._log, LocalLog) else ([OUTPUT], self._follow)
        )
        is_down = False
        while not stop.is_set():
            try:
                is_there, is_down = await records.has_topics(self._log, needed), False
                if is_there:
                    await work(stop)
            except LogDown as error:
                if not is_down:
                    logger.warning("log unreachable", extra={"facts": {"task": "feed", "cause": str(error)}})
                is_down = True
            await pause(RETRY_SECONDS, stop)

    async def _follow(self, stop: asyncio.Event) -> None:
        """From the beginning each time, since the topic may have been made anew. Repeats change nothing."""
        async with self._log.reader({OUTPUT: 0}) as reader:
            while not stop.is_set():
                async for record in records.in_turns((await reader.read(READ_SECONDS)).get(OUTPUT, [])):
                    saved = records.saved_in(record)
                    if saved and not isinstance(saved, Progress):
                        self._board.put(saved)

    async def _compute(self, stop: asyncio.Event) -> None:
        desk = await records.recover(self._log)
        self._board, saved_at = desk.board, time.monotonic()
        async with (
            self._log.writer("marketdata") as writer,
            self._log.reader(records.positions_of(desk)) as reader,
        ):
            while not stop.is_set():
                for stream, batch in (await reader.read(READ_SECONDS)).items():
                    async for record in records.in_turns(batch):
                        records.take(desk, stream, record)
                if time.monotonic() - saved_at >= SAVE_SECONDS:
                    await _save(desk, writer)
                    saved_at = time.monotonic()
            await _save(desk, writer)


async def _save(desk: Desk, writer: Writer) -> None:
    await writer.commit({OUTPUT: await asyncio.to_thread(records.entries_of, desk)})
    desk.changes.clear()
