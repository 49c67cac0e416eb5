"""Runs the demo's commands on three replicating brokers, and kills the inbox's leader under load.

It is no benchmark of speed: it reports the longest pause, and whether the log is the undisturbed one.
"""

import asyncio
import tempfile
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path

from aiokafka.admin import AIOKafkaAdminClient
from measuring import require_same

from gridtally.cli.services import service_children
from gridtally.market import SERVICES, layout, to_last_invoice
from gridtally.model.messages import Command, Message, Tick
from gridtally.runtime.codec import encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.kafka.broker import Broker, free_ports, local_broker
from gridtally.runtime.kafka.log import KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.remote import run_on
from gridtally.runtime.supervisor import Supervisor
from gridtally.runtime.topics import open_market
from gridtally.simulation import simulate

NODES = range(3)


def start_cluster(stack: ExitStack, folder: Path) -> list[Broker]:
    ports, cluster = free_ports(6), uuid.uuid4()

    def start(node: int) -> Broker:
        overrides = {
            "node.id": str(node),
            "controller.quorum.voters": ",".join(f"{each}@127.0.0.1:{ports[3 + each]}" for each in NODES),
            "listeners": f"PLAINTEXT://127.0.0.1:{ports[node]},CONTROLLER://127.0.0.1:{ports[3 + node]}",
            "offsets.topic.replication.factor": "3",
            "transaction.state.log.replication.factor": "3",
            "transaction.state.log.min.isr": "2",
        }
        return stack.enter_context(
            local_broker(folder / str(node), print, False, ports[node], overrides, cluster)
        )

    with ThreadPoolExecutor(3) as pool:
        return list(pool.map(start, NODES))


async def inbox_leader(servers: str) -> int:
    client = AIOKafkaAdminClient(bootstrap_servers=servers)
    await client.start()
    (topic,) = await client.describe_topics(["gridtally.inbox"])
    await client.close()
    return topic["partitions"][0]["leader"]


def main() -> None:
    inputs = list(to_last_invoice(each for each in simulate() if isinstance(each, Command)))
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        brokers = start_cluster(stack, folder)
        settings = KafkaSettings(servers=",".join(each.address for each in brokers))
        market = asyncio.run(open_market(KafkaLog(settings), layout, 2))
        supervisor, found, arrivals = stack.enter_context(Supervisor()), [], []
        children = service_children(SERVICES, settings, None, folder, keep=False)
        for child in children:
            supervisor.start(child)

        def under_load() -> Iterator[Message]:
            for first in range(0, len(inputs), 200):
                yield from (*inputs[first : first + 200], Tick())
                while not found:
                    time.sleep(0.1)
                time.sleep(0.3)
                if first == len(inputs) // 400 * 200:
                    leader = asyncio.run(inbox_leader(settings.servers))
                    # It stays down: the other two must carry on alone.
                    victim = brokers[leader].supervisor.children.pop("Kafka")
                    victim.process.kill()
                    victim.process.wait()
                    print(
                        f"Killed broker {leader}, the inbox's leader, at command {first:,} of {len(inputs):,}"
                    )

        for message in run_on(KafkaLog(settings), market, under_load(), supervisor.check):
            if type(message) is Tick:
                arrivals.append(time.monotonic())
            else:
                found.append(encode(message))
        recoveries = sum(child.output.read_text().count("log unreachable") for child in children)
        restarts = sum(child.restarts for child in children)
    require_same(
        found,
        [encode(each) for each in Engine(layout(2)).run(inputs) if type(each) is not Tick],
        "one process",
    )
    pause = max(later - earlier for earlier, later in pairwise(arrivals))
    print(
        f"All {len(found):,} messages equal those of an undisturbed run. The longest pause was {pause:.0f} s."
    )
    print(f"Tasks that lost the log and recovered from it: {recoveries}. Processes restarted: {restarts}.")


if __name__ == "__main__":
    main()
