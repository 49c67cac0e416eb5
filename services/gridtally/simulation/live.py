"""The participants in a live market."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from contextlib import aclosing
from datetime import datetime

from gridtally.market import layout
from gridtally.model.messages import Command, Place, Tick
from gridtally.model.periods import DAY, EARLIEST, day_of
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.engine import Engine
from gridtally.runtime.following import Bookmark, Follower
from gridtally.runtime.layout import Layout
from gridtally.runtime.log import Log
from gridtally.simulation.driver import DEFAULT_GROUPS, DEFAULT_SEED
from gridtally.simulation.participants import AUCTION_EVENTS, Participants


class LiveDemo:
    def __init__(self, rules: Rulebook, now: datetime) -> None:
        self._now = now
        self._participants = Participants(day_of(now, rules.zone), None, DEFAULT_GROUPS, DEFAULT_SEED, rules)
        # They have seen all that is placed before this.
        self._seen: Place = (EARLIEST, 0)
        self._is_rejoining = False

    def history(self, more: Sequence[Command]) -> list[Command]:
        """What they have sent up to now, in a new market.

        They need each answer before their next move, so this is played against services in memory. The live
        ones, given the same commands, come to the same.
        """
        engine, commands = Engine(layout()), [*self._participants.opening(), *more]
        engine.send(commands)
        while (due := self._participants.next_time) is not None and due <= self._now:
            sent = self._participants.act(due)
            commands += sent
            for message in engine.send(sent or [Tick(at=due)]):
                self._participants.observe(message)
        self._seen = engine.now, len(commands) + 1
        return commands

    def rejoin(self, more: Sequence[Command], place: Place) -> list[Command]:
        """The registrations, for a market that has run up to `place` without them. Known ones do no harm."""
        self._seen, self._is_rejoining = place, True
        return [*self._participants.opening(), *more]

    async def play(
        self,
        log: Log,
        market: Layout,
        now: Callable[[], datetime],
        send: Callable[[list[Command]], Awaitable[None]],
    ) -> None:
        participants = self._participants
        # What they won at auction before they were stopped still binds them, so they read that up first.
        since = (max(self._seen[0] - 2 * DAY, EARLIEST), 0) if self._is_rejoining else self._seen
        async with aclosing(Follower(log, market, Bookmark(place=since)).follow()) as stretches:
            async for stretch in stretches:
                for message in stretch:
                    self._is_rejoining &= message.place < self._seen
                    if not self._is_rejoining or type(message) in AUCTION_EVENTS:
                        participants.observe(message)
                if self._is_rejoining:
                    continue
                is_due = participants.next_time is not None and participants.next_time <= now()
                if is_due and (commands := await asyncio.to_thread(participants.act, now())):
                    await send(commands)
