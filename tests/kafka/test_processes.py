"""Services as real processes on a real broker, and what happens when they are killed or frozen."""

import asyncio
import json
import os
import random
import signal
import subprocess
import threading
import time
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from gridtally.cli.services import runner, service_children
from gridtally.formats.cases import read_case
from gridtally.market import SERVICES, layout, to_last_invoice
from gridtally.model.messages import Tick
from gridtally.runtime.codec import encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.kafka.broker import free_ports
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.remote import run_on
from gridtally.runtime.supervisor import Child, Supervisor
from gridtally.runtime.topics import open_market
from tests.interleaving import written
from tests.support import CASES, GRIDTALLY, assert_expected, eventually, gridtally
from tests.whole_market import whole_market


def logged(child, message):
    lines = [json.loads(line) for line in child.output.read_text().splitlines() if line.endswith("}")]
    return [line for line in lines if line["message"] == message]


def fetch(child, path):
    port = eventually(lambda: logged(child, "listening"))[-1]["port"]
    try:
        with urllib.request.urlopen(f"http://127.0.0.1:{port}{path}", timeout=10) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, ""


def fetch_or_none(child, path):
    try:
        return fetch(child, path)[0]
    except OSError:
        return None


def test_the_reference_cases_give_their_results_and_runs_on_one_broker_do_not_meet(broker, shared, tmp_path):
    def run(name):
        gridtally("run", shared / "cases" / name, "--out", tmp_path / name, "--kafka", broker.address)
        assert_expected(shared / "cases" / name, tmp_path / name)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run, ["germany-2024-09-01", "short-day-2022"]))


def test_every_market_writes_over_kafka_just_what_it_writes_in_one_process(broker):
    inputs = whole_market()
    with runner(2, broker.address, None, None) as run:
        assert written(run(inputs)) == written(Engine(layout(2)).run(inputs))


def test_nothing_is_lost_or_doubled_through_kills_a_freeze_and_a_broker_restart(
    broker, shared, market_name, tmp_path
):
    case, chance = shared / "cases" / "long-day", random.Random(4)
    inputs = list(to_last_invoice(read_case(case).commands))
    settings = KafkaSettings(servers=broker.address, market=market_name)
    market = asyncio.run(open_market(KafkaLog(settings), layout, 2))
    children = service_children(SERVICES, settings, None, tmp_path, keep=True)
    for child in children:
        child.command = [*child.command, "--snapshot-records", "300", "--session-seconds", "3"]
    frozen = next(child for child in children if child.name == "metering")
    spare = Child("spare", [*frozen.command, "--worker", "spare"], tmp_path / "spare.log")
    caught_up = threading.Event()

    def kill(child):
        eventually(lambda: child.process).kill()

    def share(child):
        return (logged(child, "partitions assigned") or [{}])[-1].get("partitions")

    def disturbed():
        """Each fault strikes while the commands sent just before it are being worked on."""
        eventually(lambda: {len(share(child) or []) for child in (frozen, spare)} == {1})
        victims = chance.sample(children * 2, 2 * len(children))
        size = len(inputs) // (len(victims) + 4)
        for step, first in enumerate(range(0, len(inputs), size)):
            yield from inputs[first : first + size]
            yield Tick()
            time.sleep(chance.uniform(0, 1.2))
            if step == 5:
                kill(broker.supervisor.children["Kafka"])
            elif step == 8:
                eventually(lambda: frozen.process and share(frozen), 120)
                eventually(lambda: fetch_or_none(frozen, "/readyz") == 200, 120)
                frozen.process.send_signal(signal.SIGSTOP)
                eventually(lambda: share(spare) == [0, 1], 120)
            elif step == 10:
                frozen.process.send_signal(signal.SIGCONT)
            elif victims and not (8 < step < 12 and victims[-1] is frozen):
                kill(victims.pop())
        caught_up.set()

    with Supervisor() as supervisor:
        for child in (*children, spare):
            supervisor.start(child)
        found = [
            encode(each)
            for each in run_on(KafkaLog(settings), market, disturbed(), supervisor.check)
            if type(each) is not Tick
        ]
    assert caught_up.is_set()
    assert all(child.restarts for child in children)
    assert any(line["from_snapshot"] for child in children for line in logged(child, "task recovered"))
    assert found == [encode(each) for each in Engine(layout(2)).run(inputs) if type(each) is not Tick]

    gridtally(
        "export", "--kafka", broker.address, "--market", market_name, "--out", tmp_path / "log.jsonl.gz"
    )
    assert f"{len(found):,} messages" in gridtally("replay", tmp_path / "log.jsonl.gz", "--verify").stdout
    gridtally("replay", tmp_path / "log.jsonl.gz", "--out", tmp_path / "out")
    assert_expected(case, tmp_path / "out")


def test_a_service_shows_health_readiness_and_metrics_and_stops_cleanly(broker, market_name, tmp_path):
    def serve(name, address):
        flags = ["--kafka", address, "--market", market_name, "--port", "0", "--clock", "stepped"]
        return Child(name, [*GRIDTALLY, "serve", "registry", *flags], tmp_path / f"{name}.log")

    connected, cut_off = serve("connected", broker.address), serve("cut-off", f"127.0.0.1:{free_ports(1)[0]}")
    with Supervisor() as supervisor:
        supervisor.start(connected)
        supervisor.start(cut_off)
        eventually(lambda: fetch(connected, "/readyz")[0] == 200)
        assert [fetch(cut_off, path)[0] for path in ("/healthz", "/readyz")] == [200, 503]

        async def send():
            from aiokafka import AIOKafkaProducer

            async with AIOKafkaProducer(bootstrap_servers=broker.address) as producer:
                for value in (
                    b"junk",
                    b'{"type":"RegisterGroup","id":"1","group":"EXCHANGE","area":"N"}',
                    None,
                ):
                    await producer.send_and_wait(f"{market_name}.inbox", value, key=b"k")

        asyncio.run(send())
        wanted = [
            'gridtally_dead_letters_total{problem="garbled",task="registry/0"} 2.0',
            'gridtally_refusals_total{reason="bad_group",task="registry/0"} 1.0',
            'gridtally_messages_read_total{task="registry/0"} 3.0',
            'gridtally_lag_records{task="registry/0"} 0.0',
        ]
        eventually(lambda: all(line in fetch(connected, "/metrics")[1] for line in wanted))
    assert (connected.process.returncode, cut_off.process.returncode) == (0, 0)
    assert logged(connected, "stopped")


def descendants(pid):
    listed = subprocess.run(
        ["ps", "-A", "-ww", "-o", "pid=,ppid=,args="], capture_output=True, text=True, check=True
    )
    processes = (line.split(maxsplit=2) for line in listed.stdout.splitlines())
    return {int(child): command for child, parent, command in processes if int(parent) == pid}


def is_running(pid):
    state = subprocess.run(
        ["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True
    ).stdout.strip()
    return state[:1] not in ("", "Z")


@pytest.mark.parametrize("ending", ["finishes", "killed"])
def test_a_run_restarts_a_service_that_dies_and_leaves_nothing_running(ending, broker, tmp_path):
    case, kafka = CASES / "quarter-hour", "local" if ending == "finishes" else broker.address
    with ExitStack() as stack:
        command = [*GRIDTALLY, "run", case, "--out", tmp_path / "out", "--kafka", kafka]
        run = stack.enter_context(subprocess.Popen(command, env=os.environ | {"TMPDIR": str(tmp_path)}))
        stack.callback(run.kill)
        started = {}

        def find(words):
            started.update(descendants(run.pid))
            return [pid for pid, line in started.items() if words in line]

        (first,) = eventually(lambda: find("gridtally serve settlement"), 120)
        os.kill(first, signal.SIGKILL)
        eventually(lambda: set(find("gridtally serve settlement")) - {first})
        if ending == "finishes":
            assert run.wait(180) == 0
            assert any("kafka.Kafka" in line for line in started.values())
            assert_expected(case, tmp_path / "out")
    eventually(lambda: not any(map(is_running, started)), 10)


def test_without_java_the_message_says_what_to_install(tmp_path):
    environment = {"PATH": str(tmp_path), "HOME": str(tmp_path)}
    said = gridtally(
        "run",
        CASES / "quarter-hour",
        "--out",
        tmp_path / "out",
        "--kafka",
        "local",
        status=1,
        env=environment,
    )
    assert "Java 17" in said.stderr
    assert "maven" in said.stderr
