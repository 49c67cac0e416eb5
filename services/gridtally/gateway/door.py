"""Carries commands into the log, brings back their answers, and keeps time passing."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

from gridtally.gateway.clock import Clock
from gridtally.gateway.problems import Problem
from gridtally.model.messages import Command, CommandAnswered, Message, Tick
from gridtally.model.periods import EARLIEST
from gridtally.runtime.codec import encode
from gridtally.runtime.layout import INBOX, Layout
from gridtally.runtime.log import Entry, Log, LogDown, Writer
from gridtally.runtime.screening import MAX_COMMAND_BYTES, screen
from gridtally.runtime.waiting import RETRY_SECONDS

logger = logging.getLogger("gridtally")

ANSWER_SECONDS = 10.0
MOST_WAITING = 50_000
# A tick lets results out to readers, and costs every service a commit. Busy or idle, these are the paces.
BUSY_TICK_SECONDS = 0.1
# Under load, each command since the last tick puts the next off a little, so that answers come first.
TICK_SECONDS_A_COMMAND, LOADED_TICK_SECONDS = 0.02, 2.0
# After a write for several callers, the next waits this long for more. Small writes cost the broker as much.
GATHER_SECONDS = 0.01
LEAST_IDLE_SECONDS = 0.5
IDLE_TICK = timedelta(seconds=10)


@dataclass
class Sending:
    entries: list[Entry]
    stored: asyncio.Future[None]


class Door:
    def __init__(self, log: Log, layout: Layout, clock: Clock) -> None:
        self._log, self.clock = log, clock
        answers = [topic for topic in layout.topics if topic.endswith(f".{CommandAnswered.channel}")]
        self._positions = dict.fromkeys(layout.streams(answers), -1)
        self._sendings: list[Sending] = []
        self._arrived = asyncio.Event()
        self._waiting: dict[str, list[asyncio.Future[CommandAnswered]]] = {}
        self._connected: set[str] = set()
        self.opened = asyncio.Event()

    @property
    def is_ready(self) -> bool:
        return len(self._connected) == 2

    async def run(self) -> None:
        await asyncio.gather(self._persist(self._read_answers), self._persist(self._write))

    async def ask(self, commands: Sequence[Command]) -> list[CommandAnswered | None]:
        """Store commands, and wait for their answers. None is one that is stored but not yet decided."""
        if len(self._waiting) + len(commands) > MOST_WAITING:
            raise Problem(503, "busy", "too many commands await their answers; none of these was taken")
        loop = asyncio.get_running_loop()
        answers = [loop.create_future() for _ in commands]
        for command, answer in zip(commands, answers, strict=True):
            self._waiting.setdefault(command.id, []).append(answer)
        try:
            await self.store(commands)
            if answers:
                await asyncio.wait(answers, timeout=ANSWER_SECONDS)
            return [answer.result() if answer.done() else None for answer in answers]
        finally:
            for command, answer in zip(commands, answers, strict=True):
                if not answer.done():
                    self._waiting[command.id].remove(answer)
                    if not self._waiting[command.id]:
                        del self._waiting[command.id]

    async def store(self, messages: Sequence[Message], seconds: float | None = ANSWER_SECONDS) -> None:
        """Return once these are durable."""
        entries = [Entry(encode(message)) for message in messages]
        if any(len(entry.value) > MAX_COMMAND_BYTES for entry in entries):
            raise Problem(
                413, "too_large", f"a command may have {MAX_COMMAND_BYTES:,} bytes as the log writes it"
            )
        self.clock.move_to(max((message.at for message in messages), default=EARLIEST))
        sending = Sending(entries, asyncio.get_running_loop().create_future())
        self._sendings.append(sending)
        self._arrived.set()
        try:
            # A timeout cancels it, so that an order is not placed long after its sender has given up.
            await asyncio.wait_for(sending.stored, seconds)
        except TimeoutError:
            raise Problem(
                503, "unconfirmed", "the log has not confirmed this: send it again with the same id"
            ) from None

    async def _persist(self, job: Callable[[], Awaitable[None]]) -> None:
        while True:
            try:
                await job()
            except LogDown as error:
                self._connected.discard(job.__name__)
                logger.warning("log unreachable", extra={"facts": {"cause": str(error)}})
                await asyncio.sleep(RETRY_SECONDS)

    async def _read_answers(self) -> None:
        if not self.opened.is_set():
            async with self._log.reader(dict.fromkeys(self._positions, 0)) as reader:
                self._positions = await reader.ends()
            self.opened.set()
        async with self._log.reader(self._positions) as reader:
            self._connected.add(self._read_answers.__name__)
            while True:
                for stream, records in (await reader.read(1)).items():
                    self._positions[stream] = records[-1].offset + 1
                    for answer in screen(stream, records, EARLIEST)[0] if self._waiting else ():
                        if type(answer) is CommandAnswered:
                            self._hand_over(answer)

    def _hand_over(self, answer: CommandAnswered) -> None:
        """An id that was sent twice gets two answers, in the order of sending."""
        cause = answer.cause or ""
        if waiting := self._waiting.get(cause):
            waiting.pop(0).set_result(answer)
            if not waiting:
                del self._waiting[cause]

    async def _write(self) -> None:
        # An answer written before we have begun to listen would be missed.
        await self.opened.wait()
        async with self._log.sender() as sender:
            self._connected.add(self._write.__name__)
            ticked, idle_due, unticked = 0.0, 0.0, 0
            while True:
                self._arrived.clear()
                self._sendings = [sending for sending in self._sendings if not sending.stored.done()]
                unticked += len(self._sendings)
                busy_seconds = min(
                    max(BUSY_TICK_SECONDS, unticked * TICK_SECONDS_A_COMMAND), LOADED_TICK_SECONDS
                )
                tick_due = min(idle_due, ticked + busy_seconds) if unticked else idle_due
                with_tick = time.monotonic() >= tick_due
                if with_tick:
                    ticked, unticked = time.monotonic(), 0
                    idle_due = ticked + self._idle_seconds()
                if with_tick or self._sendings:
                    await self._commit(sender, with_tick)
                    continue
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._arrived.wait(), tick_due - time.monotonic())

    async def _commit(self, sender: Writer, with_tick: bool) -> None:
        sendings = list(self._sendings)
        entries = [entry for sending in sendings for entry in sending.entries]
        await sender.commit(
            {INBOX: [*entries, Entry(encode(Tick(at=self.clock.now())))] if with_tick else entries}
        )
        for sending in sendings:
            if not sending.stored.done():
                sending.stored.set_result(None)
        if len(self._waiting) > len(entries) or len(sendings) > 1:
            await asyncio.sleep(GATHER_SECONDS)

    def _idle_seconds(self) -> float:
        """Until just after the next round ten seconds of market time, where gates fall."""
        if self.clock.mode == "stepped":
            return 3600
        remaining = IDLE_TICK - (self.clock.now() - EARLIEST) % IDLE_TICK
        return max(LEAST_IDLE_SECONDS, remaining.total_seconds() / self.clock.speed + 0.01)
