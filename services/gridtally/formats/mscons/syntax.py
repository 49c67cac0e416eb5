"""EDIFACT's syntax: interchanges, separators and escapes."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from gridtally.formats.mscons import limits
from gridtally.formats.peeking import beginning
from gridtally.formats.tables.encodings import find_encoding
from gridtally.formats.tables.unpacking import unpack
from gridtally.model.errors import InputError

_OPENING = re.compile(r"UNA[^\w\s]|UN[BH]\+")
_BETWEEN = re.compile("(?:[ \t\ufeff]|\xef\xbb\xbf)*+")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1b\x7f]")
_BLOCK_CHARACTERS = 2**18

TOO_LONG = f"a segment is longer than the limit of {limits.MAX_SEGMENT_CHARACTERS:,} characters"


def recognises(data: bytes) -> bool:
    """Whether a file, gzipped or not, is EDIFACT."""
    return bool(_OPENING.match(beginning(data).replace("\r", "").replace("\n", "")))


class Source:
    """A file's text without its line breaks, which mean nothing but to someone looking for a place."""

    def __init__(self, data: bytes, name: str, encoding: str | None) -> None:
        data = unpack(data, name)
        if len(data) > limits.MAX_BYTES:
            raise InputError(f"is larger than the limit of {limits.MAX_BYTES:,} bytes for MSCONS", name)
        self.name = name
        # UNOC, the character set of the market's messages, is Latin-1.
        text = data.decode(find_encoding(data, encoding or "latin-1", name)[0])
        self._lined = text.replace("\r\n", "\n").replace("\r", "\n")
        self.text = self._lined.replace("\n", "").rstrip("\0\x1a \t")
        if control := _CONTROL.search(self.text):
            raise self.error(f"holds the control character {control[0]!r}", control.start())

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate(map(len, self._lined.split("\n")[:-1]), initial=0))

    def line(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def error(self, cause: str, offset: int) -> InputError:
        line = self.line(offset)
        return InputError(cause, self.name, line, offset - self._line_starts[line - 1] + 1)


@dataclass(frozen=True)
class Syntax:
    component: str = ":"
    element: str = "+"
    # Without UNA, either mark is taken: EDIFACT has no separator of thousands to confuse it with.
    decimal: str | None = None
    release: str = "?"
    terminator: str = "'"

    @property
    def _escapable(self) -> str:
        return self.release + self.element + self.component + self.terminator

    def masked(self, text: str) -> str:
        """Hide escaped separators behind control characters, so that plain splitting works. Lengths stay."""
        if self.release == " ":
            return text
        # Escaped escapes go first, which is what reading from left to right comes to.
        for number, character in enumerate(self._escapable, 1):
            text = text.replace(self.release + character, f"\0{chr(number)}")
        return text.replace(self.release, "\0")

    @cached_property
    def unmasking(self) -> dict[int, str]:
        return {0: ""} | dict(enumerate(self._escapable, 1))

    def fields(self, segment: str) -> "Fields":
        elements = (element.split(self.component) for element in segment.split(self.element))
        return Fields([[each.translate(self.unmasking).strip() for each in parts] for parts in elements])

    def is_escaped(self, text: str, offset: int) -> bool:
        first = offset
        while self.release != " " and first and text[first - 1] == self.release:
            first -= 1
        return (offset - first) % 2 == 1


class Fields(list[list[str]]):
    def at(self, element: int, component: int = 0) -> str:
        """Elements count from the tag, which is 0. What is left out is empty."""
        components = self[element] if element < len(self) else []
        return components[component] if component < len(components) else ""


def interchanges(source: Source) -> Iterator[tuple[Syntax, Iterator[tuple[int, str]]]]:
    """Each interchange's syntax, and its masked text in blocks of whole segments, with their offsets."""
    text, start = source.text, 0
    while (start := _skip(text, start)) < len(text):
        if not _OPENING.match(text, start):
            raise source.error("an EDIFACT interchange should begin here, with UNA or UNB", start)
        syntax = Syntax()
        if text.startswith("UNA", start):
            syntax, start = _advised(source, start), start + 9
        end = _end(text, start, syntax)
        yield syntax, _blocks(source, start, end, syntax)
        start = end


def _skip(text: str, start: int) -> int:
    found = _BETWEEN.match(text, start)
    return found.end() if found else start


def _advised(source: Source, start: int) -> Syntax:
    component, element, decimal, release, _, terminator = list(source.text[start + 3 : start + 9].ljust(6))
    marks = component + element + decimal + release + terminator
    if len(set(marks)) < 5 or decimal not in ".," or terminator == " " or any(map(str.isalnum, marks)):
        raise source.error("UNA needs six characters that set different separators, as in UNA:+.? '", start)
    return Syntax(component, element, decimal, release, terminator)


def _end(text: str, start: int, syntax: Syntax) -> int:
    """Where the interchange's UNZ segment ends. The next may have other separators."""
    terminator, element = re.escape(syntax.terminator), re.escape(syntax.element)
    for found in re.compile(f"{terminator}[ \t]*+UNZ{element}").finditer(text, start):
        if not syntax.is_escaped(text, found.start()):
            end = text.find(syntax.terminator, found.end())
            while end >= 0 and syntax.is_escaped(text, end):
                end = text.find(syntax.terminator, end + 1)
            return end + 1 or len(text)
    return len(text)


def _blocks(source: Source, start: int, end: int, syntax: Syntax) -> Iterator[tuple[int, str]]:
    while start < end:
        stop = min(start + _BLOCK_CHARACTERS, end)
        block = syntax.masked(source.text[start:stop])
        if stop < end:
            block = block[: block.rfind(syntax.terminator) + 1]
        elif not block.endswith(syntax.terminator):
            block += syntax.terminator
        if not block:
            raise source.error(TOO_LONG, start)
        yield start, block
        start += len(block)
