"""The processes that `up` starts for a market on Kafka: one for each service, and one for reporting."""

import asyncio
from pathlib import Path

from gridtally.cli.services import service_children
from gridtally.market import SERVICES
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.process import READY
from gridtally.runtime.supervisor import Supervisor

# On a small machine, an order's answer comes before all else that follows from it.
ANSWERING_ORDERS = "registry", "intraday"
NICENESS = 10


class Children:
    def __init__(
        self, supervisor: Supervisor, settings: KafkaSettings, config: Path | None, logs: Path, dsn: str
    ) -> None:
        self._supervisor = supervisor
        made = service_children([*SERVICES, "marketdata", "reporting"], settings, config, logs, keep=True)
        for child in made:
            child.ready_words, child.niceness = READY, 0 if child.name in ANSWERING_ORDERS else NICENESS
        *self._services, self._reporting = made
        # A DSN can hold a password, which the command line would show to every user of the machine.
        self._reporting.environment = {**(self._reporting.environment or {}), "GRIDTALLY_POSTGRES": dsn}

    def start_services(self) -> None:
        for child in self._services:
            self._supervisor.start(child)

    def start_reporting(self) -> None:
        self._supervisor.start(self._reporting)

    async def until_commands_are_answered(self) -> None:
        while not all(child.is_ready for child in self._services if child.name in SERVICES):
            await asyncio.sleep(0.05)
