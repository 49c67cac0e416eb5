"""Keeps time passing in a market whose inbox is stamped by the log, when nobody sends anything."""

import asyncio
import logging
import uuid

from gridtally.model.messages import Message, OpenDays, SetRules, Tick
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.codec import encode
from gridtally.runtime.layout import INBOX
from gridtally.runtime.log import Entry, Log, LogDown
from gridtally.runtime.worker import RETRY_SECONDS, pause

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
        # Two clocks do no harm, so neither should fence the other.
        self._name = f"clock-{uuid.uuid4().hex[:12]}"
        self.is_ready = False

    async def run(self, stop: asyncio.Event) -> None:
        while not stop.is_set():
            try:
                async with self._log.writer(self._name, is_task=False) as writer:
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
