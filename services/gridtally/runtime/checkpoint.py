"""Where a task stands, kept in its partition of a compacted topic.

Every commit of a task ends with a checkpoint, so outputs and input positions are one transaction. They are
not kept as a consumer group's offsets, because Kafka forgets those after a week without a member.
"""

from pydantic import BaseModel

from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, Log, read_span

_KEY = b"checkpoint"


class SnapshotMark(BaseModel):
    # The chunks lie at or after this offset.
    offset: int = 0
    chunks: int = 0
    # Whether an index of parcels was written with them.
    has_parcels: bool = False
    positions: dict[str, int] = {}


class Checkpoint(BaseModel):
    # The next offset of each input. All that the records before it lead to has been written.
    positions: dict[str, int] = {}
    snapshot: SnapshotMark = SnapshotMark()

    def entry(self) -> Entry:
        return Entry(self.model_dump_json().encode(), _KEY)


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
