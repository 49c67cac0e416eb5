"""Runs commands through workers on a durable log, and gives back the log just as `Engine.run` does."""

import asyncio
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import aclosing, suppress

from gridtally.model.errors import InputError
from gridtally.model.messages import Command, Message, Place, Tick
from gridtally.model.periods import EARLIEST
from gridtally.runtime.codec import encode
from gridtally.runtime.engine import in_batches
from gridtally.runtime.following import Follower
from gridtally.runtime.layout import INBOX, Layout
from gridtally.runtime.log import Entry, Log, LogDown, read_span
from gridtally.runtime.screening import MAX_COMMAND_BYTES


def run_on(
    log: Log, layout: Layout, messages: Iterable[Message], check: Callable[[], None]
) -> Iterator[Message]:
    """`check` is called now and then, and raises if waiting on is in vain."""
    with asyncio.Runner() as runner:
        feeding = runner.get_loop().create_task(feed(log, messages))
        follower = Follower(log, layout)
        stretches = follower.follow()

        async def next_stretch() -> list[Message]:
            return await anext(stretches)

        async def finish() -> None:
            feeding.cancel()
            await asyncio.wait([feeding])
            with suppress(
                RuntimeError
            ):  # An interrupt can leave it in mid-read, where the runner cancels it.
                await stretches.aclose()

        try:
            while not feeding.done() or follower.journal.merger.frontier < feeding.result():
                check()
                yield from runner.run(next_stretch())
        finally:
            runner.run(finish())


async def feed(log: Log, messages: Iterable[Message]) -> Place:
    """Send each message to the inbox exactly once, and return the place that the log will then reach."""
    batches, feed_id = in_batches(messages), uuid.uuid4().hex
    clock, commands, sent = EARLIEST, 0, 0
    entries: list[Entry] | None = None
    while True:
        try:
            async with log.writer("feed", is_task=False) as writer:
                if entries and await _holds(log, entries[-1]):
                    entries = None
                while True:
                    if entries is None:
                        # The source may be a file to parse, or a paced replay that sleeps.
                        batch = await asyncio.to_thread(next, batches, None)
                        if batch is None:
                            return clock, commands + 1 if sent else 0
                        clock, sent = max(clock, *(message.at for message in batch)), sent + 1
                        commands += sum(isinstance(message, Command) for message in batch)
                        entries = [_entry(message) for message in (*batch, Tick(id=f"{feed_id}/{sent}"))]
                    await writer.commit({INBOX: entries})
                    entries = None
        except LogDown:
            await asyncio.sleep(0.5)


async def _holds(log: Log, mark: Entry) -> bool:
    """Whether a commit whose outcome was lost did go through. Each ends with a tick like no other."""
    async with aclosing(read_span(log, INBOX, 0)) as span:
        async for records in span:
            if any(record.value == mark.value for record in records):
                return True
    return False


def _entry(message: Message) -> Entry:
    data = encode(message)
    if len(data) > MAX_COMMAND_BYTES:
        raise InputError(
            f"{message.id} makes a command of {len(data):,} bytes, and {MAX_COMMAND_BYTES:,} are allowed"
        )
    return Entry(data)
