"""Which topics a market has, and which task reads and writes each partition.

A task is one service on one partition. Every partition of the log has exactly one task that writes it,
which is why its content depends on the commands alone.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from gridtally.model.messages import Command, CommandAnswered, Event, Message
from gridtally.model.service import Service

AnyService = Service[Any]


class Stream(NamedTuple):
    """One partition of one topic."""

    topic: str
    partition: int = 0

    def __str__(self) -> str:
        return f"{self.topic}/{self.partition}"


Batches = dict[Stream, list[Message]]

# The one place where senders write, and the one place for what cannot be read.
INBOX = Stream("inbox")
DEAD_LETTERS = Stream("dead-letters")


def commands_of(service: type[AnyService]) -> list[type[Command]]:
    return [kind for kind in service.handlers if issubclass(kind, Command)]


def events_of(service: type[AnyService]) -> list[type[Event]]:
    return [CommandAnswered, *service.emits] if commands_of(service) else list(service.emits)


def command_topic(service: type[AnyService]) -> str:
    return f"{service.name}.commands"


def event_topic(service: type[AnyService], event: type[Event]) -> str:
    return f"{service.name}.{event.channel}"


def _topics_read(reader: type[AnyService], services: Sequence[type[AnyService]]) -> list[str]:
    topics = []
    for read in reader.reads:
        if isinstance(read, str):
            topics.append(read)
        else:
            topics += (
                event_topic(each, read) for each in services if each is not reader and read in each.emits
            )
    return list(dict.fromkeys(topics))


class Layout:
    def __init__(self, services: Sequence[type[AnyService]], partitions: int = 1) -> None:
        """`services` begins with the registry."""
        self.registry = services[0]
        self._reads = {service: _topics_read(service, services) for service in services}
        self.services = self._upstream_first(services)
        self.partitions = partitions
        self.topics = {
            topic: self.partitions_of(service) for service in services for topic in self._topics_of(service)
        }

    def partitions_of(self, service: type[AnyService]) -> int:
        return self.partitions if service.partitioned else 1

    def tasks(self) -> list[tuple[type[AnyService], int]]:
        return [(service, index) for service in self.services for index in range(self.partitions_of(service))]

    def streams(self, topics: Sequence[str] | None = None) -> list[Stream]:
        """Every partition of these topics, or of the whole log."""
        chosen = self.topics if topics is None else topics
        return [Stream(topic, index) for topic in chosen for index in range(self.topics[topic])]

    def inputs(self, service: type[AnyService], partition: int) -> list[Stream]:
        if service is self.registry:
            return [INBOX]
        if commands_of(service):
            return [Stream(command_topic(service), partition)]
        return self.streams([f"{self.registry.name}.{Event.channel}", *self._reads[service]])

    def _upstream_first(self, services: Sequence[type[AnyService]]) -> tuple[type[AnyService], ...]:
        """The given order, but with each service after all that it reads."""
        placed: dict[str, type[AnyService]] = {}
        while waiting := [service for service in services if service.name not in placed]:
            ready = [
                each
                for each in waiting
                if all(topic.partition(".")[0] in placed for topic in self._reads[each])
            ]
            if not ready:
                raise ValueError(f"these read each other, or a topic that nobody writes: {waiting}")
            placed[ready[0].name] = ready[0]
        return tuple(placed.values())

    def _topics_of(self, service: type[AnyService]) -> list[str]:
        events = [event_topic(service, event) for event in events_of(service)]
        return [command_topic(service), *events] if commands_of(service) else events
