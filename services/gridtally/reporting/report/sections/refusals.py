"""What needs a look: refused commands, notices about schedules, and alarms."""

from dataclasses import dataclass, field
from datetime import datetime

from gridtally.model.groups import EXCHANGE
from gridtally.model.messages import CommandAnswered, DeadLetter, MeasurementLapsed, NoticeIssued
from gridtally.model.messages.forward import RequestDeclined
from gridtally.model.service import handler
from gridtally.reporting.report import wording
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline

MAX_EXAMPLES = 5
MAX_KINDS = 20

NOTICES = {
    "mismatch": "The two sides of a deal differ",
    "missing_side": "One side of a deal is missing",
    "unbalanced": "A schedule does not balance",
    "no_schedule": "No schedule by the day-ahead deadline",
    "exchange_difference": "A schedule differs from the exchange's record",
}


@dataclass
class Pile:
    """Occurrences of one kind, with the first few as (time, subject, detail)."""

    count: int = 0
    examples: list[tuple[datetime, str, str]] = field(default_factory=list)


class Piles(dict[str, Pile]):
    def note(self, kind: str, at: datetime, subject: str, detail: str) -> None:
        pile = self.get(kind) or self.setdefault(kind, Pile())
        pile.count += 1
        if pile.count <= MAX_EXAMPLES:
            pile.examples.append((at, subject, detail))

    @property
    def total(self) -> int:
        return sum(pile.count for pile in self.values())

    @property
    def largest(self) -> list[tuple[str, Pile]]:
        return sorted(self.items(), key=lambda item: -item[1].count)[:MAX_KINDS]


class Refusals(Section):
    name = "refusals"
    title = "Refusals and notices"
    absent = "Nothing was refused, and there was no notice or alarm."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.refusals, self.notices, self.alarms = Piles(), Piles(), Piles()

    @handler
    def refuse(self, event: CommandAnswered) -> None:
        if not event.repeat:
            for objection in event.objections:
                self.refusals.note(objection.reason, event.at, objection.source, objection.detail)

    @handler
    def decline(self, event: RequestDeclined) -> None:
        self.refusals.note(event.reason, event.at, event.source, event.detail)

    @handler
    def notify(self, event: NoticeIssued) -> None:
        detail = f"For {wording.day(event.day)}"
        if event.starts:
            own, other = wording.mw(event.own_kw[0]), wording.mw(event.other_kw[0])
            periods = wording.count(len(event.starts), "period")
            detail = f"{periods}. On {self.frame.local(event.starts[0])}: {own} MW against {other} MW"
        subject = self.frame.group_name(event.group)
        if event.counterparty and event.counterparty != EXCHANGE:
            subject += f" with {self.frame.group_name(event.counterparty)}"
        kind = NOTICES.get(event.kind, event.kind) + (f" ({event.code})" if event.code else "")
        self.notices.note(kind, event.at, subject, detail)

    @handler
    def lapse(self, event: MeasurementLapsed) -> None:
        detail = f"Counts as zero. Last measured on {self.frame.local(event.measured_at)}"
        self.alarms.note(f"The measurement of {event.area} lapsed", event.at, event.area, detail)

    @handler
    def set_aside(self, event: DeadLetter) -> None:
        place = f"{event.topic}, partition {event.partition}, offset {event.offset}"
        self.alarms.note(f"A record was set aside as {event.problem}", event.at, place, event.detail)

    def figures(self) -> list[Figure]:
        note = f"{wording.count(self.notices.total, 'notice')}, {wording.count(self.alarms.total, 'alarm')}"
        return [Figure("Refusals", wording.count(self.refusals.total), "", note)]

    def view(self, timeline: Timeline) -> View | None:
        if not (self.refusals or self.notices or self.alarms):
            return None
        return {"refusals": self.refusals, "notices": self.notices, "alarms": self.alarms}
