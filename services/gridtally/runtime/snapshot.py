"""A task's whole state as bytes, with nothing in them that runs when it is read."""

import zlib
from typing import NamedTuple

from pydantic import BaseModel

from gridtally.model.errors import Unavailable
from gridtally.model.packing import from_first_format, pack, unpack
from gridtally.model.periods import Instant
from gridtally.model.service import Footing
from gridtally.runtime.codec import decode, encode
from gridtally.runtime.task import Progress, Task

FORMAT = 2


class Snapshot(NamedTuple):
    # A zlib stream with the head, then the service's packed state.
    body: bytes
    # The old days that the state names. They seldom change, so most were in the last snapshot too.
    parcels: dict[str, bytes]

    @property
    def size_bytes(self) -> int:
        return len(self.body) + sum(map(len, self.parcels.values()))


class Head(BaseModel):
    format: int
    footing: Footing
    progress: Progress
    # By input: how far it has arrived, and what waits for the other inputs.
    frontiers: dict[str, tuple[Instant, int]]
    pending: dict[str, list[str]]


def take(task: Task) -> Snapshot:
    """To be called between steps."""
    names, merger = list(map(str, task.inputs)), task.merger
    head = Head(
        format=FORMAT,
        footing=task.service.footing,
        progress=task.progress,
        frontiers=dict(zip(names, merger.frontiers, strict=True)),
        pending={
            name: [encode(each).decode() for each in queue]
            for name, queue in zip(names, merger.pending, strict=True)
        },
    )
    state, parcels = pack(task.service.state)
    return Snapshot(zlib.compress(head.model_dump_json().encode(), 1) + state, parcels)


def restore(task: Task, snapshot: Snapshot) -> None:
    """Put a new task into the state that was taken."""
    service, stream = task.service, zlib.decompressobj()
    try:
        head_line, _, state_line = stream.decompress(snapshot.body).partition(b"\n")
        head = Head.model_validate_json(head_line)
        if head.format > FORMAT:
            raise Unavailable(
                f"the snapshot of {task.name} has format {head.format}, and needs a later release"
            )
        if head.format == 1:
            state = from_first_format(state_line, service.state_type)
        else:
            state = unpack(stream.unused_data, service.state_type, snapshot.parcels)
    except (zlib.error, ValueError) as error:
        raise Unavailable(f"the snapshot of {task.name} cannot be read: {error}") from None
    task.service = type(service)(service.partition, service.partitions, (head.footing, state))
    task.progress = head.progress
    for index, name in enumerate(map(str, task.inputs)):
        if name in head.frontiers:
            task.merger.frontiers[index] = head.frontiers[name]
            task.merger.pending[index] = [decode(each.encode()) for each in head.pending[name]]
