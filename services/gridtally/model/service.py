"""The shape of a service: a deterministic state machine that takes messages and emits events.

A service reads no clock. It sees the time of the message in hand as `now`, and asks to be woken for
whatever falls due later. Everything that it must remember lives in `state`, which the runtime saves.
"""

import heapq
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any, ClassVar, Generic, TypeVar, get_type_hints

from gridtally.model.directory import Directory
from gridtally.model.messages import CommandAnswered, DaysOpened, Event, Message, RegistryEvent
from gridtally.model.periods import DAY, EARLIEST, Instant, day_of, day_start

State = TypeVar("State")
Result = TypeVar("Result")
Handler = TypeVar("Handler", bound=Callable[[Any, Any], CommandAnswered | None])

# Timers fire before the messages of their instant. One that must follow them is set this much later.
AFTER_MESSAGES = timedelta(microseconds=1)


def handler(method: Handler) -> Handler:
    """Mark a method as the one for the type of message that its parameter names.

    A command's handler accepts by returning, and refuses by raising `Refusal`. For a batch it may
    return the answer itself.
    """
    method.__dict__["handles"] = next(iter(get_type_hints(method).values()))
    return method


def partition_of_day(day: date, partitions: int) -> int:
    return day.toordinal() % partitions


def partition_of_group(group: str, partitions: int) -> int:
    return zlib.crc32(group.encode()) % partitions


@dataclass
class Footing:
    """The part of its state that every service has."""

    directory: Directory = field(default_factory=Directory)
    now: Instant = EARLIEST
    # A heap of (due, order of setting, method name, argument). The names are part of a snapshot's format.
    timers: list[tuple[Instant, int, str, Instant]] = field(default_factory=list)
    timers_set: int = 0


class Service(Generic[State]):
    name: ClassVar[str]
    state_type: ClassVar[type[Any]]
    emits: ClassVar[tuple[type[Event], ...]]
    # Other services' topics, where a type of event stands for every topic that carries it. A service takes
    # either commands or these, so that no answer waits for another service.
    reads: ClassVar[tuple[str | type[Event], ...]] = ()
    partitioned: ClassVar[bool] = False
    handlers: ClassVar[dict[type[Message], Callable[[Any, Any], CommandAnswered | None]]]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        members = (getattr(cls, name, None) for name in dir(cls))
        cls.handlers = {member.handles: member for member in members if member and hasattr(member, "handles")}

    def __init__(
        self, partition: int = 0, partitions: int = 1, saved: tuple[Footing, State] | None = None
    ) -> None:
        self.partition = partition
        self.partitions = partitions
        self.footing = saved[0] if saved else Footing()
        self.state: State = saved[1] if saved else self.state_type()
        self.directory = self.footing.directory
        self.outbox: list[Event] = []
        # Set by a runtime that can run a job beside the service. It returns what waits for the result.
        self.offload: Callable[[Callable[[], Any]], Callable[[], Any]] | None = None
        self._jobs: dict[str, Callable[[], Any]] = {}
        self.prepare()

    def prepare(self) -> None:
        """Build whatever is derived from `state` and not saved with it."""

    def begin_day(self, day: date) -> None:
        """Set an open day's timers. This runs as the day before it begins, when its rules are fixed."""

    @property
    def now(self) -> datetime:
        return self.footing.now

    def emit(self, event: Event) -> None:
        self.outbox.append(event)

    def wake(self, due: datetime, method: Callable[[datetime], None], argument: datetime) -> None:
        """Have one of this service's methods called at `due`, or straight away if that has passed."""
        self.footing.timers_set += 1
        heapq.heappush(self.footing.timers, (due, self.footing.timers_set, method.__name__, argument))

    def start_job(self, name: str, job: Callable[[], object]) -> None:
        """Let a long, pure computation begin, whose result a later timer takes with `finish_job`.

        Meanwhile the service goes on, and so do all that wait for it. The job must touch no state.
        """
        if self.offload:
            self._jobs[name] = self.offload(job)

    def finish_job(self, name: str, job: Callable[[], Result]) -> Result:
        """The result of the same job. If it was not begun, as after a restart, it is computed now."""
        result: Result = self._jobs.pop(name, job)()
        return result

    def owns_day(self, day: date) -> bool:
        return partition_of_day(day, self.partitions) == self.partition

    def receive(self, message: Message) -> CommandAnswered | None:
        self.footing.now = message.at
        if isinstance(message, RegistryEvent):
            self.directory.apply(message)
            if isinstance(message, DaysOpened):
                self._await_day(message.first_day)
        method = self.handlers.get(type(message))
        return method(self, message) if method else None

    def fire_timer(self, until: datetime) -> bool:
        """Run the earliest timer if it is due by `until`, and say whether there was one."""
        timers = self.footing.timers
        if not timers or timers[0][0] > until:
            return False
        due, _, method, argument = heapq.heappop(timers)
        self.footing.now = max(self.footing.now, due)
        getattr(self, method)(argument)
        return True

    def _await_day(self, day: date) -> None:
        zone = self.directory.zone
        self.wake(day_start(day - DAY, zone), self._reach_day, day_start(day, zone))

    def _reach_day(self, start: datetime) -> None:
        day = day_of(start, self.directory.zone)
        self.begin_day(day)
        if day not in self.directory.open_days.values():
            self._await_day(day + DAY)
