"""Runs the real workers on a faulty log, and has an auditor compare with a run that nothing disturbed.

Everything follows from the seed. To run many: `python -m tests.faults.simulator FIRST_SEED COUNT`.
"""

import asyncio
import json
import random
import re
import sys
from collections import Counter, defaultdict
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from importlib import import_module

from gridtally.market import layout, to_last_invoice
from gridtally.model.messages import Command, RepeatCommand, Tick
from gridtally.runtime.codec import encode
from gridtally.runtime.durable import DurableTask
from gridtally.runtime.intake import make_task
from gridtally.runtime.layout import INBOX
from gridtally.runtime.log import Entry, Fenced, LogDown
from gridtally.runtime.metrics import Metrics
from tests.faults.faulty_log import FaultyLog
from tests.random_market import corrected_late, random_market
from tests.support import ROOT

MARKETS = sorted(path.parent.name for path in (ROOT / "tests").glob("*/seeded.py"))
PARTITIONS = 2
# A repeated command takes a sequence number and an answer's id, so later numbers may differ.
NUMBERS = re.compile(rb'"sequence":\d+|"[a-z-]+/\d+/\d+"')


class Violation(AssertionError):
    pass


class Inline(ThreadPoolExecutor):
    """Threads would make the order of things a matter of luck."""

    def submit(self, work, /, *arguments):
        done = Future()
        done.set_result(work(*arguments))
        return done


@cache
def scenario(number):
    """Half are the balancing-group market. The rest go round the others."""
    if number % 12 == 10:
        inputs = corrected_late(number)
    elif number % 2 == 0 or not MARKETS:
        inputs = random_market(number, 120)
    else:
        generator = import_module(f"tests.{MARKETS[number // 2 % len(MARKETS)]}.seeded")
        inputs = list(to_last_invoice(generator.commands(number)))
    calm, market = FaultyLog(random.Random(0)), layout(PARTITIONS)
    streams = defaultdict(list, {INBOX: [*inputs, Tick()]})
    for task in (make_task(market, *key) for key in market.tasks()):
        for index, stream in enumerate(task.inputs):
            task.feed(index, streams[stream])
        streams |= task.step()
    calm.append({stream: [Entry(encode(each)) for each in batch] for stream, batch in streams.items()}, True)
    return inputs, essence(calm)


def essence(log):
    """By stream, what must be the same however the run went."""
    skipped = b'{"type":"Tick"', b'{"type":"RepeatCommand"'
    return {
        stream: [
            NUMBERS.sub(b"", record.value)
            for record in log.records[stream]
            if not record.value.startswith(skipped) and not record.value.endswith(b'"repeat":true}')
        ]
        for stream in layout(PARTITIONS).streams()
    }


def audit(log, expected):
    for stream, found in essence(log).items():
        if found != expected[stream]:
            pairs = zip([*found, b"nothing"], [*expected[stream], b"nothing"], strict=False)
            number, (got, wanted) = next(each for each in enumerate(pairs) if each[1][0] != each[1][1])
            raise Violation(f"{stream}, message {number}: {got[:300]} where {wanted[:300]} belongs")
    balances = Counter()
    for stream in layout(PARTITIONS).streams(["settlement.invoices"]):
        for event in (json.loads(record.value) for record in log.records[stream]):
            if event["type"] == "LedgerPosted":
                for payer, payee, cents in zip(
                    event["payers"], event["payees"], event["amount_cents"], strict=True
                ):
                    balances.update({payer: -cents})
                    balances.update({payee: cents})
    if balances["exchange:clearing"] or balances["tso:balancing"]:
        raise Violation(f"an account that only passes money on holds some: {balances}")


async def send(log, inputs):
    """A sender that is not sure of its last few commands sends them again."""
    chance, first = log.chance, 0
    while first < len(inputs):
        batch = inputs[first : first + chance.choice([5, 30, 100])]
        first += len(batch)
        recent = [
            each for each in batch if isinstance(each, Command) and each.at.date() == batch[-1].at.date()
        ]
        again = [each for each in recent[-3:] if chance.random() < 0.3 and type(each) is not RepeatCommand]
        log.faults["redelivery"] += len(again)
        log.append({INBOX: [Entry(encode(each)) for each in (*batch, *again, Tick())]}, from_task=False)
        # Behind a slow sender every service catches up, and so takes snapshots in mid-market.
        await log.delay(log.sender_slowness)


async def disturb(log, inputs):
    asyncio.get_running_loop().set_default_executor(Inline())
    market, metrics, never, runs = layout(PARTITIONS), shared_metrics(), asyncio.Event(), []

    async def keep_running(service, partition):
        snapshot_records = log.chance.choice([50, 200, 10_000])
        while True:
            task = DurableTask(
                log, make_task(market, service, partition), metrics, snapshot_records, lambda: 0
            )
            try:
                return await task.run(never)
            except Fenced:
                # Whichever of two workers comes back last has the task, and the other goes.
                return None
            except LogDown:
                await log.delay(5)

    def start(key):
        runs.append(asyncio.create_task(keep_running(*key)))

    for key in market.tasks():
        start(key)
    runs.append(asyncio.create_task(send(log, inputs)))
    for _ in range(3):
        await log.delay(30)
        start(log.chance.choice(market.tasks()))
    # The run is over when everything that has not ended waits for a record.
    while sum(not run.done() for run in runs) > len(log.waiting):
        await asyncio.sleep(0)
    for run in runs:
        if run.done() and run.exception():
            raise Violation(f"a worker failed: {run.exception()!r}") from run.exception()


shared_metrics = cache(Metrics)


def simulate(seed):
    """Raises `Violation`, or returns how often each fault struck."""
    # A few runs share each scenario, since the undisturbed run costs as much as a disturbed one.
    inputs, expected = scenario(seed % 12 + 12 * (seed // 100))
    log = FaultyLog(random.Random(seed))
    asyncio.run(disturb(log, inputs))
    audit(log, expected)
    return log.faults


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    total = Counter()
    for seed in range(first, first + count):
        print(f"\rseed {seed}", end="", flush=True)
        total += simulate(seed)
    print(
        f"\r{count} seeds, no violation. "
        + ", ".join(f"{fault}: {times:,}" for fault, times in total.items())
    )
