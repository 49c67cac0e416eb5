"""Cuts MATLAB text into statements, without its comments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gridtally.model.errors import InputError

# Stands where `...` carried a statement on: a blank that counts as a line.
CONTINUED = "\v"

_MARK = re.compile(
    r"""(?P<block>^[ \t]*[%\#]\{[ \t]*\n(?s:.*?)^[ \t]*[%\#]\}[ \t]*$)
    | (?P<comment>[%\#].*)
    | (?P<continued>\.\.\..*\n)
    | (?P<text>(?<![\w\])}.'])'(?:[^'\n]|'')*+' | "(?:[^"\n]|"")*+")
    | (?P<opens>[\[({]) | (?P<closes>[\])}]) | (?P<ends>[;,\n])""",
    re.MULTILINE | re.VERBOSE,
)


class Statement(NamedTuple):
    line: int
    text: str


def statements(source: str, file: object) -> Iterator[Statement]:
    """Line breaks within brackets are kept, so that each row of a matrix can be placed."""
    source = source.replace("\r\n", "\n").replace("\r", "\n") + "\n"
    parts: list[str] = []
    depth, position, line = 0, 0, 1
    for mark in _MARK.finditer(source):
        parts.append(source[position : mark.start()])
        position, kind = mark.end(), mark.lastgroup
        depth += (kind == "opens") - (kind == "closes")
        if kind == "ends" and depth <= 0:
            whole = "".join(parts)
            if text := whole.strip():
                yield Statement(line + breaks(whole[: whole.index(text[0])]), text)
            line, parts, depth = line + breaks(whole + mark[0]), [], 0
        elif kind in ("block", "comment"):
            parts.append("\n" * breaks(mark[0]))
        else:
            parts.append({"continued": CONTINUED, "text": "''"}.get(kind or "", mark[0]))
    if depth:
        raise InputError("a bracket that opens here is never closed; is the file cut short?", file, line)


def breaks(text: str) -> int:
    return text.count("\n") + text.count(CONTINUED)
