"""Market data as records: those that it reads, and those of its own compacted topic."""

import asyncio
import logging
from collections.abc import AsyncIterator, Sequence
from typing import Annotated

from pydantic import Field, TypeAdapter, ValidationError

from gridtally.marketdata.desk import TOPICS, Desk, Progress
from gridtally.marketdata.tallies import Tally
from gridtally.model.errors import Unavailable
from gridtally.model.periods import EARLIEST
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, Log, Record, Topic, read_span
from gridtally.runtime.screening import screen

logger = logging.getLogger("gridtally")

INPUTS = [Stream(topic) for topic in TOPICS]
OUTPUT = Stream("marketdata.figures")
OUTPUT_TOPIC = Topic(OUTPUT.topic, 1, compacted=True)
# A few milliseconds of work, after which the event loop gets its turn.
RECORDS_PER_TURN = 100

_SAVED: TypeAdapter[Tally | Progress] = TypeAdapter(Annotated[Tally | Progress, Field(discriminator="type")])


async def has_topics(log: Log, streams: Sequence[Stream]) -> bool:
    return {stream.topic for stream in streams} <= (await log.partitions()).keys()


async def require_retained(log: Log, positions: dict[Stream, int]) -> None:
    """Our own reader fails where retention has removed a record. Faust would jump over it."""
    async with log.reader(positions) as reader:
        for stream, end in (await reader.ends()).items():
            while await reader.position(stream) == positions[stream] < end:
                await reader.read(0.05, skip=positions.keys() - {stream})


async def in_turns(records: Sequence[Record]) -> AsyncIterator[Record]:
    for count, record in enumerate(records, 1):
        yield record
        if count % RECORDS_PER_TURN == 0:
            await asyncio.sleep(0)


def positions_of(desk: Desk) -> dict[Stream, int]:
    return {stream: desk.position(stream.topic) for stream in INPUTS}


def take(desk: Desk, stream: Stream, record: Record) -> None:
    """A record's offset is its sequence number."""
    messages, strays = screen(stream, [record], EARLIEST)
    for message in messages:
        desk.take(stream.topic, record.offset, message)
    for stray in strays:
        logger.warning("stray record", extra={"facts": {"record": stray.id, "detail": stray.detail}})


def entries_of(desk: Desk) -> list[Entry]:
    """What has changed: figures, then empty values for those that are too old, and last the progress."""
    changes = sorted(desk.changes.items(), key=lambda change: change[1] is None)
    entries = [Entry(_SAVED.dump_json(tally) if tally else b"", key.encode()) for key, tally in changes]
    return [*entries, Entry(_SAVED.dump_json(desk.progress), b"progress")]


def saved_in(record: Record) -> Tally | Progress | None:
    if not record.from_task or not record.value:
        return None
    try:
        return _SAVED.validate_json(record.value)
    except ValidationError:
        place = f"{OUTPUT.topic} at offset {record.offset}"
        raise Unavailable(
            f"cannot read {place}: delete that topic, and market data is worked out anew"
        ) from None


async def recover(log: Log) -> Desk:
    """A desk that goes on from what has been published, which may be nothing."""
    await log.create([OUTPUT_TOPIC])
    desk = Desk()
    async for records in read_span(log, OUTPUT, 0):
        async for record in in_turns(records):
            if saved := saved_in(record):
                desk.restore(saved)
            elif record.from_task and record.key:
                # Its removal has been published already.
                desk.changes.pop(record.key.decode(), None)
    return desk
