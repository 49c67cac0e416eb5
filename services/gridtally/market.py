"""The one place that wires the services into a market, for every way of running it."""

from collections.abc import Iterable, Iterator

from gridtally.balancing.pricing import Pricing
from gridtally.balancing.service import Balancing
from gridtally.intraday.service import Intraday
from gridtally.metering.service import Metering
from gridtally.model.messages import Message, OpenDays, SetRules, Tick
from gridtally.model.periods import LATEST, PERIOD, month_of
from gridtally.model.rulebook import Rulebook
from gridtally.registry.service import Registry
from gridtally.runtime.layout import AnyService, Layout
from gridtally.scheduling.reconciliation import Reconciliation
from gridtally.scheduling.service import Scheduling
from gridtally.settlement.service import Settlement

# What `gridtally serve NAME` runs. Each state machine stands after those whose topics it reads.
SERVICES: dict[str, tuple[type[AnyService], ...]] = {
    "registry": (Registry,),
    "intraday": (Intraday,),
    "scheduling": (Scheduling, Reconciliation),
    "balancing": (Balancing, Pricing),
    "metering": (Metering,),
    "settlement": (Settlement,),
}


def layout(partitions: int = 1) -> Layout:
    return Layout([service for services in SERVICES.values() for service in services], partitions)


def to_last_invoice(messages: Iterable[Message]) -> Iterator[Message]:
    """The commands of a closed span of days, then the tick that brings its last invoice run."""
    rules, last_day = Rulebook(), None
    for message in messages:
        yield message
        if isinstance(message, SetRules):
            rules = message.rules
        elif isinstance(message, OpenDays) and message.last_day:
            last_day = max(last_day or message.last_day, message.last_day)
    if last_day:
        yield Tick(at=min(rules.closing_time(month_of(last_day)), LATEST - PERIOD))
