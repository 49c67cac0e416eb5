"""One period's lines of all members at once. A member is a column, and so is each group's manager."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gridtally.model.arrays import Integers, amounts_cents, widened, zeros
from gridtally.settlement.members.tenures import FEED_IN, IS_READ, WITHDRAWAL, Tenures

# The rows of a table of lines. A line that does not exist is all zero, its status included.
METERED, PLANNED, AMOUNT, STATUS = range(4)
ABSENT, INCOMPLETE, COMPLETE = range(3)


@dataclass
class Roster:
    """The members, column by column."""

    groups: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    # The column of the group's manager, and the number of the member's first period.
    managers: list[int] = field(default_factory=list)
    since: list[int] = field(default_factory=list)
    meters: Tenures = field(default_factory=Tenures)


class RosterArrays(NamedTuple):
    managers: Integers
    since: Integers
    owners: Integers
    owned_since: Integers
    owned_until: Integers

    @classmethod
    def of(cls, roster: Roster) -> "RosterArrays":
        columns = roster.managers, roster.since, roster.meters.terms, roster.meters.since, roster.meters.until
        return cls(*(np.array(each, np.int64) for each in columns))


@dataclass
class Period:
    price_cents: int
    readings: Integers = field(default_factory=lambda: zeros(3, 0))
    # Each group's own line, in its manager's column.
    group_lines: Integers = field(default_factory=lambda: zeros(4, 0))
    published: Integers = field(default_factory=lambda: zeros(4, 0))
    has_new_readings: bool = False

    def lines(self, roster: RosterArrays, number: int, planned_wh: Integers) -> Integers:
        members = member_lines(roster, number, self.readings, planned_wh, self.price_cents)
        count = len(roster.managers)
        is_manager = (roster.managers == np.arange(count)) & (roster.since <= number)
        return np.where(is_manager, remainders(roster, self.group_lines, members), members)


def member_lines(
    roster: RosterArrays, number: int, readings: Integers, planned_wh: Integers, price_cents: int
) -> Integers:
    """Each member gets (metered − planned) × price, in the period of this number."""
    count = len(roster.managers)
    readings, lines = widened(readings, len(roster.owners)), zeros(4, count)
    np.add.at(lines[METERED], roster.owners, readings[FEED_IN] - readings[WITHDRAWAL])
    lines[PLANNED] = widened(planned_wh, count)
    lines[AMOUNT] = amounts_cents(lines[METERED] - lines[PLANNED], price_cents)
    lines[STATUS] = COMPLETE
    is_owned = (roster.owned_since <= number) & (number < roster.owned_until)
    lines[STATUS, roster.owners[is_owned & (readings[IS_READ] == 0)]] = INCOMPLETE
    lines[:, roster.since > number] = ABSENT
    return lines


def remainders(roster: RosterArrays, group_lines: Integers, members: Integers) -> Integers:
    """Each manager gets what its members leave of the group's line."""
    left = widened(group_lines, len(roster.managers)).copy()
    for row in (METERED, PLANNED, AMOUNT):
        np.subtract.at(left[row], roster.managers, members[row])
    # A member's missing reading leaves the remainder open too.
    left[STATUS, roster.managers[members[STATUS] == INCOMPLETE]] = INCOMPLETE
    return left
