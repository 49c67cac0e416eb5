"""A durable log, written as a log file."""

from datetime import datetime
from pathlib import Path

from gridtally.model.errors import InputError
from gridtally.runtime.following import Follower
from gridtally.runtime.log import Log
from gridtally.runtime.logfile import LogWriter
from gridtally.runtime.topics import LayoutOf, stored_layout


async def export_log(log: Log, layout_of: LayoutOf, path: Path) -> tuple[int, datetime]:
    """Write a whole beginning of the log, and return its number of messages and the time that it reaches."""
    layout = await stored_layout(log, layout_of)
    if layout is None:
        raise InputError(f"there is no market in {log}")
    follower, count = Follower(log, layout), 0
    with LogWriter(path, layout.partitions) as writer:
        async for stretch in follower.present():
            count += len(stretch[:-1])
            for message in stretch:
                writer.add(message)
    return count, follower.journal.reached().at
