"""A task's whole state as bytes: compressed JSON, with nothing in it that runs when it is read."""

import zlib

from pydantic import BaseModel, ValidationError

from gridtally.model.errors import Unavailable
from gridtally.model.periods import Instant
from gridtally.model.service import Footing
from gridtally.model.shelf import adapter_of
from gridtally.runtime.codec import decode, encode
from gridtally.runtime.task import Progress, Task

FORMAT = 1


class Head(BaseModel):
    """The first line. The service's own state follows it."""

    format: int
    footing: Footing
    progress: Progress
    # By input: how far it has arrived, and what waits for the other inputs.
    frontiers: dict[str, tuple[Instant, int]]
    pending: dict[str, list[str]]


def take(task: Task) -> bytes:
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
    state = adapter_of(task.service.state_type).dump_json(task.service.state)
    return zlib.compress(head.model_dump_json().encode() + b"\n" + state, 1)


def restore(task: Task, snapshot: bytes) -> None:
    """Put a new task into the state that was taken."""
    service = task.service
    try:
        head_line, _, state_line = zlib.decompress(snapshot).partition(b"\n")
        head = Head.model_validate_json(head_line)
        if head.format > FORMAT:
            raise Unavailable(
                f"the snapshot of {task.name} has format {head.format}, and needs a later release"
            )
        state = adapter_of(service.state_type).validate_json(state_line)
    except (zlib.error, ValidationError) as error:
        raise Unavailable(f"the snapshot of {task.name} cannot be read: {error}") from None
    task.service = type(service)(service.partition, service.partitions, (head.footing, state))
    task.progress = head.progress
    for index, name in enumerate(map(str, task.inputs)):
        if name in head.frontiers:
            task.merger.frontiers[index] = head.frontiers[name]
            task.merger.pending[index] = [decode(each.encode()) for each in head.pending[name]]
