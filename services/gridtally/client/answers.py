"""What the market answers. Fields and values that a later release adds are let through."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from pydantic import BaseModel


class Objection(BaseModel):
    reason: str
    detail: str
    source: str
    code: str | None = None
    row: int | None = None


class Outcome(BaseModel):
    id: str
    # accepted, partly_accepted or refused.
    outcome: str
    at: datetime
    repeat: bool
    objections: list[Objection]


class Status(BaseModel):
    now: datetime
    clock: str
    speed: float
    reported: datetime
    position: int
    role: str | None
    group: str | None


class Event(NamedTuple):
    position: int
    fields: dict[str, Any]


class Problem(Exception):
    """The gateway has turned a request down, or could not be reached, in which case `status` is None."""

    def __init__(self, status: int | None, reason: str, detail: str) -> None:
        super().__init__(f"{reason}: {detail}")
        self.status, self.reason, self.detail = status, reason, detail
        # The ids of the commands concerned. Sending them again under these is always safe.
        self.ids: Sequence[str] = ()


class Refused(Problem):
    """The market has refused a command."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(422, outcome.objections[0].reason, outcome.objections[0].detail)
        self.ids, self.outcome = [outcome.id], outcome
