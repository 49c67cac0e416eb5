"""The process of a live market: the gateway and, on the local log, reporting and every service."""

import asyncio
import socket
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from gridtally.cli import terminal
from gridtally.cli.live.children import Children
from gridtally.cli.live.flags import UpFlags
from gridtally.gateway import keys
from gridtally.gateway.clock import Clock, keep_clock, stored_clock
from gridtally.gateway.server import GatewayServer
from gridtally.gateway.watch import Watch
from gridtally.market import layout
from gridtally.model.errors import InputError
from gridtally.model.messages import Command, OpenDays, RegisterGroup, SetRules, Tick
from gridtally.model.rulebook import Rulebook
from gridtally.reporting.store.database import Database
from gridtally.reporting.store.projector import Projector
from gridtally.runtime.checkpoint import end_of
from gridtally.runtime.codec import encode
from gridtally.runtime.engine import in_batches
from gridtally.runtime.layout import INBOX, Layout
from gridtally.runtime.log import Entry, Log
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.process import stop_on_signals
from gridtally.runtime.supervisor import Supervisor
from gridtally.runtime.topics import open_market
from gridtally.runtime.waiting import pause
from gridtally.runtime.worker import Worker
from gridtally.simulation.live import LiveDemo

VISITOR = RegisterGroup(id="demo-visitor", group="YOU", area="50Hertz", kind="trading")


async def _caught_up(watch: Watch, now: datetime) -> None:
    """Old tables answer at once, but a command would wait for services that are starting or behind."""
    while not await watch.until(lambda: watch.place[0] >= now, 10):
        terminal.err.print(f"Catching up: at {watch.place[0]:%Y-%m-%d %H:%M} of {now:%Y-%m-%d %H:%M} UTC.")


@dataclass(frozen=True)
class LiveMarket:
    flags: UpFlags
    log: Log
    database: Database
    listener: socket.socket
    data: Path
    # None on the local log, where everything runs in this process.
    children: Children | None

    async def run(self, keep_placement: Callable[[], None], supervisors: list[Supervisor]) -> None:
        stop, metrics, log = stop_on_signals(), Metrics(), self.log
        await self.database.migrate()
        async with self.database.connect() as connection:
            wanted = self.flags.clock(is_new=await stored_clock(connection) is None)
            clock = await keep_clock(connection, wanted, self.flags.speed)
        if self.flags.demo and clock.mode == "real":
            raise InputError("this market runs on real time and is no demo: use other --data for --demo")
        market = await open_market(log, layout, 2 if self.children else 1, stamped=clock.mode == "real")
        keep_placement()
        if self.children:
            self.children.start_services()
        is_new = await end_of(log, INBOX) == 0
        demo = await self._open(clock) if is_new else None
        if self.flags.rules and not is_new:
            terminal.notify(
                ["--rules is for a new market. This one keeps its own, until a SetRules command."]
            )
        if self.flags.start and not is_new:
            terminal.notify(["--start is for a new market. This one goes on from its own time."])

        gateway = GatewayServer(log, market, self.database, clock, self.listener, metrics.registry)
        async with asyncio.TaskGroup() as group:
            if not self.children:
                group.create_task(Worker(log, market, market.services, metrics).run(stop))
            group.create_task(gateway.run(stop))

            async def begin() -> None:
                # A stepped clock is read from the tables, so a rebuild must not empty them before.
                while not gateway.is_ready:
                    await asyncio.sleep(0.02)
                projector = Projector(log, market, self.database, self.flags.rebuild)
                await projector.prepare(stop)
                if self.children:
                    self.children.start_reporting()
                    await self.children.until_commands_are_answered()
                else:
                    group.create_task(projector.run(stop))
                await self._greet_and_play(gateway, market, demo, is_new)

            greeting = group.create_task(begin())
            while not stop.is_set():
                for supervisor in supervisors:
                    supervisor.check()
                await pause(0.5, stop)
            terminal.err.print("Stopping.")
            greeting.cancel()

    async def _open(self, clock: Clock) -> LiveDemo | None:
        """Write a new market's first commands, before anyone else can send any."""
        rules, now = self.flags.rules or Rulebook(), clock.now()
        demo = LiveDemo(rules, now) if self.flags.demo else None
        commands: list[Command] = []
        if demo:
            commands = await asyncio.to_thread(demo.history, [VISITOR])
        elif not self.flags.empty:
            commands = [
                SetRules(id="opening:rules", at=now, rules=rules),
                OpenDays(id="opening:days", at=now),
            ]
        entries = [Entry(encode(each)) for batch in in_batches(commands) for each in (*batch, Tick())]
        async with self.log.writer("opening", is_task=False) as writer:
            await writer.commit({INBOX: entries} if entries else {})
        return demo

    async def _greet_and_play(
        self, gateway: GatewayServer, market: Layout, demo: LiveDemo | None, is_new: bool
    ) -> None:
        watch, door = gateway.watch, gateway.door
        while not (gateway.is_ready and watch.place[1]):
            await asyncio.sleep(0.02)
        if not is_new:
            await _caught_up(watch, door.clock.now())
        if self.flags.demo and demo is None:
            async with self.database.connect() as connection:
                rules = await connection.fetchval(
                    "SELECT rules FROM rulebooks ORDER BY first_day DESC LIMIT 1"
                )
            demo = LiveDemo(Rulebook(**rules or {}), door.clock.now())
            await door.store(demo.rejoin([VISITOR], watch.place), None)
        await self._greet(door.clock)
        if demo:
            await demo.play(self.log, market, door.clock.now, lambda commands: door.store(commands, None))

    async def _greet(self, clock: Clock) -> None:
        host, port = self.listener.getsockname()[:2]
        url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
        lines = {"Console": url, "API": f"{url}/openapi.json"}
        async with self.database.connect() as connection:
            if not await keys.every(connection):
                lines["Operator key"] = (await keys.create(connection, keys.KeyRequest(role="operator"))).key
            if self.flags.demo:
                while not await keys.groups_named(connection, VISITOR.group):
                    await asyncio.sleep(0.05)
                wanted = keys.KeyRequest(role="group", group=f"{VISITOR.group}@{VISITOR.area}", label="demo")
                key = (await keys.create(connection, wanted)).key
                lines |= {"Console": f"{url}/#key={key}", f"Key of {VISITOR.group}": key}
        pace = {
            "real": "real time",
            "scaled": f"{clock.speed:g} times real time",
            "stepped": "moves on POST /v1/clock",
        }
        lines |= {
            "Clock": f"{clock.now().astimezone(UTC):%Y-%m-%d %H:%M} UTC, {pace[clock.mode]}",
            "Data": str(self.data),
        }
        if self.children:
            lines["Kafka"] = str(self.log)
        terminal.out.print("Gridtally is up. Ctrl-C stops it.", style="bold")
        for label, text in lines.items():
            terminal.out.print(f"  {label:<14}{text}")
        terminal.out.print(f"Keys are shown once. For more: gridtally key create ROLE --data {self.data}")
