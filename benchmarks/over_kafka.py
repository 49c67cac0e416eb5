"""Orders through Kafka, sustained, and from HTTP to their answer, each against bare aiokafka."""

import asyncio
import json
import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx
from aiokafka import AIOKafkaConsumer, TopicPartition
from measuring import GRIDTALLY, require_same, verdict
from orders import generate

from gridtally.market import layout
from gridtally.runtime.kafka.broker import free_ports, local_broker
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.layout import INBOX
from gridtally.runtime.log import Entry, Topic
from gridtally.runtime.supervisor import Child, Supervisor
from gridtally.runtime.topics import open_market

ORDERS, RATE, WARM_SECONDS, SECONDS = 200_000, int(os.environ.get("RATE", 500)), 3, 10
NOW, START = "2026-06-15T08:00:00Z", "2026-06-15T10:00:00Z"
BARE = [sys.executable, str(Path(__file__).with_name("bare_hops.py"))]
GROUPS = [{"type": "RegisterGroup", "id": code, "group": code, "area": "North"} for code in "AB"]


def orders(count: int) -> list[bytes]:
    fixed = {"type": "PlaceOrder", "start": START, "minutes": 15}
    return [
        json.dumps(
            fixed
            | {
                "id": f"c{number}",
                "order": f"o{number}",
                "group": "AB"[is_buy],
                "side": ("sell", "buy")[is_buy],
            }
            | {"price": f"{cents / 100:.2f}", "mw": f"{size / 10:.1f}"},
            separators=(",", ":"),
        ).encode()
        for number, is_buy, cents, size in generate(count, 0)
    ]


@contextmanager
def running(folder: Path, *commands: list[str]) -> Iterator[list[Child]]:
    children = [Child(str(n), each, folder / f"{time.time_ns()}.log") for n, each in enumerate(commands)]
    with Supervisor() as supervisor:
        for child in children:
            supervisor.start(child)
        yield children


async def fill(log: KafkaLog, values: list[bytes]) -> None:
    async with log.sender() as sender:
        await sender.commit({INBOX: list(map(Entry, values))})


async def drain_rate(broker: str, topic: str, mark: bytes) -> float:
    """Records a second, from the first that holds `mark` to the last, so that start-up does not count."""
    async with AIOKafkaConsumer(bootstrap_servers=broker, isolation_level="read_committed") as consumer:
        consumer.assign([partition := TopicPartition(topic, 0)])
        consumer.seek(partition, 0)
        seen, first = 0, None
        async with asyncio.timeout(600):
            while seen < ORDERS:
                seen += sum(
                    mark in each.value for each in (await consumer.getmany(timeout_ms=100)).get(partition, ())
                )
                first = first or (seen and (time.perf_counter(), seen))
    require_same(seen, ORDERS, "the sender")
    return (seen - first[1]) / (time.perf_counter() - first[0])


def throughput(broker: str, folder: Path) -> None:
    ours, bare = (KafkaLog(KafkaSettings(servers=broker, market=name)) for name in ("ours", "bare"))
    values = orders(ORDERS)
    opening = [{"type": "OpenDays", "id": "days", "at": NOW}, *GROUPS]
    asyncio.run(open_market(ours, layout, 1))
    asyncio.run(fill(ours, [*(json.dumps(each).encode() for each in opening), *values]))
    asyncio.run(bare.create([Topic("inbox", 1), Topic("out", 1)]))
    asyncio.run(fill(bare, values))
    flags = ["--kafka", broker, "--market", "ours", "--port", "0"]
    with running(folder, *([*GRIDTALLY, "serve", name, *flags] for name in ("registry", "intraday"))):
        rate = asyncio.run(drain_rate(broker, "ours.intraday.answers", b'"accepted"'))
    with running(folder, [*BARE, "relay", broker, "bare.inbox", "bare.out"]):
        bare_rate = asyncio.run(drain_rate(broker, "bare.out", b"PlaceOrder"))
    print(f"From the inbox to their answers: {rate:,.0f} orders a second\n  A bare copy: {bare_rate:,.0f}")
    print(f"  {rate / bare_rate:.0%} of its rate, which {verdict(rate >= 0.3 * bare_rate, '30%')}")


async def latencies_ms(port: int, key: str) -> list[float]:
    """Each is counted from when it was due, so a server that falls behind cannot slow the load down."""
    idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []
    head = f"POST /v1/commands HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {key}\r\n".encode()

    async def ask(body: bytes, due: float) -> float:
        while idle and idle[-1][0].at_eof():
            idle.pop()
        reader, writer = idle.pop() if idle else await asyncio.open_connection("127.0.0.1", port)
        writer.write(head + b"Content-Length: %d\r\n\r\n" % len(body) + body)
        length = re.search(rb"content-length: (\d+)", await reader.readuntil(b"\r\n\r\n"))
        require_same(
            json.loads(await reader.readexactly(int(length[1]))).get("outcome"), "accepted", "the sender"
        )
        idle.append((reader, writer))
        return (time.perf_counter() - due) * 1000

    bodies, asked = orders(RATE * (WARM_SECONDS + SECONDS)), []
    began = time.perf_counter()
    for number, body in enumerate(bodies):
        await asyncio.sleep((due := began + number / RATE) - time.perf_counter())
        asked.append(asyncio.create_task(ask(body, due)))
    return sorted((await asyncio.gather(*asked))[RATE * WARM_SECONDS :])


def latency(broker: str, folder: Path) -> None:
    port, bare_port = free_ports(2)
    up = [
        *GRIDTALLY,
        "up",
        "--kafka",
        broker,
        "--data",
        str(folder / "data"),
        "--port",
        str(port),
        "--start",
        NOW,
    ]
    with running(folder, up) as (child,):
        while not (key := re.search(r"gt_\w+", child.output.read_text())):
            time.sleep(0.2)
        headers = {"Authorization": f"Bearer {key[0]}"}
        httpx.post(
            f"http://127.0.0.1:{port}/v1/commands/bulk", json=GROUPS, headers=headers
        ).raise_for_status()
        time.sleep(10)
        ours = asyncio.run(latencies_ms(port, key[0]))
    asyncio.run(
        KafkaLog(KafkaSettings(servers=broker, market="hop")).create([Topic(name, 1) for name in "abc"])
    )
    hops = [["relay", broker, "hop.a", "hop.b"], ["relay", broker, "hop.b", "hop.c"]]
    with running(
        folder, *([*BARE, *each] for each in (*hops, ["door", broker, "hop.a", "hop.c", str(bare_port)]))
    ):
        time.sleep(8)
        bare = asyncio.run(latencies_ms(bare_port, "none"))
    (median, p99), (bare_median, bare_p99) = (
        (each[len(each) // 2], each[len(each) * 99 // 100]) for each in (ours, bare)
    )
    print(f"From HTTP to the answer, at {RATE} a second: median {median:.0f} ms, p99 {p99:.0f} ms")
    print(f"  The same hops with no logic: median {bare_median:.0f} ms, p99 {bare_p99:.0f} ms")
    print(f"  {p99 / bare_p99:.1f} times its p99, which {verdict(p99 <= 2 * bare_p99, '2')}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, local_broker(Path(name) / "kafka", print) as kafka:
        for part in (throughput, latency):
            if part.__name__ in (sys.argv[1:] or part.__name__):
                part(kafka.address, Path(name))
