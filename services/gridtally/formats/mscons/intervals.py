"""From the intervals that a register's values have to quarter-hours."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from gridtally.formats.mscons import limits
from gridtally.formats.mscons.findings import Findings
from gridtally.formats.mscons.series import Quality
from gridtally.formats.mscons.values import Quantity, moment
from gridtally.model.periods import PERIOD_SECONDS, utc_text
from gridtally.model.units import apportion

_WORST_LAST: tuple[Quality | None, ...] = ("measured", "substituted", "provisional", None)


@dataclass(slots=True)
class Value:
    quantity: Quantity
    offset: int
    start: int = 0
    end: int = 0

    @property
    def is_regular(self) -> bool:
        return self.end - self.start == PERIOD_SECONDS and not self.start % PERIOD_SECONDS


class Grid:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._spread_left = limits.MAX_SPREAD_VALUES

    def lay_out(self, values: list[Value]) -> dict[int, Quantity]:
        """Quantities by the start of their quarter-hour."""
        irregular = [value for value in values if not value.is_regular]
        for value in irregular:
            minutes = f"{(value.end - value.start) / 60:g}"
            cause = f"the interval from {utc_text(moment(value.start))} is {minutes} minutes long"
            self._findings.fault(f"{cause}, and not one of the clock's quarter-hours", value.offset)
        placed: dict[int, Quantity] = {}
        spread: list[Value] = []
        for run in _runs(values) if irregular else [values]:
            first = run[0].start
            # As many values as quarter-hours: the meter's clock was set, and each value is one of them.
            if irregular and not first % PERIOD_SECONDS and run[-1].end - first == len(run) * PERIOD_SECONDS:
                for place, value in enumerate(run):
                    value.start = first + place * PERIOD_SECONDS
                    value.end = value.start + PERIOD_SECONDS
            for value in run:
                if irregular and not value.is_regular:
                    spread.append(value)
                elif value.start in placed:
                    cause = f"the register has a second value for {utc_text(moment(value.start))}"
                    raise self._findings.source.error(cause, value.offset)
                else:
                    placed[value.start] = value.quantity
        for value in spread:
            self._spread(value, placed)
        return placed

    def _spread(self, value: Value, placed: dict[int, Quantity]) -> None:
        """Share a value out by time, so that the total stays."""
        amount, quality, unit = value.quantity
        end = max(value.end, value.start + 1)
        starts = range(value.start - value.start % PERIOD_SECONDS, end, PERIOD_SECONDS)
        self._spread_left -= len(starts)
        if self._spread_left < 0:
            cause = f"long intervals cover more than the limit of {limits.MAX_SPREAD_VALUES:,} quarter-hours"
            raise self._findings.source.error(cause, value.offset)
        seconds = [min(end, start + PERIOD_SECONDS) - max(value.start, start) for start in starts]
        places = max(6 if unit in ("MW", "MWh") else 3, -int(amount.as_tuple().exponent))
        if unit in ("kW", "MW"):
            amount = amount * sum(seconds) / PERIOD_SECONDS
        for start, part in zip(starts, apportion(round(amount.scaleb(places)), seconds), strict=True):
            held, held_quality, _ = placed.get(start, (0, quality, unit))
            worst = max(quality, held_quality, key=_WORST_LAST.index)
            placed[start] = held + Decimal(part).scaleb(-places), worst, unit


def _runs(values: list[Value]) -> Iterator[list[Value]]:
    """Stretches in which each interval begins where the last one ended."""
    run = values[:1]
    for before, value in pairwise(values):
        if value.start != before.end:
            yield run
            run = []
        run.append(value)
    yield run
