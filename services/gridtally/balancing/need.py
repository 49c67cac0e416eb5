"""The system's need: the sum of the control areas' latest measurements, while those are fresh."""

from dataclasses import dataclass
from datetime import datetime
from itertools import chain, repeat

from gridtally.model.periods import Instant


@dataclass(slots=True)
class Measurement:
    at: Instant
    lapses: Instant
    power_kw: int


def need_kw(measurements: dict[str, Measurement], moment: datetime) -> int:
    return sum(each.power_kw for each in measurements.values() if each.at <= moment < each.lapses)


def need_by_cycle(changes: list[tuple[int, int]], cycles: int) -> list[int]:
    """Spread (first cycle, kW) steps, the first of them at cycle 0, over a whole period."""
    ends = [cycle for cycle, _ in changes[1:]] + [cycles]
    runs = (repeat(kw, end - cycle) for (cycle, kw), end in zip(changes, ends, strict=True))
    return list(chain.from_iterable(runs))
