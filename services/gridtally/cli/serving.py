"""What `serve` runs for each kind of service. Each method returns the process's exit status."""

import logging
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gridtally.market import SERVICES, layout
from gridtally.model.errors import InputError
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.layout import Layout
from gridtally.runtime.metrics import Metrics
from gridtally.runtime.observing import listen
from gridtally.runtime.process import Job, Process
from gridtally.runtime.ticker import Ticker
from gridtally.runtime.topics import open_market
from gridtally.runtime.worker import Worker

if TYPE_CHECKING:
    from gridtally.reporting.store.database import Database


@dataclass(frozen=True)
class Serving:
    settings: KafkaSettings
    host: str
    port: int
    stepped: bool
    partitions: int
    retention_days: int | None

    def service(self, name: str, snapshot_records: int) -> int:
        async def prepare(metrics: Metrics) -> Job:
            return Worker(*await self._market(), SERVICES[name], metrics, snapshot_records)

        return Process(name, prepare).serve((self.host, self.port))

    def clock(self, rules: str | None) -> int:
        from gridtally.formats.rules import read_rules

        if self.stepped:
            raise InputError("a stepped market needs no clock service: its senders move its time")
        rulebook = read_rules(rules or "cost-based")

        async def prepare(_: Metrics) -> Job:
            log, _layout = await self._market()
            return Ticker(log, rulebook)

        return Process("clock", prepare).serve((self.host, self.port))

    def marketdata(self) -> int:
        from gridtally.streaming.app import serve

        return serve(self.settings, self.host, self.port)

    def reporting(self, postgres: str | None, rebuild: bool) -> int:
        from gridtally.reporting.store.projector import Projector

        database = self._database(postgres)

        async def prepare(_: Metrics) -> Job:
            await database.migrate()
            return Projector(*await self._market(), database, rebuild)

        return Process("reporting", prepare).serve((self.host, self.port))

    def gateway(self, postgres: str | None) -> int:
        from gridtally.gateway.clock import Clock, keep_clock
        from gridtally.gateway.server import GatewayServer

        database, listener = self._database(postgres), listen(self.host, self.port)

        async def prepare(metrics: Metrics) -> Job:
            await database.migrate()
            async with database.connect() as connection:
                clock = await keep_clock(connection, Clock(mode="stepped") if self.stepped else None, None)
            server = GatewayServer(*await self._market(), database, clock, listener, metrics.registry)
            facts = {"host": self.host, "port": listener.getsockname()[1]}
            logging.getLogger("gridtally").info("listening", extra={"facts": facts})
            return server

        return Process("gateway", prepare).serve(None)

    async def _market(self) -> tuple[KafkaLog, Layout]:
        log = KafkaLog(self.settings)
        return log, await open_market(log, layout, self.partitions, not self.stepped, self.retention_days)

    def _database(self, postgres: str | None) -> "Database":
        from gridtally.reporting.store.database import Database

        if postgres is None:
            raise InputError("this service needs --postgres DSN")
        return Database(postgres, self.settings.market)
