"""The whole log as one file of JSON lines: a header, the messages in market order, and an end mark.

Each line closes with `check`, the CRC-32 of all lines so far without that key. So a line that is changed,
moved or lost shows at its place, and a file without its end mark is known to be cut off.
"""

import gzip
import zlib
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from types import TracebackType
from typing import IO, Literal, Self, cast

from pydantic import BaseModel, Field, ValidationError

from gridtally.model.errors import InputError
from gridtally.model.messages import Message, Tick
from gridtally.runtime.codec import Unreadable, decode, encode

FORMAT = 1
MAX_LINE_BYTES = 256 * 2**20
_STRETCH_BYTES = 4 * 2**20
_CHECK = b',"check":"%08x"}\n'
_CHECK_BYTES = len(_CHECK % 0)


class Header(BaseModel):
    type: Literal["GridtallyLog"]
    format: int
    release: str
    partitions: int = Field(ge=1, le=1024)


class Altered(InputError):
    """A line is not what was written there."""


class LogWriter:
    """Takes messages in market order. Of the ticks only the last is kept, as the end mark."""

    def __init__(self, path: Path, partitions: int) -> None:
        self._raw = path.open("wb")
        # No name and no time in the gzip header: the same log is the same bytes.
        packed = gzip.GzipFile("", "wb", 1, self._raw, mtime=0) if path.suffix == ".gz" else self._raw
        self._file = cast(IO[bytes], packed)
        # zlib lets go of the interpreter, so one stretch is compressed while the next is worked out.
        self._compressor = ThreadPoolExecutor(1, "log-file")
        self._written: Future[int] | None = None
        self._lines: list[bytes] = []
        self._size = 0
        self._check = 0
        self._end = Tick()
        header = Header(
            type="GridtallyLog", format=FORMAT, release=version("gridtally"), partitions=partitions
        )
        self._write(header.model_dump_json().encode())

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        with self._raw, self._file, self._compressor:
            if error is None:
                self._write(encode(self._end))
                self._flush().result()

    def add(self, message: Message) -> None:
        if type(message) is Tick:
            self._end = message
        else:
            self._write(encode(message))

    def _write(self, data: bytes) -> None:
        self._check = check = zlib.crc32(data, self._check)
        self._lines += data[:-1], _CHECK % check
        self._size += len(data)
        if self._size >= _STRETCH_BYTES:
            self._flush()

    def _flush(self) -> Future[int]:
        if self._written:
            self._written.result()
        self._written = self._compressor.submit(self._file.write, b"".join(self._lines))
        self._lines, self._size = [], 0
        return self._written


class LogReader:
    """Streams a log file. Iterating yields its messages, and last a tick for the time that it reaches."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.line = 0
        self._check = 0
        self._lines = self._read_lines()
        first = next(self._lines, b"")
        try:
            self.header = Header.model_validate_json(first)
        except ValidationError:
            raise InputError("this is not a Gridtally log", path, 1) from None
        if self.header.format > FORMAT:
            raise InputError(f"log format {self.header.format} needs release {self.header.release}", path, 1)
        self._checked(first)

    def __iter__(self) -> Iterator[Message]:
        for line in self._lines:
            try:
                message = decode(self._checked(line))
            except Unreadable as error:
                raise InputError(error.detail, self.path, self.line) from None
            if type(message) is Tick and next(self._lines, None) is not None:
                raise Altered("the log goes on after its end mark", self.path, self.line)
            yield message
            if type(message) is Tick:
                return
        raise InputError("the log is cut off after this line: its end mark is missing", self.path, self.line)

    def _checked(self, line: bytes) -> bytes:
        if not line.endswith(b"\n") and not line.endswith(b'"}'):
            raise InputError("the log is cut off in this line", self.path, self.line)
        line = line.rstrip(b"\r\n") + b"\n"
        data = line[:-_CHECK_BYTES] + b"}"
        self._check = zlib.crc32(data, self._check)
        if line[-_CHECK_BYTES:] != _CHECK % self._check:
            cause = f"{_named(data)} fails its check: it was altered, or a line before it is missing"
            raise Altered(cause, self.path, self.line)
        return data

    def _read_lines(self) -> Iterator[bytes]:
        try:
            with self.path.open("rb") as raw:
                file = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
                while line := file.readline(MAX_LINE_BYTES):
                    self.line += 1
                    if not line.isspace():
                        yield line
        except EOFError:
            raise InputError("the log is cut off after this line", self.path, self.line) from None
        except (gzip.BadGzipFile, zlib.error) as error:
            raise InputError(f"the file is damaged after this line: {error}", self.path, self.line) from None
        except OSError as error:
            raise InputError(error.strerror or str(error), self.path) from None


def _named(data: bytes) -> str:
    try:
        message = decode(data)
    except Unreadable:
        return "this line"
    return f"{message.type} {message.id}"
