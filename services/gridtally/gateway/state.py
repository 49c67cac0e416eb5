"""What the routes of one running gateway share."""

import asyncio
from collections import Counter
from dataclasses import dataclass, field
from typing import Annotated
from weakref import WeakValueDictionary

from fastapi import Depends, Request
from prometheus_client import CollectorRegistry

from gridtally.gateway.door import Door
from gridtally.gateway.keys import Key
from gridtally.gateway.limits import FILES_AT_ONCE, Rates
from gridtally.gateway.watch import Watch
from gridtally.model.messages import Place
from gridtally.reporting.store.database import Pool
from gridtally.streaming.feed import Feed


@dataclass
class State:
    door: Door
    watch: Watch
    feed: Feed
    # Keys are looked up on connections of their own, so that no crowd of queries can hold up a command.
    key_pool: Pool
    pool: Pool
    metrics: CollectorRegistry
    stop: asyncio.Event
    rates: Rates = field(default_factory=Rates)
    # Uploads are read in threads, and must leave some for reporting.
    file_turns: asyncio.Semaphore = field(default_factory=lambda: asyncio.Semaphore(FILES_AT_ONCE))
    lookups: dict[str, asyncio.Task[Key | None]] = field(default_factory=dict)
    # By client: the place of its last answered command, its open streams, and its turns at the database.
    written: dict[str, Place] = field(default_factory=dict)
    streams: Counter[str] = field(default_factory=Counter)
    turns: WeakValueDictionary[str, asyncio.Semaphore] = field(default_factory=WeakValueDictionary)


async def state_of(request: Request) -> State:
    state: State = request.app.state.gateway
    return state


Gateway = Annotated[State, Depends(state_of)]
