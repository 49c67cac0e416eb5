"""Where a task's last snapshot is kept: in chunks, in its partition of a compacted topic.

Keys are used again, so compaction keeps only what the last snapshot needs. A parcel is written once and
stays in its slots for as long as snapshots name it. Saving thus costs what has changed, not all open months.
"""

from itertools import count

from pydantic import BaseModel

from gridtally.model.errors import Unavailable
from gridtally.runtime.checkpoint import SnapshotMark, end_of
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, Log, read_span
from gridtally.runtime.snapshot import Snapshot

CHUNK_BYTES = 512 * 1024
_BODY, _SLOT, _INDEX = b"snapshot/%d", b"parcel/%d", b"parcels"


class _Shelved(BaseModel):
    # Its chunks lie at or after this offset.
    offset: int
    slots: list[int]


class _Index(BaseModel):
    parcels: dict[str, _Shelved] = {}


class Vault:
    def __init__(self, log: Log, stream: Stream) -> None:
        self._log, self._stream = log, stream
        self._index = _Index()

    async def read(self, mark: SnapshotMark) -> Snapshot:
        keys = [_BODY % number for number in range(mark.chunks)]
        found = await self._latest({*keys, _INDEX}, mark.offset)
        body = self._joined(found, keys)
        if not mark.has_parcels:
            return Snapshot(body, {})
        self._index = _Index.model_validate_json(self._joined(found, [_INDEX]))
        shelved = self._index.parcels
        keys_of = {name: [_SLOT % slot for slot in each.slots] for name, each in shelved.items()}
        oldest = min(each.offset for each in shelved.values())
        found = await self._latest({key for keys in keys_of.values() for key in keys}, oldest)
        return Snapshot(body, {name: self._joined(found, keys) for name, keys in keys_of.items()})

    async def entries(self, snapshot: Snapshot) -> tuple[list[Entry], SnapshotMark]:
        """What to commit in one transaction. If that fails, this vault is out of date and must be dropped."""
        offset = await end_of(self._log, self._stream)
        body = _chunks(snapshot.body)
        entries = [Entry(chunk, _BODY % number) for number, chunk in enumerate(body)]
        shelved = {name: each for name, each in self._index.parcels.items() if name in snapshot.parcels}
        taken = {slot for each in shelved.values() for slot in each.slots}
        free = (slot for slot in count() if slot not in taken)
        for name in sorted(snapshot.parcels.keys() - shelved.keys()):
            placed = {next(free): chunk for chunk in _chunks(snapshot.parcels[name])}
            entries += (Entry(chunk, _SLOT % slot) for slot, chunk in placed.items())
            shelved[name] = _Shelved(offset=offset, slots=list(placed))
        self._index = _Index(parcels=shelved)
        if shelved:
            entries.append(Entry(self._index.model_dump_json().encode(), _INDEX))
        return entries, SnapshotMark(offset=offset, chunks=len(body), has_parcels=bool(shelved))

    async def _latest(self, keys: set[bytes], offset: int) -> dict[bytes | None, bytes]:
        found: dict[bytes | None, bytes] = {}
        async for records in read_span(self._log, self._stream, offset):
            found |= {each.key: each.value for each in records if each.from_task and each.key in keys}
        return found

    def _joined(self, found: dict[bytes | None, bytes], keys: list[bytes]) -> bytes:
        """Takes the chunks out, so that no snapshot is in memory twice."""
        if any(key not in found for key in keys):
            raise Unavailable(f"part of the snapshot in {self._stream} is missing")
        return b"".join(map(found.pop, keys))


def _chunks(data: bytes) -> list[bytes]:
    return [data[start : start + CHUNK_BYTES] for start in range(0, len(data), CHUNK_BYTES)]
