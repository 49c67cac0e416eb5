"""Sorts a partition's records into messages and dead letters."""

from collections.abc import Sequence
from datetime import datetime

from gridtally.model.errors import Unavailable
from gridtally.model.messages import Command, DeadLetter, Message, Tick
from gridtally.runtime.codec import Unreadable, decode
from gridtally.runtime.layout import INBOX, Stream
from gridtally.runtime.log import Record
from gridtally.runtime.trusted import decode_trusted

MAX_COMMAND_BYTES = 4 * 2**20
EXCERPT_BYTES = 1000


def screen(
    stream: Stream, records: Sequence[Record], now: datetime
) -> tuple[list[Message], list[DeadLetter]]:
    messages, letters = [], []
    read = _from_sender if stream == INBOX else _from_task
    for record in records:
        try:
            messages.append(read(stream, record))
        except Unreadable as error:
            letters.append(_dead_letter(stream, record, error, record.received or now))
    return messages, letters


def _from_sender(stream: Stream, record: Record) -> Message:
    if len(record.value) > MAX_COMMAND_BYTES:
        raise Unreadable("oversized", f"a command may have {MAX_COMMAND_BYTES:,} bytes")
    message = decode(record.value)
    if not isinstance(message, Command | Tick):
        raise Unreadable("misplaced", f"{message.type} is an event, and {stream.topic} takes commands")
    if record.received:
        # Nobody has seen this message yet, so the log's stamp can replace the sender's in place.
        message.__dict__["at"] = record.received
    return message


def _from_task(stream: Stream, record: Record) -> Message:
    if not record.from_task:
        raise Unreadable(
            "misplaced", f"only a service writes to {stream.topic}: send commands to {INBOX.topic}"
        )
    try:
        return decode_trusted(record.value)
    except Unreadable as error:
        # Another service relies on this being acted upon. To skip it would be to lose energy or money.
        place = f"{stream} at offset {record.offset}"
        raise Unavailable(f"cannot read {place}, which a later release may have written: {error}") from None


def _dead_letter(stream: Stream, record: Record, error: Unreadable, now: datetime) -> DeadLetter:
    return DeadLetter(
        id=f"{stream}/{record.offset}",
        at=now,
        topic=stream.topic,
        partition=stream.partition,
        offset=record.offset,
        problem=error.problem,
        detail=error.detail,
        size_bytes=len(record.value),
        excerpt=record.value[:EXCERPT_BYTES].decode(errors="backslashreplace"),
    )
