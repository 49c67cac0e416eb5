"""Every topic of a market, with what it carries and who writes and reads it, worked out from the layout."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from gridtally.market import SERVICES, layout
from gridtally.model.messages import CommandAnswered, DeadLetter, Message, RegistryEvent, RepeatCommand, Tick
from gridtally.runtime.journal import Journal
from gridtally.runtime.layout import DEAD_LETTERS, INBOX, command_topic, commands_of, event_topic, events_of
from gridtally.runtime.log import Topic
from gridtally.runtime.topics import state_topic, topics_of
from gridtally.streaming import records

CLOCK, GATEWAY, MARKET_DATA, REPORTING = "clock", "gateway", "marketdata", "reporting"


@dataclass(frozen=True)
class Channel:
    topic: Topic
    messages: list[str]
    # Both by the names that `gridtally serve` takes.
    writers: list[str]
    readers: list[str]

    @property
    def is_partitioned(self) -> bool:
        return self.topic.partitions > 1


def channels() -> dict[str, Channel]:
    # With two partitions, the topics that are partitioned stand out from those that never are.
    market = layout(2)
    process_of = {service: name for name, services in SERVICES.items() for service in services}
    announced = [event for event in market.registry.emits if issubclass(event, RegistryEvent)]
    messages: defaultdict[str, set[str]] = defaultdict(set)
    writers: defaultdict[str, set[str]] = defaultdict(set)
    readers: defaultdict[str, set[str]] = defaultdict(set)

    def carry(topic: str, writer: str, kinds: Iterable[type[Message]]) -> None:
        writers[topic].add(writer)
        messages[topic].update(kind.__name__ for kind in kinds)

    for service, process in process_of.items():
        if commands := commands_of(service):
            carry(INBOX.topic, CLOCK, [*commands, Tick])
            carry(INBOX.topic, GATEWAY, [])
            readers[event_topic(service, CommandAnswered)].add(GATEWAY)
            copies = [] if service is market.registry else announced
            carry(
                command_topic(service), process_of[market.registry], [*commands, *copies, RepeatCommand, Tick]
            )
        for event in events_of(service):
            carry(event_topic(service, event), process, [event, Tick])
        carry(DEAD_LETTERS.topic, process, [DeadLetter])
        carry(state_topic(service), process, [])
        for topic in (state_topic(service), *(stream.topic for stream in market.inputs(service, 0))):
            readers[topic].add(process)
    carry(records.OUTPUT.topic, MARKET_DATA, [])
    for reader, streams in {
        REPORTING: Journal(market).streams,
        MARKET_DATA: [*records.INPUTS, records.OUTPUT],
        GATEWAY: [records.OUTPUT],
    }.items():
        for stream in streams:
            readers[stream.topic].add(reader)
    return {
        topic.name: Channel(topic, *(sorted(each[topic.name]) for each in (messages, writers, readers)))
        for topic in (*topics_of(market), records.OUTPUT_TOPIC)
    }
