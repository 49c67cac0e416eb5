"""The answers to ESS and IEC schedules, as the log streams past."""

import re
import zlib
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from gridtally.formats.schedules import Answer, acknowledgement, anomaly_report, confirmation
from gridtally.model.groups import group_id, split_group
from gridtally.model.messages import (
    CommandAnswered,
    Message,
    NoticeIssued,
    Place,
    ScheduleAccepted,
    ScheduleConfirmed,
    SubmitSchedule,
)

FOLDER = "answers"


class Addressed(NamedTuple):
    group: str
    day: date
    answer: Answer

    def write(self, folder: Path, at: datetime) -> None:
        code = re.sub(r"[^A-Za-z0-9-]", "_", split_group(self.group)[0])[:40]
        (folder / FOLDER).mkdir(exist_ok=True)
        (folder / FOLDER / f"{at:%Y%m%dT%H%M%SZ}_{code}_{self.answer.id}.xml").write_bytes(self.answer.xml)


class Documents:
    """Holds one schedule for each group and day that is not yet final."""

    READS = SubmitSchedule, CommandAnswered, ScheduleAccepted, NoticeIssued, ScheduleConfirmed

    def __init__(self) -> None:
        # In the log a command's own events follow it directly.
        self._latest: SubmitSchedule | None = None
        self._sent: Place | None = None
        # Packed, since 12,000 groups' decimals would take a gigabyte a day.
        self.standing: dict[date, dict[str, bytes]] = {}
        self._unpacked: tuple[bytes, SubmitSchedule] | None = None

    def answer_to(self, message: Message) -> Addressed | None:
        if type(message) is SubmitSchedule:
            self._latest, self._sent = message if message.document else None, message.place
        elif type(message) is CommandAnswered:
            if (command := self._behind(message)) and not message.repeat:
                group = group_id(command.group, command.area or "")
                return Addressed(group, command.day, acknowledgement(command, message))
        # Members' plans change a schedule too, but leave the group's own document standing.
        elif type(message) is ScheduleAccepted and message.place == self._sent:
            self._hold(message)
        elif type(message) is NoticeIssued:
            command = self._held(message.group, message.day)
            if command and (report := anomaly_report(command, [message])):
                return Addressed(message.group, message.day, report)
        elif type(message) is ScheduleConfirmed and (command := self._held(message.group, message.day)):
            if message.final:
                del self.standing[message.day][message.group]
            return Addressed(message.group, message.day, confirmation(command, message))
        return None

    def _behind(self, event: Message) -> SubmitSchedule | None:
        command = self._latest
        return command if command and (command.id, command.place) == (event.cause, event.place) else None

    def _hold(self, event: ScheduleAccepted) -> None:
        # The final confirmation is on the day after delivery. A later version must not stay for ever.
        today = event.at.date()
        self.standing = {day: held for day, held in self.standing.items() if (today - day).days <= 2}
        if (command := self._behind(event)) and (today - event.day).days <= 2:
            packed = zlib.compress(command.model_dump_json().encode(), 1)
            self.standing.setdefault(event.day, {})[event.group] = packed
        else:
            self.standing.get(event.day, {}).pop(event.group, None)

    def _held(self, group: str, day: date) -> SubmitSchedule | None:
        packed = self.standing.get(day, {}).get(group)
        if packed is None:
            return None
        if self._unpacked is None or self._unpacked[0] is not packed:
            self._unpacked = packed, SubmitSchedule.model_validate_json(zlib.decompress(packed))
        return self._unpacked[1]
