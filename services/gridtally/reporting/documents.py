"""Writes the answers to ESS and IEC schedules, as the log streams past."""

import re
import zlib
from datetime import date
from pathlib import Path

from gridtally.formats.schedules import Answer, acknowledgement, anomaly_report, confirmation
from gridtally.model.messages import (
    CommandAnswered,
    Message,
    NoticeIssued,
    ScheduleAccepted,
    ScheduleConfirmed,
    SubmitSchedule,
)

FOLDER = "answers"


class Documents:
    """Holds one schedule for each group and day that is not yet final. No answers, no folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder / FOLDER
        # In the log a command's own events follow it directly.
        self._latest: SubmitSchedule | None = None
        # Packed, since 12,000 groups' decimals would take a gigabyte a day.
        self._standing: dict[date, dict[str, bytes]] = {}
        self._unpacked: tuple[bytes, SubmitSchedule] | None = None

    def add(self, message: Message) -> None:
        if type(message) is SubmitSchedule:
            self._latest = message if message.document else None
        elif type(message) is CommandAnswered:
            if (command := self._behind(message)) and not message.repeat:
                self._write(command, message, acknowledgement(command, message))
        elif type(message) is ScheduleAccepted:
            self._hold(message)
        elif type(message) is NoticeIssued:
            if command := self._held(message.group, message.day):
                self._write(command, message, anomaly_report(command, [message]))
        elif type(message) is ScheduleConfirmed:
            if command := self._held(message.group, message.day):
                self._write(command, message, confirmation(command, message))
            if message.final:
                self._standing.get(message.day, {}).pop(message.group, None)

    def _behind(self, event: Message) -> SubmitSchedule | None:
        command = self._latest
        return command if command and (command.id, command.place) == (event.cause, event.place) else None

    def _hold(self, event: ScheduleAccepted) -> None:
        # The final confirmation is on the day after delivery. A later version must not stay for ever.
        today = event.at.date()
        self._standing = {day: held for day, held in self._standing.items() if (today - day).days <= 2}
        if (command := self._behind(event)) and (today - event.day).days <= 2:
            packed = zlib.compress(command.model_dump_json().encode(), 1)
            self._standing.setdefault(event.day, {})[event.group] = packed
        else:
            self._standing.get(event.day, {}).pop(event.group, None)

    def _held(self, group: str, day: date) -> SubmitSchedule | None:
        packed = self._standing.get(day, {}).get(group)
        if packed is None:
            return None
        if self._unpacked is None or self._unpacked[0] is not packed:
            self._unpacked = packed, SubmitSchedule.model_validate_json(zlib.decompress(packed))
        return self._unpacked[1]

    def _write(self, command: SubmitSchedule, event: Message, answer: Answer | None) -> None:
        if answer is not None:
            group = re.sub(r"[^A-Za-z0-9-]", "_", command.group)[:40]
            self._folder.mkdir(parents=True, exist_ok=True)
            (self._folder / f"{event.at:%Y%m%dT%H%M%SZ}_{group}_{answer.id}.xml").write_bytes(answer.xml)
