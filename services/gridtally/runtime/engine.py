"""Every service in one process and one thread, over partitions that are lists in memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from gridtally.model.messages import Message, Tick
from gridtally.runtime.intake import COMMANDS_PER_TICK, make_task
from gridtally.runtime.journal import Journal
from gridtally.runtime.layout import INBOX, Layout, Stream
from gridtally.runtime.task import Task


def in_batches(messages: Iterable[Message]) -> Iterator[list[Message]]:
    """Cut a stream at each tick, and wherever enough has gathered. Tables weigh by their rows."""
    batch, weight = [], 0
    for message in messages:
        batch.append(message)
        weight += 1 + (len(getattr(message, message.columns[0])) // 10 if message.columns else 0)
        if weight >= COMMANDS_PER_TICK or type(message) is Tick:
            yield batch
            batch, weight = [], 0
    if batch:
        yield batch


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
        """`send` for any number of messages. Each stretch of the log ends with a tick for how far it is."""
        for batch in in_batches(messages):
            yield from self.send(batch)
            yield self._journal.reached()

    def _deliver(self, stream: Stream, messages: Sequence[Message]) -> None:
        for task, index in self._readers[stream]:
            task.feed(index, messages)
