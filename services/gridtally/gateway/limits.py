"""How much one client may ask, and how often."""

import asyncio
import time
from dataclasses import dataclass, field

from fastapi import Request

from gridtally.gateway.problems import Problem

COMMAND_BYTES = 4 * 2**20
UPLOAD_BYTES = 32 * 2**20
BODY_SECONDS = 60
BULK_COMMANDS = 5000
PAGE_ROWS = 5000
STREAMS = 500
STREAMS_EACH = 20
QUERIES_EACH = 4
FILES_AT_ONCE = 2
QUERY_SECONDS = 15
KEY_RATE = 1000
ANONYMOUS_RATE = 100
BURST_SECONDS = 2


@dataclass
class Rates:
    """A bucket for each client, kept as the time at which it will be full again."""

    _full_at: dict[str, float] = field(default_factory=dict)
    _sweep_at: int = 1000

    def spend(self, client: str, per_second: int) -> None:
        now = time.monotonic()
        if self._full_at.get(client, 0) - now > BURST_SECONDS:
            raise Problem(429, "too_many_requests", f"the limit is {per_second:,} requests a second")
        self._full_at[client] = max(now, self._full_at.get(client, 0)) + 1 / per_second
        if len(self._full_at) > self._sweep_at:
            self._full_at = {each: full for each, full in self._full_at.items() if full > now}
            self._sweep_at = 2 * len(self._full_at) + 1000


async def body_of(request: Request, most_bytes: int) -> bytes:
    """Read a body, and stop as soon as it is known to be too large or too slow."""
    too_large = Problem(413, "too_large", f"the limit for this request is {most_bytes:,} bytes")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and (len(declared) > 18 or int(declared) > most_bytes):
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(BODY_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > most_bytes:
                    raise too_large
    except TimeoutError:
        raise Problem(408, "too_slow", f"a body must arrive within {BODY_SECONDS} s") from None
    return bytes(body)
