"""Meter readings, and their sums per group."""

from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from pydantic import Field

from gridtally.model.columns import IntegerColumn
from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.messages.base import Columnar, Command, Event, Version
from gridtally.model.periods import GivenInstant, Instant

Flow = Literal["feed_in", "withdrawal"]

# A batch of this many readings stays well within the size limit of a command.
BATCH_ROWS = 5000


class SubmitReadings(Command, Columnar):
    """Readings of one period. Each row is accepted or refused on its own, in order."""

    columns = ("meters", "groups", "areas", "directions", "kwh", "versions", "sources")

    sender = "meter_operator"

    type: Literal["SubmitReadings"] = "SubmitReadings"
    start: GivenInstant
    meters: list[Name] = Field(min_length=1)
    groups: list[Name]
    areas: list[Area | None] | None = None
    directions: list[Flow]
    kwh: list[Decimal]
    versions: list[Version]
    sources: list[Name] | None = Field(None, description="Where each row came from, to name it if refused")

    @property
    def delivery(self) -> datetime:
        return self.start


class ReadingsRecorded(Event, Columnar):
    """Readings that now stand, each in place of any earlier one of its meter and direction."""

    columns = ("meters", "groups", "directions", "energy_wh", "versions")

    type: Literal["ReadingsRecorded"] = "ReadingsRecorded"
    start: Instant
    meters: list[str]
    groups: list[GroupId]
    directions: list[Flow]
    energy_wh: list[int]
    versions: list[int]


class MetersExpected(Event, Columnar):
    """How many meters must be read for a line of these groups to be complete, on one day."""

    channel = "results"
    columns = ("groups", "meters")

    type: Literal["MetersExpected"] = "MetersExpected"
    day: date
    groups: list[GroupId]
    meters: list[int]


class PeriodMetered(Event, Columnar):
    """The new totals of the groups whose readings changed."""

    channel = "results"
    columns = ("groups", "metered_wh", "meters_read", "feed_in_change_wh", "withdrawal_change_wh")

    type: Literal["PeriodMetered"] = "PeriodMetered"
    start: Instant
    groups: list[GroupId]
    metered_wh: IntegerColumn = Field(description="Feed-in less withdrawal")
    meters_read: IntegerColumn
    feed_in_change_wh: IntegerColumn = Field(description="What these readings added to the group's feed-in")
    withdrawal_change_wh: IntegerColumn = Field(description="What they added to its withdrawal")
