"""Where a task stands, kept in its partition of a compacted topic.

Every commit of a task ends with a checkpoint, so outputs and input positions are one transaction. They are
not kept as a consumer group's offsets, because Kafka forgets those after a week without a member.
"""

from pydantic import BaseModel

from gridtally.model.errors import Unavailable
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, Log, read_span

CHUNK_BYTES = 512 * 1024
_KEY = b"checkpoint"


class SnapshotMark(BaseModel):
    # The chunks lie at or after this offset.
    offset: int = 0
    chunks: int = 0
    positions: dict[str, int] = {}


class Checkpoint(BaseModel):
    # The next offset of each input. All that the records before it lead to has been written.
    positions: dict[str, int] = {}
    snapshot: SnapshotMark = SnapshotMark()

    def entry(self) -> Entry:
        return Entry(self.model_dump_json().encode(), _KEY)


def chunks_of(snapshot: bytes) -> list[Entry]:
    """Each snapshot uses the same keys, so compaction keeps only the last."""
    starts = range(0, len(snapshot), CHUNK_BYTES)
    return [
        Entry(snapshot[start : start + CHUNK_BYTES], b"snapshot/%d" % n) for n, start in enumerate(starts)
    ]


async def end_of(log: Log, stream: Stream) -> int:
    async with log.reader({stream: 0}) as reader:
        return (await reader.ends())[stream]


async def last_checkpoint(log: Log, stream: Stream) -> Checkpoint:
    """It is the last record but for commit markers and what was aborted, so look back from the end."""
    end, look_back = await end_of(log, stream), 16
    while end > 0:
        start = max(0, end - look_back)
        found = [
            record.value
            async for records in read_span(log, stream, start, end)
            for record in records
            if record.key == _KEY and record.from_task
        ]
        if found:
            return Checkpoint.model_validate_json(found[-1])
        end, look_back = start, look_back * 8
    return Checkpoint()


async def read_snapshot(log: Log, stream: Stream, mark: SnapshotMark) -> bytes:
    chunks: dict[bytes | None, bytes] = {}
    keys = [b"snapshot/%d" % number for number in range(mark.chunks)]
    async for records in read_span(log, stream, mark.offset):
        chunks |= {record.key: record.value for record in records if record.from_task}
    if any(key not in chunks for key in keys):
        raise Unavailable(f"part of the snapshot in {stream} is missing")
    return b"".join(chunks[key] for key in keys)
