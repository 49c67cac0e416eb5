"""The segments that open and close interchanges and messages, and the counts that they state."""

from gridtally.formats.mscons.findings import Findings
from gridtally.formats.mscons.syntax import Fields
from gridtally.formats.mscons.values import Unreadable
from gridtally.formats.wording import quoted

TAGS = ("UNB", "UNG", "UNH", "UNT", "UNE", "UNZ")


class Envelope:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._interchange: str | None = None
        self._message: str | None = None
        self._first_segment = self._messages = self._groups = 0

    @property
    def is_in_message(self) -> bool:
        return self._message is not None

    def take(self, fields: Fields, number: int, offset: int) -> None:
        """`number` counts the segments of the interchange."""
        tag = fields.at(0)
        if self.is_in_message != (tag == "UNT"):
            raise Unreadable(
                "UNT closes no message" if tag == "UNT" else f"{tag} comes before the message's UNT"
            )
        if tag == "UNB":
            if self._interchange is not None:
                raise Unreadable("UNB comes before the last interchange's UNZ")
            self._interchange = fields.at(5)
            if fields.at(11) == "1":
                self._findings.notice("its sender marks this interchange as a test", offset)
        elif tag == "UNG":
            self._groups += 1
        elif tag == "UNH":
            if fields.at(2) != "MSCONS":
                raise Unreadable(f"the message is {quoted(fields.at(2))}, not MSCONS")
            self._message, self._first_segment = fields.at(1), number
            self._messages += 1
        elif tag == "UNT":
            self._check(fields, number - self._first_segment + 1, "segments", self._message, offset)
            self._message = None
        elif tag == "UNZ":
            self._check(fields, self._groups or self._messages, "messages", self._interchange, offset)
            self._interchange = None

    def finish(self) -> None:
        if self.is_in_message or self._interchange is not None:
            raise Unreadable(f"the file is cut short: {'UNT' if self.is_in_message else 'UNZ'} is missing")

    def _check(self, fields: Fields, count: int, things: str, reference: str | None, offset: int) -> None:
        tag, stated, closed = fields.at(0), fields.at(1), fields.at(2)
        if stated.lstrip("0") != str(count).lstrip("0"):
            self._findings.fault(f"{tag} counts {quoted(stated)} {things}, and there are {count}", offset)
        if reference is not None and closed != reference:
            self._findings.fault(f"{tag} closes {quoted(closed)}, and {quoted(reference)} is open", offset)
