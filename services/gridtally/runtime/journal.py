"""The whole log as one sequence: each command, then what followed from it, service by service."""

from collections.abc import Sequence
from datetime import datetime

from gridtally.model.messages import Command, Message, RegistryEvent, Tick
from gridtally.runtime.layout import Layout, Stream
from gridtally.runtime.merge import Merger
from gridtally.runtime.task import CLOCK


class Journal:
    def __init__(self, layout: Layout) -> None:
        self.streams = layout.streams()
        self.merger = Merger(len(self.streams))
        self._indices = {stream: index for index, stream in enumerate(self.streams)}
        self._ranks = {
            f"{service.name}/{index}": rank for rank, (service, index) in enumerate(layout.tasks())
        }

    def reached(self) -> Tick:
        """Every message placed before this tick has been released, or is ready to be."""
        at, sequence = self.merger.frontier
        return Tick(id=CLOCK, at=at, sequence=sequence)

    def add(self, stream: Stream, messages: Sequence[Message]) -> None:
        if stream.topic.endswith(".commands"):
            # The registry's events are here as copies only.
            messages = [message for message in messages if not isinstance(message, RegistryEvent)]
        self.merger.add(self._indices[stream], messages)

    def release(self) -> list[Message]:
        return self.merger.release(self._order)

    def _order(self, message: Message) -> tuple[datetime, int, int, int]:
        if isinstance(message, Command):
            return message.at, message.sequence, -1, 0
        task, _, number = message.id.rpartition("/")
        return message.at, message.sequence, self._ranks[task], int(number)
