"""The way in. It gives every command its place in the market's one order, and sends it to its service.

The registry runs inside this task, and its events are copied among every service's commands. So each
service sees a registration, a new rulebook and a tick exactly where the others do.
"""

from collections.abc import Sequence
from datetime import datetime

from gridtally.model.errors import Refusal
from gridtally.model.messages import Command, CommandAnswered, Message, RegistryEvent, RepeatCommand
from gridtally.model.periods import day_of
from gridtally.model.service import partition_of_day
from gridtally.runtime.layout import AnyService, Batches, Layout, Stream, command_topic, commands_of
from gridtally.runtime.task import Task, refused

# A tick follows this many commands at the latest, which bounds what a service that joins topics holds back.
COMMANDS_PER_TICK = 2000


class Intake(Task):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout, layout.registry, 0)
        takers = [service for service in layout.services if commands_of(service)]
        # The registry's own lane is the first.
        self._lanes = layout.streams([command_topic(service) for service in takers])
        self._lanes_of = {
            command: (self._lanes.index(Stream(command_topic(service))), layout.partitions_of(service))
            for service in takers
            for command in commands_of(service)
        }
        self.outputs += self._lanes

    def feed(self, index: int, messages: Sequence[Message]) -> None:
        """Take commands and ticks. Time never runs back: an earlier stamp becomes the present."""
        progress = self.progress
        for message in messages:
            if message.at > progress.clock:
                progress.clock = message.at
            if isinstance(message, Command):
                self._admit(message)
                if progress.sequence % COMMANDS_PER_TICK:
                    continue
            self._tick((progress.clock, progress.sequence + 1))

    def step(self) -> Batches:
        return self._take_output()

    def _admit(self, command: Command) -> None:
        progress = self.progress
        progress.sequence += 1
        self._forget_old_ids(progress.clock)
        lane = progress.routes.entries.get(command.id)
        if lane is None and type(command) is not RepeatCommand:
            lane = self._route(command)
            progress.routes.put(command.id, lane, progress.today)
            stamped = command.stamped(at=progress.clock, sequence=progress.sequence)
        else:
            stamped = RepeatCommand(id=command.id, at=progress.clock, sequence=progress.sequence)
        self._output[self._lanes[lane or 0]].append(stamped)
        if not lane:
            self._process(stamped)

    def _answer(self, command: Command) -> CommandAnswered:
        if command.id not in self.progress.routes.entries:
            return refused(
                Refusal("unknown_command", "there is no recent command of this id to repeat"), command
            )
        return super()._answer(command)

    def _route(self, command: Command) -> int:
        first_lane, partitions = self._lanes_of[type(command)]
        if partitions == 1 or (day := command.delivery) is None:
            return first_lane
        if isinstance(day, datetime):
            day = day_of(day, self.service.directory.zone)
        return first_lane + partition_of_day(day, partitions)

    def _flush(self, at: datetime, sequence: int, cause: str) -> None:
        copied = [event for event in self.service.outbox if isinstance(event, RegistryEvent)]
        super()._flush(at, sequence, cause)
        for lane in self._lanes[1:] if copied else ():
            self._output[lane] += copied


def make_task(layout: Layout, service_type: type[AnyService], partition: int) -> Task:
    return Intake(layout) if service_type is layout.registry else Task(layout, service_type, partition)
