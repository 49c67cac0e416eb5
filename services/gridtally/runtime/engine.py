"""Every service in one process and one thread, over partitions that are lists in memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import islice

from gridtally.model.messages import Message, Tick
from gridtally.runtime.intake import COMMANDS_PER_TICK, make_task
from gridtally.runtime.journal import Journal
from gridtally.runtime.layout import INBOX, Layout, Stream
from gridtally.runtime.task import Task


class Engine:
    def __init__(self, layout: Layout) -> None:
        self.tasks = [make_task(layout, service, partition) for service, partition in layout.tasks()]
        self._journal = Journal(layout)
        self._readers: defaultdict[Stream, list[tuple[Task, int]]] = defaultdict(list)
        for task in self.tasks:
            for index, stream in enumerate(task.inputs):
                self._readers[stream].append((task, index))

    @property
    def now(self) -> datetime:
        return self.tasks[0].progress.clock

    def send(self, messages: Sequence[Message]) -> list[Message]:
        """Run commands and ticks, and return all that they add to the log, in its order."""
        self._deliver(INBOX, [*messages, Tick()])
        # Each task stands after those that it reads, so one pass settles everything.
        for task in self.tasks:
            for stream, batch in task.step().items():
                self._deliver(stream, batch)
                self._journal.add(stream, batch)
        return self._journal.release()

    def advance(self, until: datetime) -> list[Message]:
        return self.send([Tick(at=until)])

    def run(self, messages: Iterable[Message]) -> Iterator[Message]:
        """`send` for any number of messages, a few at a time."""
        remaining = iter(messages)
        while batch := list(islice(remaining, COMMANDS_PER_TICK)):
            yield from self.send(batch)

    def _deliver(self, stream: Stream, messages: Sequence[Message]) -> None:
        for task, index in self._readers[stream]:
            task.feed(index, messages)
