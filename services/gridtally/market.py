"""The one place that wires the services into a market, for every way of running it."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime

from gridtally.auction import machines as auction
from gridtally.balancing.pricing import Pricing
from gridtally.balancing.service import Balancing
from gridtally.flexibility import machines as flexibility
from gridtally.forward import machines as forward
from gridtally.grid import machines as grid
from gridtally.intraday.service import Intraday
from gridtally.metering.service import Metering
from gridtally.model.directory import FIRST_DAY, Directory
from gridtally.model.messages import DaysOpened, Message, OpenDays, RulesSet, SetRules, Tick
from gridtally.model.periods import EARLIEST, LATEST, PERIOD
from gridtally.model.rulebook import Rulebook
from gridtally.registry.service import Registry
from gridtally.runtime.layout import AnyService, Layout
from gridtally.runtime.replay import under_rules
from gridtally.scheduling.reconciliation import Reconciliation
from gridtally.scheduling.service import Scheduling
from gridtally.settlement import members
from gridtally.settlement.service import Settlement

# What `gridtally serve NAME` runs.
SERVICES: dict[str, tuple[type[AnyService], ...]] = {
    "registry": (Registry,),
    "intraday": (Intraday,),
    "scheduling": (Scheduling, Reconciliation),
    "balancing": (Balancing, Pricing),
    "metering": (Metering,),
    "settlement": (Settlement, *members.MACHINES),
    "auction": auction.MACHINES,
    "grid": grid.MACHINES,
    "forward": forward.MACHINES,
    "flexibility": flexibility.MACHINES,
}


def layout(partitions: int = 1) -> Layout:
    return Layout([service for services in SERVICES.values() for service in services], partitions)


class Horizon:
    """Follows a market's commands to tell when its last invoice run is, if its days have an end."""

    def __init__(self) -> None:
        self._directory = Directory()

    def see(self, message: Message) -> None:
        if type(message) is SetRules:
            self._directory.apply(RulesSet(first_day=message.first_day or FIRST_DAY, rules=message.rules))
        elif type(message) is OpenDays:
            self._directory.apply(
                DaysOpened(first_day=message.first_day or FIRST_DAY, last_day=message.last_day)
            )

    @property
    def time(self) -> datetime | None:
        last_days = self._directory.open_days.values()
        if not last_days or date.max in last_days:
            return None
        return min(max(map(self._directory.closing_time, last_days)), LATEST - PERIOD)


def to_last_invoice(messages: Iterable[Message]) -> Iterator[Message]:
    """The commands of a closed span of days, then the tick that brings its last invoice run."""
    horizon = Horizon()
    for message in messages:
        horizon.see(message)
        yield message
    if horizon.time:
        yield Tick(at=horizon.time)


def replayed_under(inputs: Iterable[Message], rules: Rulebook) -> Iterator[Message]:
    """A log's inputs under other rules. One that reached its last invoice run does so again."""
    logged, changed, clock = Horizon(), Horizon(), EARLIEST

    def watched() -> Iterator[Message]:
        for message in inputs:
            logged.see(message)
            yield message

    for message in under_rules(watched(), rules):
        changed.see(message)
        clock = message.at
        yield message
    if logged.time and changed.time and clock >= logged.time:
        yield Tick(at=changed.time)
