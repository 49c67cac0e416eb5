"""How time and memory grow with groups and with days, and whether state levels off over a long run."""

import sys
import tempfile
import time
from datetime import date, timedelta

from measuring import GRIDTALLY, Finished, child, verdict

from gridtally.market import layout
from gridtally.model.messages import Tick
from gridtally.model.periods import day_start
from gridtally.model.rulebook import Rulebook
from gridtally.runtime import snapshot
from gridtally.runtime.engine import Engine
from gridtally.runtime.intake import make_task
from gridtally.simulation import MIN_GROUPS, Participants


def demo(*flags: object) -> Finished:
    with tempfile.TemporaryDirectory() as out:
        run = child([*GRIDTALLY, "demo", "--out", out, *flags])
    print(f"demo {' '.join(map(str, flags))}: {run}")
    return run


def growth() -> None:
    for flag, small in (("--days", 1), ("--groups", 1200)):
        one, ten = demo(flag, small), demo(flag, 10 * small)
        ratio = ten.seconds / one.seconds
        is_met = ratio <= 12 and ten.peak_mib < 2048
        print(f"  {ratio:.1f} times as long, which {verdict(is_met, '12, under 2 GiB')}")


def year() -> None:
    """The smallest demo for a year. A month stays open for eight more, so state grows until the ninth."""
    rules, market, first = Rulebook(), layout(), date(2026, 1, 1)
    engine, participants = Engine(market), Participants(first, None, MIN_GROUPS, 1, rules)
    engine.send(participants.opening())
    for month in range(1, 13):
        end = day_start((first + timedelta(days=31 * month)).replace(day=1), rules.zone)
        while (now := participants.next_time) < end:
            for message in engine.send(participants.act(now) or [Tick(at=now)]):
                participants.observe(message)
        saved = [snapshot.take(task) for task in engine.tasks]
        began = time.perf_counter()
        for key, data in zip(market.tasks(), saved, strict=True):
            snapshot.restore(make_task(market, *key), data)
        seconds, mib = time.perf_counter() - began, sum(each.size_bytes for each in saved) / 2**20
        print(f"After month {month:2}: snapshots of {mib:5.2f} MiB, restored in {seconds:.2f} s")


if __name__ == "__main__":
    year() if sys.argv[1:] == ["year"] else growth()
