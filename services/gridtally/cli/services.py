"""Where a run's services run: in this process, or each in its own over Kafka."""

import os
import signal
import sys
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from gridtally.cli import terminal
from gridtally.model.errors import InputError, Unavailable

if TYPE_CHECKING:
    from gridtally.runtime.kafka.settings import KafkaSettings
    from gridtally.runtime.replay import Runner
    from gridtally.runtime.supervisor import Child


@contextmanager
def runner(partitions: int, kafka: str | None, market: str | None, config: Path | None) -> Iterator["Runner"]:
    from gridtally.market import layout
    from gridtally.runtime.engine import Engine

    if market and kafka in (None, "local"):
        raise InputError("--market keeps topics on a broker of yours, and needs --kafka HOST:PORT")
    if kafka is None:
        yield Engine(layout(partitions)).run
    else:
        with ExitStack() as stack:
            yield _over_kafka(stack, partitions, kafka, market, config)


def _over_kafka(
    stack: ExitStack, partitions: int, kafka: str, market: str | None, config: Path | None
) -> "Runner":
    import asyncio

    from gridtally.market import SERVICES, layout
    from gridtally.runtime.kafka import admin
    from gridtally.runtime.kafka.broker import local_broker
    from gridtally.runtime.kafka.log import KafkaLog
    from gridtally.runtime.kafka.settings import KafkaSettings, read_settings
    from gridtally.runtime.remote import run_on
    from gridtally.runtime.supervisor import Supervisor
    from gridtally.runtime.topics import open_market

    scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="gridtally-")))
    name, supervisors = market or f"run-{uuid.uuid4().hex[:12]}", []
    if kafka == "local":
        with terminal.err.status("Starting Kafka"):
            broker = stack.enter_context(local_broker(scratch / "kafka", terminal.err.print))
        settings, config = KafkaSettings(servers=broker.address, market=name), None
        supervisors.append(broker.supervisor)
    else:
        settings = read_settings(kafka, name, config)
    log = KafkaLog(settings)
    if asyncio.run(log.partitions()):
        raise InputError(f"{log} exist already, and a run needs a market of its own: choose another --market")

    def remove_topics() -> None:
        with suppress(Unavailable):
            asyncio.run(admin.remove(settings))

    if not market and kafka != "local":
        stack.callback(remove_topics)
    found = asyncio.run(open_market(log, layout, partitions))
    services = stack.enter_context(Supervisor())
    supervisors.append(services)
    for child in service_children(SERVICES, settings, config, scratch, keep=bool(market)):
        services.start(child)

    def check() -> None:
        for supervisor in supervisors:
            supervisor.check()

    return partial(run_on, log, found, check=check)


def service_children(
    names: Iterable[str], settings: "KafkaSettings", config: Path | None, folder: Path, keep: bool
) -> list["Child"]:
    """`gridtally serve NAME` for each. Only a market that is kept needs its last snapshots."""
    from gridtally.runtime.kafka.settings import ENVIRONMENT_PREFIX, Security
    from gridtally.runtime.supervisor import Child

    # Credentials meant for another broker must not reach a local one.
    is_plain = settings.security == Security()
    environment = {
        key: value
        for key, value in os.environ.items()
        if not (is_plain and key.startswith(ENVIRONMENT_PREFIX))
    }
    flags = ["--kafka", settings.servers, "--market", settings.market, "--host", "127.0.0.1", "--port", "0"]
    flags += ["--kafka-config", str(config)] if config else []
    return [
        Child(
            name,
            [sys.executable, "-P", "-m", "gridtally", "serve", name, *flags, "--worker", name],
            folder / f"{name}.log",
            environment,
            signal.SIGTERM if keep else signal.SIGKILL,
        )
        for name in names
    ]
