"""Starts all that a live market runs on, and stops it in the right order."""

import asyncio
import logging
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from gridtally.cli import terminal
from gridtally.cli.datafolder import DEFAULT, DataFolder, Placement
from gridtally.cli.live.flags import UpFlags
from gridtally.reporting.store.database import Database
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings, read_settings, require_market_name
from gridtally.runtime.log import Log
from gridtally.runtime.observing import listen, log_as_json
from gridtally.runtime.process import first_cause
from gridtally.runtime.supervisor import Supervisor


def host_market(
    flags: UpFlags,
    data: Path | None,
    address: tuple[str, int],
    kafka: str | None,
    market: str,
    config: Path | None,
    postgres: str | None,
) -> None:
    require_market_name(market)
    # Clock flags that contradict each other are refused before anything starts.
    flags.clock(is_new=True)
    with ExitStack() as stack:
        listener = stack.enter_context(listen(*address))
        if data is None and flags.demo:
            data = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="gridtally-demo-")))
        folder, placement = DataFolder(data or DEFAULT), Placement(market, kafka, postgres is not None)
        stack.enter_context(folder.held())
        folder.require(placement)
        supervisors: list[Supervisor] = []

        def start_postgres() -> str:
            dsn, supervisor = stack.enter_context(folder.postgres())
            supervisors.append(supervisor)
            return dsn

        # PostgreSQL takes a second or two to come up, and so do the imports.
        with terminal.err.status("Starting"), ThreadPoolExecutor(1) as meanwhile:
            starting = meanwhile.submit(lambda: postgres or start_postgres())
            from gridtally.cli.live.children import Children
            from gridtally.cli.live.market import LiveMarket

            log = _start_log(stack, folder, placement, config, supervisors)
            database = Database(starting.result(), market)

        children = None
        if isinstance(log, KafkaLog):
            supervisors.append(services := stack.enter_context(Supervisor()))
            own_config = None if kafka == "local" else config
            children = Children(services, log.settings, own_config, folder.logs, database.dsn)

        log_as_json("up")
        logging.getLogger("gridtally").setLevel(logging.WARNING)
        try:
            live = LiveMarket(flags, log, database, listener, folder.path, children)
            asyncio.run(live.run(partial(folder.keep, placement), supervisors))
        except ExceptionGroup as errors:
            raise first_cause(errors) from None


def _start_log(
    stack: ExitStack,
    folder: DataFolder,
    placement: Placement,
    config: Path | None,
    supervisors: list[Supervisor],
) -> Log:
    if placement.kafka is None:
        return stack.enter_context(folder.local_log())
    if placement.kafka != "local":
        return KafkaLog(read_settings(placement.kafka, placement.market, config))
    broker = stack.enter_context(folder.broker())
    supervisors.append(broker.supervisor)
    return KafkaLog(KafkaSettings(servers=broker.address, market=placement.market))
