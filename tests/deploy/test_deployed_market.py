"""Runs the commands, environments and health checks of the deployment files, at other addresses."""

import asyncio
import json
import re
import subprocess
import sys
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import httpx
import pytest
from aiokafka import AIOKafkaConsumer, AIOKafkaProducer

from gridtally.reporting.store.embedded import embedded_postgres
from gridtally.runtime.kafka.broker import LOOPBACK, free_ports
from gridtally.runtime.supervisor import Child, Supervisor
from tests.deploy.containers import DEPLOY, PLATFORMS, compose, read_yaml
from tests.support import eventually, real_broker


@pytest.fixture(scope="module")
def kafka(tmp_path_factory):
    """A broker with Compose's settings: the addresses for its containers and for its host."""
    ports = dict(zip(("19092", "9092", "9093"), free_ports(3), strict=True))
    settings = {
        key.removeprefix("KAFKA_").lower().replace("_", "."): re.sub(
            r"[\w.]*:(\d+)", lambda address: f"{LOOPBACK}:{ports[address[1]]}", value
        )
        for key, value in compose()["services"]["kafka"]["environment"].items()
        if key != "KAFKA_LOG_DIRS"
    }
    with real_broker(tmp_path_factory.mktemp("kafka"), port=ports["19092"], overrides=settings) as broker:
        yield broker.address, f"{LOOPBACK}:{ports['9092']}"


@pytest.fixture(scope="module")
def postgres(tmp_path_factory):
    folder = tmp_path_factory.mktemp("postgres")
    with embedded_postgres(folder / "data", folder / "log") as (dsn, _):
        yield dsn


def relocate(container, port, servers, market, folder, dsn=None):
    """Give a container addresses on this machine. Its secret is that of a broker without TLS or SASL."""
    (folder / "kafka.toml").touch()
    for mounted in container.secret_folders:
        container.environment = {
            key: value.replace(mounted, str(folder)) for key, value in container.environment.items()
        }
    addresses = {
        "PATH": str(Path(sys.executable).parent),
        "GRIDTALLY_HOST": LOOPBACK,
        "GRIDTALLY_PORT": str(port),
        "GRIDTALLY_KAFKA": servers,
        "GRIDTALLY_MARKET": market,
    }
    assert addresses.keys() <= container.environment.keys()
    container.environment |= addresses
    if "GRIDTALLY_POSTGRES" in container.environment:
        container.environment["GRIDTALLY_POSTGRES"] = dsn


def get(container, path, key=None):
    port = container.environment["GRIDTALLY_PORT"]
    headers = {"Authorization": f"Bearer {key}"} if key else {}
    return httpx.get(f"http://{LOOPBACK}:{port}{path}", headers=headers, trust_env=False)


def answers(container, paths):
    try:
        return all(get(container, path).is_success for path in paths)
    except httpx.TransportError:
        return False


def is_healthy(container):
    if container.health_command:
        done = subprocess.run(container.health_command, env=container.environment, capture_output=True)
        return done.returncode == 0
    return answers(container, container.probed_paths)


@contextmanager
def running(containers, folder):
    """Each must never have been restarted, and must stop cleanly within its grace period."""
    with Supervisor() as supervisor:
        for name, each in containers.items():
            output = folder / f"{name}.log"
            supervisor.start(
                Child(name, each.command, output, each.environment, stop_seconds=each.grace_seconds)
            )
        for container in containers.values():
            eventually(lambda each=container: supervisor.check() or answers(each, ["/readyz"]), 120)
        yield
    for child in supervisor.children.values():
        assert (child.restarts, child.process.returncode) == (0, 0), child.last_words()


async def register_and_wait(servers, market):
    """Send a command dated years ahead. Return its answer, once settlement's time is two seconds past it."""
    command = {"type": "RegisterGroup", "id": "r", "at": "2150-01-01T00:00:00Z", "group": "G", "area": "A"}
    options = {
        "bootstrap_servers": servers,
        "isolation_level": "read_committed",
        "auto_offset_reset": "earliest",
    }
    async with AIOKafkaProducer(bootstrap_servers=servers) as producer:
        stamp_ms = (await producer.send_and_wait(f"{market}.inbox", json.dumps(command).encode())).timestamp
    async with asyncio.timeout(60):
        async with AIOKafkaConsumer(f"{market}.registry.answers", **options) as records:
            while (answer := json.loads((await records.getone()).value))["cause"] != "r":
                pass
        async with AIOKafkaConsumer(f"{market}.settlement.events", **options) as records:
            later = datetime.fromtimestamp(stamp_ms / 1000 + 2, UTC)
            while datetime.fromisoformat(json.loads((await records.getone()).value)["at"]) < later:
                pass
    return answer


def first_key(gateway):
    """As the docs say: by a command inside the gateway's container."""
    command = ["gridtally", "key", "create", "operator"]
    return subprocess.check_output(command, env=gateway.environment, text=True).strip()


def watched_metrics():
    (group,) = read_yaml(DEPLOY / "prometheus/alerts.yml")["groups"]
    return {
        name for rule in group["rules"] for name in re.findall(r"(?:gridtally|process)_\w+", rule["expr"])
    }


@pytest.mark.parametrize("platform", PLATFORMS)
def test_deployed_market_is_healthy_keeps_real_time_and_stops_cleanly(
    platform, kafka, postgres, market_name, tmp_path
):
    containers, (inside, outside) = PLATFORMS[platform](), kafka
    for container, port in zip(containers.values(), free_ports(len(containers)), strict=True):
        relocate(container, port, inside, market_name, tmp_path, postgres)
    with running(containers, tmp_path):
        assert [name for name, container in containers.items() if not is_healthy(container)] == []
        before = datetime.now(UTC).replace(microsecond=0)
        answer = asyncio.run(register_and_wait(outside, market_name))
        assert answer["outcome"] == "accepted"
        assert before <= datetime.fromisoformat(answer["at"]) <= datetime.now(UTC)
        gateway, key = containers["gateway"], first_key(containers["gateway"])
        assert eventually(lambda: get(gateway, "/v1/groups", key).json()["items"])[0]["group"] == "G@A"
        shown = set(re.findall(r"^\w+", get(containers["registry"], "/metrics").text, re.MULTILINE))
        assert watched_metrics() - shown == set()


@pytest.mark.parametrize("platform", PLATFORMS)
def test_service_without_its_broker_is_alive_but_not_healthy(platform, market_name, tmp_path):
    container, (port, closed_port) = PLATFORMS[platform]()["registry"], free_ports(2)
    relocate(container, port, f"{LOOPBACK}:{closed_port}", market_name, tmp_path)
    with Supervisor() as supervisor:
        supervisor.start(Child("registry", container.command, tmp_path / "log", container.environment))
        eventually(lambda: answers(container, ["/healthz"]))
        assert not is_healthy(container)
