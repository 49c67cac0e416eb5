"""What all the groups share: the clock, a list of things to do, and the commands about to go out."""

import heapq
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import count
from typing import Any

from gridtally.model.messages import Command
from gridtally.model.periods import EARLIEST, LATEST
from gridtally.model.rulebook import Rulebook
from gridtally.simulation.chance import Chance
from gridtally.simulation.fleet import Fleet

MINUTE = timedelta(minutes=1)
HOUR = timedelta(hours=1)
# A live market stamps a command a little after it was made, so nothing is sent just before its gate.
SAFETY = timedelta(seconds=30)
CENT = Decimal("0.01")


def thousandths(value: int) -> Decimal:
    """kW as MW, or Wh as kWh."""
    return Decimal(f"{value}e-3")


def in_steps(value: float, step: Decimal) -> Decimal:
    return round(value / float(step)) * step


def within(price: float, step: Decimal, limit: Decimal) -> Decimal:
    """The nearest price that a market with this step and this limit takes."""
    limit = limit // step * step
    return max(-limit, min(in_steps(price, step), limit))


class Desk:
    def __init__(self, fleet: Fleet, rules: Rulebook, chance: Chance) -> None:
        self.fleet, self.rules, self.chance = fleet, rules, chance
        self.now = EARLIEST
        self._agenda: list[tuple[datetime, int, datetime, Callable[[], None]]] = []
        self._entries = count()
        self._outbox: list[Command] = []
        self._prefix, self._numbers = "", count()

    @property
    def next_time(self) -> datetime | None:
        return max(self._agenda[0][0], self.now) if self._agenda else None

    def plan(self, due: datetime, task: Callable[..., None], *given: Any, until: datetime = LATEST) -> None:
        """Run `task` at `due` or as soon after as possible, but drop it from `until` on."""
        work: Callable[[], None] = partial(task, *given)
        heapq.heappush(self._agenda, (due, next(self._entries), until, work))

    def work(self, now: datetime) -> list[Command]:
        self.now = max(self.now, now)
        # With the time in them, ids stay unique when participants are started again on the same market.
        if (prefix := f"{self.now:%Y%m%d-%H%M%S}") != self._prefix:
            self._prefix, self._numbers = prefix, count(1)
        while self._agenda and self._agenda[0][0] <= self.now:
            _, _, until, task = heapq.heappop(self._agenda)
            if self.now < until:
                task()
        commands, self._outbox = self._outbox, []
        return commands

    def is_before(self, gate: datetime) -> bool:
        return self.now + SAFETY < gate

    def new_id(self, kind: str) -> str:
        return f"{kind}-{self._prefix}-{next(self._numbers)}"

    def send(self, kind: type[Command], **fields: Any) -> None:
        self._outbox.append(kind(id=self.new_id("demo"), at=self.now, **fields))
