"""A document as it was read, in words that do not depend on its dialect."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal

from gridtally.model.errors import InputError
from gridtally.model.messages.scheduling import Dialect, FaultCode

Kind = Literal["schedule", "confirmation", "anomaly"]


class NoSchedule(InputError):
    """One of the market's answers, where a schedule was wanted."""


class Fault(Exception):
    """What makes the market refuse a document that it can still answer."""

    def __init__(self, code: FaultCode, detail: str, line: int | None) -> None:
        super().__init__(detail)
        self.code: FaultCode = code
        self.detail = detail
        self.line = line


@dataclass(frozen=True)
class TimeSeries:
    """Energy flows from the out party to the in party. The four German areas go by their names."""

    id: str
    version: int
    business_type: str
    in_area: str | None
    out_area: str | None
    in_party: str | None
    out_party: str | None
    agreement: str | None
    line: int | None
    # Quarter-hours in UTC, in order. A coarser value is repeated.
    starts: list[datetime]
    mw: list[Decimal]


@dataclass(frozen=True)
class ScheduleDocument:
    file: str
    dialect: Dialect
    kind: Kind
    id: str
    # Only a schedule has one.
    version: int | None
    created: datetime
    sender: str
    receiver: str
    # The group that it is about.
    group: str
    # The control area, where the header names one.
    area: str | None
    start: datetime
    end: datetime
    series: list[TimeSeries]
    # The first series that could not be laid out. It and any others like it have no values.
    fault: Fault | None
    notices: list[str]
