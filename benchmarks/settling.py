"""The settlement service of a national market, alone, with whatever a benchmark feeds it."""

from datetime import UTC, date, datetime, timedelta

from gridtally.balancing.imbalance_price import imbalance_price
from gridtally.market import layout
from gridtally.model.messages import DaysOpened, GroupRegistered, Message, PriceBasis, Tick
from gridtally.model.periods import PERIOD
from gridtally.model.rulebook import PriceRules
from gridtally.runtime.layout import Batches, Stream
from gridtally.runtime.task import Task
from gridtally.settlement.service import Settlement

GROUPS = [f"G{number}@A{number % 4}" for number in range(12_000)]
FIRST_DAY, FIRST = date(2026, 7, 1), datetime(2026, 6, 30, 22, tzinfo=UTC)


def opened(last_day: date | None, partition: int = 0, partitions: int = 1) -> Task:
    task, before = Task(layout(partitions), Settlement, partition), FIRST - timedelta(days=3)
    groups = [GroupRegistered(at=before, group=group, kind="mixed", manager=None) for group in GROUPS]
    days = DaysOpened(at=before, first_day=FIRST_DAY, last_day=last_day)
    step(task, {"registry.events": [days, *groups]}, before)
    return task


def step(task: Task, by_topic: dict[str, list[Message]], until: datetime) -> Batches:
    batches = {Stream(topic): messages for topic, messages in by_topic.items()}
    for stream in dict.fromkeys([*task.inputs, *batches]):
        task.feed(task.inputs.index(stream), [*batches.get(stream, ()), Tick(at=until, sequence=2)])
    return task.step()


def price_of(start: datetime, price_cents: int) -> Message:
    price = imbalance_price(start, PriceBasis(balance_kw=0), price_cents, PriceRules())
    return price.stamped(at=start + PERIOD)
