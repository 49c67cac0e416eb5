"""Waiting for a time, or until something happens."""

import asyncio
from contextlib import suppress

RETRY_SECONDS = 1.0


async def pause(seconds: float, until: asyncio.Event) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await until.wait()
