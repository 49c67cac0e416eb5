"""A real Apache Kafka on loopback, with no container: one node that is both broker and controller."""

import asyncio
import base64
import signal
import socket
import subprocess
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from gridtally.model.errors import Unavailable
from gridtally.runtime.kafka import admin
from gridtally.runtime.kafka.distribution import find_jars, find_java
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.log import LogDown
from gridtally.runtime.supervisor import Child, Supervisor

START_SECONDS = 120.0
LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Broker:
    address: str
    supervisor: Supervisor


def free_ports(count: int) -> list[int]:
    with ExitStack() as sockets:
        held = [sockets.enter_context(socket.create_server((LOOPBACK, 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in held]


def properties(folder: Path, port: int, controller_port: int) -> dict[str, str]:
    return {
        "process.roles": "broker,controller",
        "node.id": "1",
        "controller.quorum.voters": f"1@{LOOPBACK}:{controller_port}",
        "listeners": f"PLAINTEXT://{LOOPBACK}:{port},CONTROLLER://{LOOPBACK}:{controller_port}",
        "controller.listener.names": "CONTROLLER",
        "log.dirs": str(folder.resolve() / "data"),
        "auto.create.topics.enable": "false",
        "offsets.topic.replication.factor": "1",
        "offsets.topic.num.partitions": "1",
        "transaction.state.log.replication.factor": "1",
        "transaction.state.log.min.isr": "1",
        "transaction.state.log.num.partitions": "1",
        "share.coordinator.state.topic.replication.factor": "1",
        "share.coordinator.state.topic.min.isr": "1",
        "group.initial.rebalance.delay.ms": "0",
        "group.min.session.timeout.ms": "1000",
        # After a crash, the broker is let in again only once its own old session has run out.
        "broker.session.timeout.ms": "4000",
        "broker.heartbeat.interval.ms": "500",
    }


@contextmanager
def local_broker(
    folder: Path,
    say: Callable[[str], None],
    keep: bool = False,
    port: int | None = None,
    overrides: Mapping[str, str] | None = None,
    cluster: uuid.UUID | None = None,
) -> Iterator[Broker]:
    """Run a broker on the data in `folder`. Unless that is to be kept, it is stopped without ceremony."""
    java = [find_java(), "-Xmx768m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xshare:auto"]
    java += ["-Dorg.slf4j.simpleLogger.defaultLogLevel=warn", "-cp", str(find_jars(say) / "*")]
    spare_port, controller_port = free_ports(2)
    address = f"{LOOPBACK}:{port or spare_port}"
    settings = properties(folder, port or spare_port, controller_port) | dict(overrides or {})
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / "server.properties"
    file.write_text("".join(f"{key}={_escaped(value)}\n" for key, value in settings.items()))
    if not (folder / "data" / "meta.properties").exists():
        _format(java, file, cluster or uuid.uuid4())
    stop_signal = signal.SIGTERM if keep else signal.SIGKILL
    with Supervisor() as supervisor:
        supervisor.start(
            Child("Kafka", [*java, "kafka.Kafka", str(file)], folder / "kafka.log", None, stop_signal)
        )
        _await_broker(address, supervisor)
        yield Broker(address, supervisor)


def _escaped(value: str) -> str:
    """Java reads a properties file as Latin-1, with backslash escapes of UTF-16."""
    units = value.encode("utf-16-be").hex(" ", 2).split()
    return "".join(
        chr(code) if 32 <= (code := int(unit, 16)) < 127 and code != 92 else f"\\u{unit}" for unit in units
    )


def _format(java: list[str], file: Path, cluster: uuid.UUID) -> None:
    name = base64.urlsafe_b64encode(cluster.bytes).decode().rstrip("=")
    command = [*java, "kafka.tools.StorageTool", "format", f"--cluster-id={name}", "--config", str(file)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise Unavailable(
            f"Kafka could not prepare its folder:\n{(done.stdout + done.stderr).strip()[-2000:]}"
        )


def _await_broker(address: str, supervisor: Supervisor) -> None:
    deadline = time.monotonic() + START_SECONDS
    while True:
        supervisor.check()
        try:
            asyncio.run(admin.partitions(KafkaSettings(servers=address)))
            return
        except LogDown:
            if time.monotonic() > deadline:
                said = supervisor.children["Kafka"].last_words()
                raise Unavailable(
                    f"Kafka has not started in {START_SECONDS:.0f} s. It said:\n{said}"
                ) from None
            time.sleep(0.2)
