"""Whom a meter's readings belong to within a group, and for which periods."""

from dataclasses import dataclass, field
from datetime import datetime

from gridtally.model.arrays import Integers, widened
from gridtally.model.messages import ReadingsRecorded
from gridtally.model.periods import LATEST, period_number

# The rows of a period's readings. Its columns are the tenures.
FEED_IN, WITHDRAWAL, IS_READ = range(3)

FOR_EVER = period_number(LATEST)


@dataclass
class Tenures:
    """A table, column by column. A tenure is the periods in which a meter of a group has the same terms."""

    meters: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    # The member's column, or the premium in cents.
    terms: list[int] = field(default_factory=list)
    since: list[int] = field(default_factory=list)
    until: list[int] = field(default_factory=list)
    by_meter: dict[str, list[int]] = field(default_factory=dict)

    def begin(self, meter: str, group: str, terms: int, now: datetime) -> None:
        """Start with the running period, which cannot have a reading yet. So the past never changes hands."""
        held = self.by_meter.setdefault(meter, [])
        for tenure in held:
            if self.groups[tenure] == group and self.until[tenure] == FOR_EVER:
                if self.terms[tenure] == terms:
                    return
                self.until[tenure] = period_number(now)
        held.append(len(self.meters))
        self.meters.append(meter)
        self.groups.append(group)
        self.terms.append(terms)
        self.since.append(period_number(now))
        self.until.append(FOR_EVER)

    def take(self, event: ReadingsRecorded, readings: Integers) -> Integers | None:
        """A period's readings with the event's entered, or None if it has none for any tenure."""
        period, taken = period_number(event.start), None
        for row, meter in enumerate(event.meters):
            for tenure in self.by_meter.get(meter, ()):
                if self.since[tenure] <= period < self.until[tenure]:
                    if taken is None:
                        taken = widened(readings, len(self.meters)).copy()
                    flow = FEED_IN if event.directions[row] == "feed_in" else WITHDRAWAL
                    # A reading that names another group takes its energy there.
                    taken[flow, tenure] = (
                        event.energy_wh[row] if event.groups[row] == self.groups[tenure] else 0
                    )
                    taken[IS_READ, tenure] = 1
        return taken
