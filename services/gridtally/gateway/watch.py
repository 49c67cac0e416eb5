"""How far the tables have got, for those who wait on them."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from gridtally.model.messages import Place
from gridtally.model.periods import EARLIEST
from gridtally.reporting.store.database import Connection, Database, DatabaseDown
from gridtally.reporting.store.projector import CHANNEL
from gridtally.runtime.following import Bookmark
from gridtally.runtime.waiting import RETRY_SECONDS


class Watch:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._changed = asyncio.Event()
        self.is_ready = False
        self.position = 0
        self.place: Place = (EARLIEST, 0)
        self.reached: dict[str, datetime] = {}

    async def run(self) -> None:
        while True:
            try:
                async with self._database.connect() as connection:
                    await self._listen(connection)
            except DatabaseDown:
                self.is_ready = False
                await asyncio.sleep(RETRY_SECONDS)

    async def until(self, condition: Callable[[], bool], seconds: float) -> bool:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not condition():
                    await self._changed.wait()
        return condition()

    def stir(self) -> None:
        """Have everyone who waits look again."""
        self._changed.set()
        self._changed = asyncio.Event()

    async def _listen(self, connection: Connection) -> None:
        notified = asyncio.Event()
        await connection.add_listener(CHANNEL, lambda *_: notified.set())
        while True:
            notified.clear()
            if row := await connection.fetchrow("SELECT * FROM progress"):
                self.position, self.place = row["position"], Bookmark(**row["bookmark"]).place
                self.reached = {name: datetime.fromisoformat(at) for name, at in row["reached"].items()}
            else:
                self.position, self.place, self.reached = 0, (EARLIEST, 0), {}
            self.is_ready = True
            self.stir()
            with suppress(TimeoutError):
                await asyncio.wait_for(notified.wait(), 2)
