"""Whether memory and restart time level off. State grows for nine months, until the first one closes.

year.py           the settlement service, with 12,000 groups
year.py market    every service, with the smallest demo
"""

import resource
import sys
import time
from collections.abc import Callable, Iterator
from datetime import datetime

import numpy as np
from measuring import mebibytes, verdict
from settling import FIRST, FIRST_DAY, GROUPS, opened, price_of, step

from gridtally.market import layout
from gridtally.model.columns import Column
from gridtally.model.messages import EnergyBooked, PeriodMetered, Tick
from gridtally.model.periods import PERIOD, day_start, month_of
from gridtally.model.rulebook import Rulebook
from gridtally.model.unchecked import unchecked
from gridtally.runtime import snapshot
from gridtally.runtime.engine import Engine
from gridtally.runtime.intake import make_task
from gridtally.runtime.task import Task
from gridtally.simulation import MIN_GROUPS, Participants

RULES = Rulebook()
MONTH_ENDS = [day_start(month_of(FIRST_DAY, later), RULES.zone) for later in range(1, 13)]


def national_settlement() -> Iterator[list[Task]]:
    """Positions and readings are random, which packs worse than real ones would."""
    task, chance, start = opened(None), np.random.default_rng(1), FIRST
    zeros, ones = (Column(np.full(len(GROUPS), value)) for value in (0, 1))

    def table(event: Callable[..., object], start: datetime, **columns: object) -> list:
        return [unchecked(event)(at=start + PERIOD, start=start, groups=GROUPS, **columns)]

    for end in MONTH_ENDS:
        while start < end:
            sold, metered = map(Column, chance.integers(-500_000, 500_000, (2, len(GROUPS))))
            by_topic = {
                "scheduling.results": table(
                    EnergyBooked, start, kind="schedule", energy_wh=sold, amount_cents=zeros
                ),
                "metering.results": table(PeriodMetered, start, metered_wh=metered, meters_read=ones),
                "pricing.results": [price_of(start, 8000)],
            }
            step(task, by_topic, start := start + PERIOD)
        yield [task]


def small_market() -> Iterator[list[Task]]:
    engine, participants = Engine(layout()), Participants(FIRST_DAY, None, MIN_GROUPS, 1, RULES)
    engine.send(participants.opening())
    for end in MONTH_ENDS:
        while (now := participants.next_time) < end:
            for message in engine.send(participants.act(now) or [Tick(at=now)]):
                participants.observe(message)
        yield engine.tasks


def report(months: Iterator[list[Task]]) -> None:
    print("Month  State MiB  Of that, rewritten by each snapshot  Save s  Restore s  Peak MiB")
    sizes = []
    for month, tasks in enumerate(months, 1):
        began = time.perf_counter()
        saved = [snapshot.take(task) for task in tasks]
        taken = time.perf_counter()
        for task, each in zip(tasks, saved, strict=True):
            snapshot.restore(make_task(layout(), type(task.service), 0), each)
        seconds = f"{taken - began:6.2f}  {time.perf_counter() - taken:9.2f}"
        sizes.append(sum(each.size_bytes for each in saved) / 2**20)
        rewritten = sum(len(each.body) for each in saved) / 2**20
        peak_mib = mebibytes(resource.getrusage(resource.RUSAGE_SELF))
        print(f"{month:5}  {sizes[-1]:9.1f}  {rewritten:35.1f}  {seconds}  {peak_mib:8.0f}", flush=True)
        del saved, each
    growth = sizes[-1] / sizes[-3] - 1
    print(f"The last two months add {growth:.1%}, which {verdict(growth < 0.05, 'levelling off')}")


if __name__ == "__main__":
    report(small_market() if sys.argv[1:] == ["market"] else national_settlement())
