"""A live market's time: real, scaled for a sandbox, or stepped by its users."""

from datetime import UTC, datetime
from typing import Literal

from pydantic import BaseModel

from gridtally.model.errors import InputError
from gridtally.model.periods import EARLIEST, LATEST, PERIOD, Instant
from gridtally.reporting.store.database import Connection

Mode = Literal["real", "scaled", "stepped"]
_FLAGS: dict[Mode, str] = {"real": "real time", "scaled": "--speed or --start", "stepped": "--stepped"}


class Clock(BaseModel):
    """A scaled clock is tied to real time at one point, so it too runs on through downtime."""

    mode: Mode = "real"
    speed: float = 1
    market_time: Instant = EARLIEST
    real_time: Instant = EARLIEST

    def now(self) -> datetime:
        if self.mode == "stepped":
            return self.market_time
        real_now = datetime.now(UTC)
        if self.mode == "real":
            return real_now
        room = (LATEST - PERIOD - self.market_time) / self.speed if self.speed > 1 else LATEST - real_now
        return self.market_time + min(real_now - self.real_time, room) * self.speed

    def move_to(self, moment: datetime) -> None:
        """A stepped clock is as far as the furthest stamp that has been sent."""
        if self.mode == "stepped":
            self.market_time = max(self.market_time, moment)


def wanted_clock(speed: float | None, start: datetime | None, stepped: bool) -> Clock | None:
    """The clock that flags ask for, if they ask for any."""
    if speed is not None and not 0.001 <= speed <= 100_000:
        raise InputError(f"--speed must be from 0.001 to 100000, not {speed}")
    if stepped and speed:
        raise InputError("a clock is either --stepped or has a --speed")
    if not (stepped or speed or start):
        return None
    now = datetime.now(UTC)
    return Clock(
        mode="stepped" if stepped else "scaled", speed=speed or 1, market_time=start or now, real_time=now
    )


async def stored_clock(connection: Connection) -> Clock | None:
    stored = await connection.fetchval("SELECT value FROM settings WHERE name = 'clock'")
    return None if stored is None else Clock(**stored)


async def keep_clock(connection: Connection, wanted: Clock | None, speed: float | None) -> Clock:
    """The market's clock. The first start fixes its kind, and a later one may change only its speed."""
    clock = await stored_clock(connection) or wanted or Clock()
    if wanted and wanted.mode != clock.mode:
        raise InputError(
            f"this market runs on {_FLAGS[clock.mode]}, and keeps that: use other --data for a new one"
        )
    if speed and speed != clock.speed:
        clock = Clock(mode=clock.mode, speed=speed, market_time=clock.now(), real_time=datetime.now(UTC))
    save = "INSERT INTO settings VALUES ('clock', $1) ON CONFLICT (name) DO UPDATE SET value = excluded.value"
    await connection.execute(save, clock)
    return clock
