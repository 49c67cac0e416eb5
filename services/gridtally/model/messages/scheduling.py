"""Schedules, the deals matched from them, and what their senders are told."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.messages.base import Event, GroupCommand, Part, Version
from gridtally.model.periods import GivenDay, GivenInstant, Instant

SeriesKind = Literal["production", "consumption", "buy", "sell"]


class Series(Part):
    """MW in consecutive periods. Several runs of one series may be given, if they do not overlap."""

    kind: SeriesKind
    counterparty: Name | None = Field(None, description="For buy and sell: a group's code, or EXCHANGE")
    counterparty_area: Area | None = None
    start: GivenInstant | None = Field(None, description="The first value's period; else the day's first")
    mw: list[Decimal]


Dialect = Literal["ess", "iec"]
Revision = Annotated[int, Field(ge=1, le=999)]
BusinessType = Literal["A01", "A02", "A03", "A04", "A06", "A85"]
FaultCode = Literal["A04", "A22", "A23", "A41", "A42", "A49", "A53", "A62"]


class SeriesLabel(Part):
    """What the sender's document calls a series."""

    id: Name
    version: Revision
    business_type: BusinessType
    agreement: Name | None = Field(None, description="The contract or capacity right that it is sent under")


class DocumentFault(Part):
    """Why a document's series cannot be used."""

    code: FaultCode
    detail: str = Field(max_length=512)


class SenderDocument(Part):
    """The ESS or IEC document that a schedule came in: enough of it to answer in kind."""

    dialect: Dialect
    id: Name
    created: GivenInstant
    sender: Name
    receiver: Name
    start: GivenInstant
    end: GivenInstant
    labels: list[SeriesLabel] = Field(description="One for each series, which then spans the whole day")
    fault: DocumentFault | None = None


class SubmitSchedule(GroupCommand):
    """A group's whole plan for one delivery day. What it leaves out is zero."""

    type: Literal["SubmitSchedule"] = "SubmitSchedule"
    day: GivenDay
    schedule_version: Version
    series: list[Series]
    document: SenderDocument | None = Field(None, description="Set for a schedule that came as XML")

    @model_validator(mode="after")
    def _labels_fit_the_series(self) -> Self:
        if self.document is not None:
            if len(self.document.labels) != len(self.series) or any(each.start for each in self.series):
                raise ValueError("with a document, every series has one label and no start")
            if not 1 <= self.schedule_version <= 999:
                raise ValueError("the version of a document is from 1 to 999")
        return self

    @property
    def delivery(self) -> date:
        return self.day


class HeldSeries(Part):
    """One value for each period of the day."""

    kind: SeriesKind
    counterparty: str | None = Field(description="A group as CODE@Area, or EXCHANGE")
    power_kw: list[int]


class ScheduleAccepted(Event):
    """This version now stands for the group's day."""

    type: Literal["ScheduleAccepted"] = "ScheduleAccepted"
    group: GroupId
    day: date
    schedule_version: int
    series: list[HeldSeries]


class ScheduleConfirmed(Event):
    """A group's deals as they are matched, at the day-ahead deadline or finally."""

    type: Literal["ScheduleConfirmed"] = "ScheduleConfirmed"
    group: GroupId
    day: date
    schedule_version: int
    final: bool
    start: Instant = Field(description="The day's first period")
    series: list[HeldSeries]


class DealMatched(Event):
    """What one group sells to another, in each period of the day. It replaces the last such event."""

    type: Literal["DealMatched"] = "DealMatched"
    day: date
    seller: GroupId
    buyer: GroupId
    power_kw: list[int]


NoticeKind = Literal["mismatch", "missing_side", "unbalanced", "no_schedule", "exchange_difference"]


class NoticeIssued(Event):
    """Tells a group of something in its schedule that needs a look."""

    channel = "notices"

    type: Literal["NoticeIssued"] = "NoticeIssued"
    group: GroupId
    day: date
    kind: NoticeKind
    code: str | None = Field(None, description="The ENTSO-E reason code, where there is one")
    series: SeriesKind | None = Field(None, description="For a deal, the group's own side of it")
    counterparty: str | None = None
    starts: list[Instant] = Field([], description="The periods concerned")
    own_kw: list[int] = Field([], description="The group's figure; if unbalanced, production plus purchases")
    other_kw: list[int] = Field([], description="The figure that it should equal")
