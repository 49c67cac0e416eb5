"""Reads several partitions in the market's one order, however they happen to arrive.

Each partition is already in that order. So a message is safe to hand on once every partition has shown,
by a later message or a tick, that nothing earlier can still come.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import chain
from operator import attrgetter

from gridtally.model.messages import Message, Place, Tick
from gridtally.model.periods import EARLIEST

place_of: Callable[[Message], Place] = attrgetter("at", "sequence")


class Merger:
    def __init__(self, inputs: int) -> None:
        self.pending: list[list[Message]] = [[] for _ in range(inputs)]
        self.frontiers: list[Place] = [(EARLIEST, 0)] * inputs

    @property
    def frontier(self) -> Place:
        """Everything placed before this has arrived."""
        return min(self.frontiers)

    def add(self, index: int, messages: Sequence[Message]) -> None:
        if messages:
            self.pending[index] += [message for message in messages if type(message) is not Tick]
            self.frontiers[index] = max(self.frontiers[index], messages[-1].place)

    def take(self) -> list[list[Message]]:
        """What is now certain, input by input."""
        ready, frontier = [], self.frontier
        for queue in self.pending:
            cut = bisect_left(queue, frontier, key=place_of)
            ready.append(queue[:cut])
            del queue[:cut]
        return ready

    def release(self) -> list[Message]:
        """The same, in order. Of two messages in one place, that of the earlier input comes first."""
        if len(self.pending) == 1:
            ready, self.pending[0] = self.pending[0], []
            return ready
        return sorted(chain.from_iterable(self.take()), key=place_of)

    def is_ahead(self, index: int, limit: int) -> bool:
        """Whether reading more of an input would only fill memory, because another is awaited."""
        return len(self.pending[index]) >= limit and self.frontiers[index] > self.frontier
