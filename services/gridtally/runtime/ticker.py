"""Keeps time passing in a market whose inbox is stamped by the log, when nobody sends anything."""

import asyncio
import logging

from gridtally.model.errors import InputError
from gridtally.model.messages import Message, OpenDays, SetRules, Tick
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.checkpoint import end_of
from gridtally.runtime.codec import encode
from gridtally.runtime.layout import INBOX
from gridtally.runtime.log import Entry, Log, LogDown, Writer, read_span
from gridtally.runtime.waiting import RETRY_SECONDS, pause

logger = logging.getLogger("gridtally")

TICK_SECONDS = 1.0


class Ticker:
    """It also opens the market, from today and without end. The registry lets that happen only once."""

    def __init__(self, log: Log, rules: Rulebook) -> None:
        self._log = log
        self._opening: list[Message] = [
            SetRules(id="opening:rules", rules=rules),
            OpenDays(id="opening:days"),
        ]
        self.is_ready = False

    async def run(self, stop: asyncio.Event) -> None:
        while not stop.is_set():
            try:
                async with self._log.sender() as writer:
                    await self._require_stamps(writer)
                    while not stop.is_set():
                        await writer.commit(
                            {INBOX: [Entry(encode(each)) for each in (*self._opening, Tick())]}
                        )
                        self._opening, self.is_ready = [], True
                        await pause(TICK_SECONDS, stop)
            except LogDown as error:
                self.is_ready = False
                logger.warning("log unreachable", extra={"facts": {"cause": str(error)}})
                await pause(RETRY_SECONDS, stop)

    async def _require_stamps(self, writer: Writer) -> None:
        end = await end_of(self._log, INBOX)
        await writer.commit({INBOX: [Entry(encode(Tick()))]})
        async for records in read_span(self._log, INBOX, end):
            if records[-1].received is None:
                raise InputError(
                    f"the inbox of {self._log} stamps nothing: its senders move this market's time"
                )
