"""Looks up an element's fields by what they mean, in either dialect and any namespace."""

import re
from datetime import UTC, datetime

from gridtally.formats.schedules.dialects import NAMES
from gridtally.formats.schedules.safe_xml import Element
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.messages.scheduling import Dialect
from gridtally.model.periods import DAY, EARLIEST, LATEST

_NAME = re.compile(r"[^\x00-\x1f\x7f]{1,128}")
_VERSION = re.compile(r"0{0,9}[1-9][0-9]{0,2}")


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


class Node:
    def __init__(self, element: Element, dialect: Dialect, file: str) -> None:
        self.element, self.dialect, self.file = element, dialect, file
        self.line: int | None = element.sourceline  # type: ignore[assignment]
        self.children: dict[str, list[Element]] = {}
        for child in element:
            self.children.setdefault(local_name(child), []).append(child)

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)

    def each(self, word: str) -> list["Node"]:
        return [Node(element, self.dialect, self.file) for element in self._elements(word)]

    def optional(self, word: str) -> str | None:
        element = self._only(word)
        if element is None:
            return None
        value = (element.get("v") or element.text or "").strip()
        if value and not _NAME.fullmatch(value):
            raise self._invalid(word, value, "up to 128 characters on one line")
        return value or None

    def text(self, word: str) -> str:
        value = self.optional(word)
        if value is None:
            raise self._missing(word)
        return value

    def version(self, word: str) -> int:
        if not _VERSION.fullmatch(value := self.text(word)):
            raise self._invalid(word, value, "a number from 1 to 999")
        return int(value)

    def time(self, word: str) -> datetime:
        return self._time(word, self.text(word))

    def interval(self, word: str) -> tuple[datetime, datetime]:
        element = self._only(word)
        if element is None:
            raise self._missing(word)
        if self.dialect == "ess":
            start, _, end = self.text(word).partition("/")
        else:
            start, end = (element.findtext(f"{{*}}{bound}") or "" for bound in ("start", "end"))
        return self._time(word, start.strip()), self._time(word, end.strip())

    def _time(self, word: str, value: str) -> datetime:
        try:
            moment = datetime.fromisoformat(value)
        except ValueError:
            moment = None
        if moment is None or moment.tzinfo is None or not EARLIEST + 3 * DAY <= moment < LATEST - DAY:
            raise self._invalid(word, value, "a time with its zone, such as 2026-06-14T22:00Z")
        return moment.astimezone(UTC)

    def _elements(self, word: str) -> list[Element]:
        return [element for name in NAMES[self.dialect][word] for element in self.children.get(name, ())]

    def _only(self, word: str) -> Element | None:
        elements = self._elements(word)
        if len(elements) > 1:
            raise self.error(f"{local_name(self.element)} has {NAMES[self.dialect][word][0]} twice")
        return elements[0] if elements else None

    def _missing(self, word: str) -> InputError:
        return self.error(f"{local_name(self.element)} lacks {NAMES[self.dialect][word][0]}")

    def _invalid(self, word: str, value: str, wanted: str) -> InputError:
        element = self._elements(word)[0]
        node = Node(element, self.dialect, self.file)
        return node.error(f"{local_name(element)} needs {wanted}, not {quoted(value)}")
