"""The whole log as one sequence: each command, then what followed from it, service by service."""

from collections.abc import Sequence
from datetime import datetime
from operator import itemgetter

from gridtally.model.messages import Message, RegistryEvent, Tick
from gridtally.runtime.layout import Layout, Stream
from gridtally.runtime.merge import Merger
from gridtally.runtime.task import CLOCK

# The rank of a command. That of an event is its task's, counted from 0.
_COMMAND = -1


class Journal:
    def __init__(self, layout: Layout) -> None:
        self.streams = layout.streams()
        self.merger = Merger(len(self.streams))
        self._indices = {stream: index for index, stream in enumerate(self.streams)}
        ranks = {(service.name, index): rank for rank, (service, index) in enumerate(layout.tasks())}
        self._ranks = [
            _COMMAND if topic.endswith(".commands") else ranks[topic.partition(".")[0], index]
            for topic, index in self.streams
        ]

    def reached(self) -> Tick:
        """Every message placed before this tick has been released, or is ready to be."""
        at, sequence = self.merger.frontier
        return Tick(id=CLOCK, at=at, sequence=sequence)

    def add(self, stream: Stream, messages: Sequence[Message]) -> None:
        index = self._indices[stream]
        if self._ranks[index] == _COMMAND:
            # The registry's events are here as copies only.
            messages = [message for message in messages if not isinstance(message, RegistryEvent)]
        self.merger.add(index, messages)

    def release(self) -> list[Message]:
        placed: list[tuple[datetime, int, int, int, Message]] = []
        for rank, messages in zip(self._ranks, self.merger.take(), strict=True):
            if rank == _COMMAND:
                placed += [(each.at, each.sequence, rank, 0, each) for each in messages]
            elif messages:
                # A task's events are numbered across its topics, and an id ends with that number.
                cut = messages[0].id.rindex("/") + 1
                placed += [(each.at, each.sequence, rank, int(each.id[cut:]), each) for each in messages]
        placed.sort()
        return list(map(itemgetter(4), placed))
