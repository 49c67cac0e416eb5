"""Each period's settlement lines after all corrections."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from gridtally.model.arrays import Integers, widened, zeros
from gridtally.model.messages import InvoicesIssued, Message, PeriodSettled, RulesSet
from gridtally.model.periods import day_of
from gridtally.model.rulebook import Rulebook

_METERED, _POSITION, _AMOUNT, _STATUS = range(4)
_ABSENT, _INCOMPLETE, _COMPLETE = range(3)


@dataclass(frozen=True)
class PeriodLines:
    """One period's lines, sorted by group. The lists are the columns of one table."""

    start: datetime
    price_cents: int
    groups: list[str]
    metered_wh: list[int]
    position_wh: list[int]
    imbalance_wh: list[int]
    amount_cents: list[int]
    complete: list[bool]


class FinalLines:
    """Holds lines only for as long as a revision can still replace them."""

    def __init__(self) -> None:
        self._columns: dict[str, int] = {}
        self._periods: dict[datetime, tuple[int, Integers]] = {}

    def _add(self, event: PeriodSettled) -> None:
        known = self._columns
        columns = [known.setdefault(group, len(known)) for group in event.groups]
        _, held = self._periods.get(event.start) or (0, zeros(4, 0))
        held = widened(held, len(known))
        status = np.where(event.complete, _COMPLETE, _INCOMPLETE)
        figures = event.metered_wh, event.position_wh, event.amount_cents, status
        held[:, columns] = [np.asarray(each, np.int64) for each in figures]
        self._periods[event.start] = event.price_cents, held

    def among(self, log: Iterable[Message]) -> Iterator[Message | PeriodLines]:
        """The log, with each month's lines after its last invoice run, and those still open at the end."""
        zone = Rulebook().zone
        for message in log:
            yield message
            if type(message) is PeriodSettled:
                self._add(message)
            elif type(message) is RulesSet:
                zone = message.rules.zone
            elif type(message) is InvoicesIssued and message.final:
                month = message.month
                yield from self._take(
                    [each for each in self._periods if f"{day_of(each, zone):%Y-%m}" == month]
                )
        yield from self._take(list(self._periods))

    def _take(self, starts: list[datetime]) -> Iterator[PeriodLines]:
        names = sorted(self._columns)
        order = np.array([self._columns[name] for name in names], np.int64)
        for start in sorted(starts):
            price_cents, held = self._periods.pop(start)
            held = widened(held, len(names))[:, order]
            present = np.flatnonzero(held[_STATUS] != _ABSENT)
            held = held[:, present]
            yield PeriodLines(
                start=start,
                price_cents=price_cents,
                groups=[names[index] for index in present.tolist()],
                metered_wh=held[_METERED].tolist(),
                position_wh=held[_POSITION].tolist(),
                imbalance_wh=(held[_METERED] - held[_POSITION]).tolist(),
                amount_cents=held[_AMOUNT].tolist(),
                complete=(held[_STATUS] == _COMPLETE).tolist(),
            )
