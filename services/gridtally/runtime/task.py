"""One service on one partition: orders its inputs, fires its timers, answers commands, stamps events."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from gridtally.model.errors import Refusal
from gridtally.model.expiring import Expiring
from gridtally.model.messages import (
    Command,
    CommandAnswered,
    Message,
    Objection,
    Place,
    RepeatCommand,
    Tick,
)
from gridtally.model.periods import EARLIEST, Instant
from gridtally.model.unchecked import unchecked
from gridtally.runtime.layout import AnyService, Batches, Layout, Stream, event_topic, events_of
from gridtally.runtime.merge import Merger

# A command's id is known for at least this long after it was first seen.
REPEAT_WINDOW = timedelta(days=7)
CLOCK = "clock"
ACCEPTED = CommandAnswered(outcome="accepted")

_answered, _objection = unchecked(CommandAnswered), unchecked(Objection)


@dataclass
class Progress:
    """What a task must remember besides its service's state."""

    events: int = 0
    ticked: tuple[Instant, int] = (EARLIEST, 0)
    today: date = field(default_factory=EARLIEST.date)
    # Every recent answer but a plain acceptance, by the command's id.
    answers: Expiring[CommandAnswered] = field(default_factory=Expiring)
    # For the way in alone: the market's clock, the last sequence number, and where recent ids went.
    clock: Instant = EARLIEST
    sequence: int = 0
    routes: Expiring[int] = field(default_factory=Expiring)


def refused(refusal: Refusal, command: Command) -> CommandAnswered:
    objection = _objection(reason=refusal.reason, detail=refusal.detail, code=refusal.code, source=command.id)
    return _answered(outcome="refused", objections=(objection,))


class Task:
    def __init__(self, layout: Layout, service_type: type[AnyService], partition: int) -> None:
        self.name = f"{service_type.name}/{partition}"
        self.service = service_type(partition, layout.partitions_of(service_type))
        self.inputs = layout.inputs(service_type, partition)
        self.merger = Merger(len(self.inputs))
        self.progress = Progress()
        self._stream_of = {
            event: Stream(event_topic(service_type, event), partition) for event in events_of(service_type)
        }
        self.outputs = list(dict.fromkeys(self._stream_of.values()))
        self._output: Batches = defaultdict(list)
        self._is_fed = self._tick_is_owed = False

    def feed(self, index: int, messages: Sequence[Message]) -> None:
        """Take the next messages of one input."""
        self.merger.add(index, messages)
        self._is_fed = True
        # A service that takes commands passes ticks on. One that joins topics reports all its progress.
        self._tick_is_owed |= len(self.inputs) > 1 or any(type(message) is Tick for message in messages)

    def step(self) -> Batches:
        """Work through all that is certain, and return what that adds to the log."""
        if not self._is_fed:
            return {}
        self._is_fed = False
        for message in self.merger.release():
            self._process(message)
        self._fire_timers(self.merger.frontier[0])
        if self._tick_is_owed:
            self._tick_is_owed = False
            self._tick(self.merger.frontier)
        return self._take_output()

    def _process(self, message: Message) -> None:
        service, at = self.service, message.at
        timers = service.footing.timers
        if timers and timers[0][0] <= at:
            self._fire_timers(at)
        if isinstance(message, Command):
            answer = self._answer(message)
            service.outbox.insert(0, answer)
        else:
            service.receive(message)
        # Timers that the message set for a time already past belong to it.
        while timers and timers[0][0] <= at:
            service.fire_timer(at)
        self._flush(at, message.sequence, message.id)

    def _answer(self, command: Command) -> CommandAnswered:
        progress = self.progress
        self._forget_old_ids(command.at)
        if type(command) is RepeatCommand:
            first = progress.answers.entries.get(command.id) or ACCEPTED
            return CommandAnswered(outcome=first.outcome, objections=first.objections, repeat=True)
        try:
            answer = self.service.receive(command)
        except Refusal as refusal:
            answer = refused(refusal, command)
        if answer is None:
            return ACCEPTED.stamped()
        progress.answers.put(command.id, answer, progress.today)
        return answer

    def _forget_old_ids(self, now: datetime) -> None:
        progress, today = self.progress, now.date()
        if today != progress.today:
            progress.today = today
            progress.answers.forget_before(today - REPEAT_WINDOW)
            progress.routes.forget_before(today - REPEAT_WINDOW)

    def _fire_timers(self, until: datetime) -> None:
        while self.service.fire_timer(until):
            self._flush(self.service.now, 0, CLOCK)

    def _flush(self, at: datetime, sequence: int, cause: str) -> None:
        progress, outbox = self.progress, self.service.outbox
        for event in outbox:
            progress.events += 1
            # The event is new and seen by nobody yet, so it is stamped in place, which a copy would triple.
            fields = event.__dict__
            fields["id"], fields["cause"] = f"{self.name}/{progress.events}", cause
            fields["at"], fields["sequence"] = at, sequence
            self._output[self._stream_of[type(event)]].append(event)
        outbox.clear()

    def _tick(self, place: Place) -> None:
        if place > self.progress.ticked:
            self.progress.ticked = place
            tick = Tick(id=CLOCK, at=place[0], sequence=place[1])
            for stream in self.outputs:
                self._output[stream].append(tick)

    def _take_output(self) -> Batches:
        output, self._output = self._output, defaultdict(list)
        return output
