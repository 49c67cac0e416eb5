"""What is left after a kill, downtime, an outage of PostgreSQL and a rebuild."""

import asyncio
import os
import signal
import subprocess
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import aclosing, suppress
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path

import httpx
import pytest

from gridtally.cli.datafolder import DataFolder
from gridtally.client import Client
from gridtally.reporting.store.embedded import running_dsn
from gridtally.runtime.kafka.broker import free_ports
from tests.gateway.markets import (
    NOON,
    descendants,
    evening_market,
    in_database,
    living_processes,
    order,
    projected_tables,
    register,
    send,
    send_all,
)
from tests.live import answer, items, live_market
from tests.support import GRIDTALLY, eventually, gridtally, need


@pytest.fixture(autouse=True)
def _processes_can_be_listed():
    need(living_processes(), "/proc, to see which processes run")


def query(data, sql):
    return in_database(data, lambda connection: connection.execute(sql))


def kill(process):
    """`kill -9`, after which nothing that it started may be left."""
    started = descendants(process.pid)
    assert len(started) > 2
    process.kill()
    process.wait()
    eventually(lambda: not started & living_processes().keys())


def test_after_a_kill_under_load_every_acknowledged_command_is_there_once(tmp_path):
    (port,), acknowledged, heard = free_ports(1), [], []

    def load(client, sender):
        with suppress(httpx.TransportError):
            for number in count():
                name = f"{sender}-{number}"
                send(client, order(name, ("buy", "sell")[number % 2], id=name))
                acknowledged.append(name)

    async def carry_on(url, key):
        """A client that knows nothing of the restart."""

        async def listen():
            async with aclosing(client.stream("OrderPlaced", after=0)) as events:
                while "last" not in heard:
                    heard.append((await anext(events)).fields["order"])

        async with Client(url, key, retry_seconds=200) as client, asyncio.TaskGroup() as group:
            group.create_task(listen())
            for number in count():
                await client.send(order(f"patient-{number}"))
                acknowledged.append(f"patient-{number}")
                if is_back.is_set():
                    await client.send(order("last"))
                    return

    is_back = threading.Event()
    with ThreadPoolExecutor(5) as pool:
        try:
            with evening_market(tmp_path, "--port", port) as first:
                (key,) = register(first, "A")
                loads = [pool.submit(load, first.client(key), sender) for sender in range(4)]
                patient = pool.submit(asyncio.run, carry_on(first.url, key))
                eventually(lambda: len(acknowledged) > 150 and heard)
                scratch = running_dsn(tmp_path / "postgres").partition("host=")[2]
                kill(first.process)
                for each in loads:
                    each.result()
            with live_market(tmp_path, "--port", port) as market:
                is_back.set()
                patient.result(120)
                placed = [row["order"] for row in items(market.client(key), "/v1/orders")]
                assert send(market.client(key), order("again", id="0-0"))["repeat"]
        finally:
            is_back.set()
    assert set(acknowledged) <= set(placed)
    assert set(Counter(placed).values()) == {1}
    assert heard == placed
    assert not Path(scratch).exists()


def test_after_downtime_gates_fall_where_they_should_have(tmp_path):
    with evening_market(tmp_path) as first:
        (key,) = register(first, "A")
        send(first.client(key), order("resting"))

    # As though it had been down for a day.
    wind_back = """UPDATE settings SET value = jsonb_set(value, '{real_time}',
                   to_jsonb((value->>'real_time')::timestamptz - interval '1 day')) WHERE name = 'clock'"""
    with DataFolder(tmp_path).visit_database():
        query(tmp_path, wind_back)
    with live_market(tmp_path) as market:
        own = market.client(key)
        assert send(own, order("late"), 422)["reason"] == "gate_closed"
        (removed,) = eventually(lambda: items(own, "/v1/events", types="OrderRemoved"))
        assert (removed["event"]["why"], removed["event"]["at"]) == ("expired", "2026-06-15T09:55:00Z")
        (line,) = items(own, "/v1/imbalances", start=NOON)
        assert line["at"] == "2026-06-15T10:15:00Z"


def test_real_time_market_outlasts_postgresql_and_is_served_by_key_and_export(tmp_path):
    data, log = tmp_path / "data", tmp_path / "events.jsonl.gz"
    with live_market(data) as market:
        before = datetime.now(UTC) - timedelta(seconds=1)
        (outcome,) = send_all(market.operator, [{"type": "RegisterGroup", "group": "A", "area": "N"}])
        assert before < datetime.fromisoformat(outcome["at"]) < datetime.now(UTC)
        assert answer(market.operator.post("/v1/clock", json={"seconds": 1}), 409)["reason"] == "not_stepped"
        eventually(lambda: items(market.operator, "/v1/groups"))
        key = gridtally("key", "create", "group", "--group", "A", "--data", data).stdout.strip()
        assert "another gridtally" in gridtally("up", "--port", 0, "--data", data, status=1).stderr

        # Its immediate shutdown: as in a crash, it loses what it had not flushed.
        os.kill(int((data / "postgres/postmaster.pid").read_text().split()[0]), signal.SIGQUIT)
        statuses = set()
        while 503 not in statuses:
            statuses.add(market.operator.get("/v1/groups").status_code)
        eventually(
            lambda: statuses.add(status := market.operator.get("/v1/groups").status_code) or status == 200
        )
        assert statuses <= {200, 503}
        send(market.operator, {"type": "RegisterGroup", "group": "B", "area": "N"})
        eventually(lambda: len(items(market.client(key), "/v1/groups")) == 2)
        eventually(lambda: market.client().get("/readyz").is_success)

        with market.client(key).stream("GET", "/v1/stream") as stream:
            market.process.send_signal(signal.SIGINT)
            stream.read()
        assert market.process.wait(60) == 0
    assert running_dsn(data / "postgres") is None
    gridtally("key", "revoke", key.split("_")[1], "--data", data)
    assert "revoked group" in gridtally("key", "list", "--data", data).stdout
    gridtally("export", "--data", data, "--out", log)
    gridtally("replay", log, "--verify")
    assert "is no demo" in gridtally("up", "--demo", "--port", 0, "--data", data, status=2).stderr


# Holds reporting in a transaction that has written its rows, and not yet its place in the log.
STALL = """
    CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_sleep(300); RETURN NEW; END';
    CREATE TRIGGER stall BEFORE INSERT ON progress
        FOR EACH ROW WHEN (NEW.position > {}) EXECUTE FUNCTION stall()
"""


def test_demo_plays_on_after_a_kill_and_a_rebuild_killed_midway_ends_in_the_same_tables(tmp_path):
    def plays(market):
        position = market.step(0)["position"]
        news = {"after": position, "types": "TradeExecuted"}
        return eventually(lambda: market.step(60) and items(market.operator, "/v1/events", **news))

    def is_stalled():
        sleeping = "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
        return running_dsn(tmp_path / "postgres") and query(tmp_path, sleeping) == "SELECT 1"

    with live_market(tmp_path, "--demo", "--stepped", "--start", "2026-06-14T22:30:00Z") as first:
        assert plays(first)
        kill(first.process)
    with live_market(tmp_path, "--demo", operator_key=first.operator_key) as market:
        assert answer(market.client(market.greeting["Key of YOU"]).get("/v1/status"))["role"] == "group"
        assert plays(market)
    with live_market(tmp_path, operator_key=first.operator_key) as market:
        head = market.step(600)["position"]
        original = projected_tables(tmp_path)
        query(tmp_path, STALL.format(head // 2))
    assert original["events"][0] == head
    assert all(original[name][0] for name in ("orders", "trades", "parts", "lines", "readings", "schedules"))

    command = [*GRIDTALLY, "up", "--port", "0", "--data", tmp_path, "--rebuild"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as rebuilding:
        try:
            eventually(is_stalled)
            kill(rebuilding)
        finally:
            rebuilding.kill()
    with DataFolder(tmp_path).visit_database():
        query(tmp_path, "DROP FUNCTION stall CASCADE")
        assert projected_tables(tmp_path)["events"][0] <= head // 2
    with live_market(tmp_path, operator_key=first.operator_key) as market:
        eventually(lambda: market.step(0)["position"] == head)
        assert projected_tables(tmp_path) == original
