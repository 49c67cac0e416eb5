"""The log's events, as far as the caller may see them: in pages, or as a live stream.

Each client reads from the tables at its own pace, so a slow one holds up nobody and nothing piles up for it.
"""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header
from fastapi import Query as InQuery
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

from gridtally.gateway import keys, limits
from gridtally.gateway.access import Anyone, Caller, tables
from gridtally.gateway.problems import Problem
from gridtally.gateway.state import Gateway, State
from gridtally.model.messages import MESSAGE_TYPES
from gridtally.reporting.store.audience import PUBLIC, WHOLE_SERVICES, cut_to, whole_to
from gridtally.reporting.store.database import OUTAGES, Pool

router = APIRouter(tags=["events"])

KEEP_ALIVE_SECONDS = 5.0
STREAM_ROWS = 200
# One query looks no further than this, however few of those events are the caller's.
SCAN_ROWS = 100_000

Position = Annotated[int, Field(ge=0, lt=2**62)]

# The head comes with the rows, from one snapshot. A rebuild or a crash of PostgreSQL moves it back, and a
# reader that went by an earlier one would pass over events that are yet to be written again.
_SELECT = """
    SELECT head, found.* FROM (SELECT coalesce(max(position), 0) AS head FROM events) AS latest
    LEFT JOIN (
        SELECT position, service, body FROM events
        WHERE position > $1 AND position <= $2 AND ($3::text[] IS NULL OR type = ANY ($3))
          AND ($4::text[] IS NULL OR service = ANY ($4) OR audience && $5)
        ORDER BY position LIMIT $6
    ) AS found ON true ORDER BY position
"""


class Numbered(BaseModel):
    position: int
    event: dict[str, Any] = Field(description="As in schemas/, without what is other parties' business")


class EventPage(BaseModel):
    items: list[Numbered]
    next: int = Field(description="Send this as `after` to go on")
    more: bool = Field(description="Whether there are later events already")


async def _types(
    types: Annotated[str | None, InQuery(description="Event types, with commas between")] = None,
) -> list[str] | None:
    names = types.split(",") if types else None
    for name in names or ():
        if name not in MESSAGE_TYPES:
            raise Problem(400, "invalid", f"types: there is no event {name[:80]!r}")
    return names


Types = Annotated[list[str] | None, Depends(_types)]


async def _page(pool: Pool, caller: Caller, types: list[str] | None, after: int, limit: int) -> EventPage:
    services = WHOLE_SERVICES[caller.role] if caller.role else ()
    scope = caller.scope if caller.role else None
    audience = [each for each in (PUBLIC, caller.group, scope) if each]
    rows = await pool.fetch(_SELECT, after, after + SCAN_ROWS, types, services, audience, limit)
    head = rows[0]["head"]
    items = [
        Numbered(
            position=position,
            event=whole_to(body, scope) if caller.reads_whole(service) else cut_to(body, caller.group, scope),
        )
        for _, position, service, body in rows
        if position
    ]
    reached = items[-1].position if len(items) == limit else max(after, min(head, after + SCAN_ROWS))
    return EventPage(items=items, next=reached, more=reached < head)


@router.get("/events")
async def list_events(
    gateway: Gateway,
    caller: Anyone,
    types: Types,
    after: Position = 0,
    limit: Annotated[int, InQuery(ge=1, le=1000)] = STREAM_ROWS,
) -> EventPage:
    """Events in market order. Without a key, the public ones."""
    async with tables(gateway, caller) as pool:
        return await _page(pool, caller, types, after, limit)


async def _seat(gateway: Gateway, caller: Anyone) -> AsyncIterator[None]:
    """Held for as long as the response lasts."""
    streams = gateway.streams
    if streams.total() >= limits.STREAMS or streams[caller.client] >= limits.STREAMS_EACH:
        limit = f"{limits.STREAMS_EACH} streams for a client and {limits.STREAMS} in all"
        raise Problem(429, "too_many_streams", f"the limit is {limit}")
    streams[caller.client] += 1
    try:
        yield
    finally:
        streams.subtract([caller.client])
        if not streams[caller.client]:
            del streams[caller.client]


@router.get(
    "/stream",
    dependencies=[Depends(_seat)],
    response_class=StreamingResponse,
    responses={
        200: {"content": {"text/event-stream": {}}, "description": "Each event's `id` is its position"}
    },
)
async def stream_events(
    gateway: Gateway,
    caller: Anyone,
    types: Types,
    after: Position | None = None,
    last_event_id: Annotated[Position | None, Header()] = None,
) -> StreamingResponse:
    """The same as server-sent events: from now, or from after a position, with none lost or doubled."""
    first = next(each for each in (last_event_id, after, gateway.watch.position) if each is not None)
    headers = {"X-Accel-Buffering": "no"}
    return StreamingResponse(
        _stream(gateway, caller, types, first), media_type="text/event-stream", headers=headers
    )


async def _stream(gateway: State, caller: Caller, types: list[str] | None, after: int) -> AsyncIterator[str]:
    def has_news() -> bool:
        return gateway.watch.position > after or gateway.stop.is_set()

    # A bare id moves the client's bookmark past events that are not for it, and keeps the line alive.
    yield f"retry: 1000\nid: {after}\n\n"
    with suppress(*OUTAGES):
        while not gateway.stop.is_set():
            await gateway.watch.until(has_news, KEEP_ALIVE_SECONDS)
            if caller.key and not await keys.find(gateway.pool, caller.key):
                return
            page = await _page(gateway.pool, caller, types, after, STREAM_ROWS)
            after = page.next
            lines = (
                f"id: {item.position}\ndata: {json.dumps(item.event, separators=(',', ':'))}\n\n"
                for item in page.items
            )
            yield f"{''.join(lines)}id: {after}\n\n"
            await asyncio.sleep(0)
