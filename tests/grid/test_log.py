"""The promises of the runtime hold with solvers in it."""

import asyncio
import random
import threading
import time
from collections import Counter
from contextlib import closing

import numpy as np
import pytest

from gridtally.grid.nodal import stages
from gridtally.grid.solver.program import Program
from gridtally.market import layout, to_last_invoice
from gridtally.model import messages as m
from gridtally.model.messages import grid
from gridtally.model.rules.grid import GridRules
from gridtally.runtime.codec import decode, encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.layout import INBOX, Stream
from gridtally.runtime.local import LocalLog
from gridtally.runtime.log import Entry, read_span
from gridtally.runtime.logfile import LogWriter
from gridtally.runtime.replay import verify
from gridtally.runtime.topics import topics_of
from gridtally.runtime.worker import Worker
from tests.grid.seeded import commands
from tests.interleaving import interleaved, written
from tests.sandbox import NOON, local


@pytest.mark.parametrize("seed", range(2))
def test_any_interleaving_and_any_restart_give_the_same_log(seed):
    inputs = list(to_last_invoice(commands(seed)))
    log = list(Engine(layout(2)).run(inputs))
    assert {grid.NodalPricesSet, grid.NodalContractTraced, grid.RedispatchInstructed} <= set(map(type, log))
    assert written(interleaved(inputs, 2, random.Random(seed), 0.1)) == written(log)
    assert written(map(decode, written(log))) == written(log)


def test_a_log_with_tied_optima_verifies_and_leaves_no_period_in_memory(tmp_path):
    engine = Engine(layout())
    with LogWriter(tmp_path / "events.jsonl.gz", 1) as writer:
        for message in engine.run(to_last_invoice(commands(2))):
            writer.add(message)
    assert verify(tmp_path / "events.jsonl.gz", Engine(layout()).run)
    (state,) = (task.service.state for task in engine.tasks if task.name == "dispatch/0")
    assert {name for name, value in vars(state).items() if value} == {"assets", "planned_past", "actual_past"}


@pytest.mark.parametrize("seed", range(3, 6))
def test_the_ledger_sums_to_zero_and_holds_the_fund_and_the_cost_of_redispatch(seed):
    balances, stated = Counter(), Counter()
    instructed = {}
    for event in Engine(layout()).run(to_last_invoice(commands(seed))):
        if type(event) is m.LedgerPosted:
            for kind, payer, payee, cents in zip(
                event.kinds, event.payers, event.payees, event.amount_cents, strict=True
            ):
                balances.update({(kind, payer): -cents, (kind, payee): cents})
        elif type(event) is grid.CongestionFundStated:
            stated[event.stage] += event.fund_cents
        elif type(event) is grid.RedispatchInstructed:
            instructed |= {
                (event.start, unit): cents
                for unit, cents in zip(event.units, event.amount_cents, strict=True)
            }
    assert balances.total() == 0
    assert balances["nodal_energy", "tso:congestion-fund"] == stated.total() != 0
    assert balances["redispatch", "tso:grid-fees"] == -sum(instructed.values()) != 0


def test_other_threads_run_while_highs_solves():
    program, matrix = Program(GridRules()), np.random.default_rng(1).random((250, 250))
    columns = program.columns(np.zeros(250), np.inf, -1)
    program.rows(-np.inf, 1, (np.tile(columns, (250, 1)), matrix))
    spans, beats = [], []

    def solve():
        spans.append(time.monotonic())
        program._highs.run()
        spans.append(time.monotonic())

    (solver := threading.Thread(target=solve)).start()
    while solver.is_alive():
        beats.append(time.monotonic())
    third = (spans[1] - spans[0]) / 3
    assert any(spans[0] + third < beat < spans[1] - third for beat in beats)


async def test_a_slow_solve_holds_up_no_service(tmp_path, monkeypatch):
    has_begun, may_end, solve = threading.Event(), threading.Event(), stages.day_ahead

    def slowly(*arguments):
        has_begun.set()
        assert may_end.wait(120)
        return solve(*arguments)

    async def awaited(topic, wanted):
        async with asyncio.timeout(100):
            while True:
                async for records in read_span(log, Stream(topic), 0):
                    if found := [each for each in (decode(one.value) for one in records) if wanted(each)]:
                        return found[0]
                await asyncio.sleep(0.05)

    async def send(*messages):
        async with log.sender() as sender:
            await sender.commit({INBOX: [Entry(encode(each)) for each in messages]})

    monkeypatch.setattr(stages, "day_ahead", slowly)
    market, stop, meanwhile = layout(), asyncio.Event(), local("06-14 12:20")
    with closing(LocalLog(tmp_path / "log.sqlite")) as log:
        await log.create(topics_of(market))
        worker = asyncio.create_task(Worker(log, market, market.services).run(stop))
        try:
            await send(
                *(each for each in commands(0) if each.at < meanwhile), m.Tick(at=local("06-14 12:00"))
            )
            assert await asyncio.to_thread(has_begun.wait, 100)
            terms = {"group": "A", "bid": "b", "product": "aFRR", "direction": "up", "price": 1, "mw": 5}
            await send(m.SubmitBid(id="bid", at=meanwhile, start=NOON, **terms), m.Tick(at=meanwhile))
            assert (
                await awaited("balancing.answers", lambda each: each.cause == "bid")
            ).outcome == "accepted"
            # Settlement reads the very machine that is solving.
            await awaited("settlement.invoices", lambda each: each.at >= meanwhile)
            may_end.set()
            await send(m.Tick(at=local("06-14 12:30")))
            prices = await awaited("dispatch.public", lambda each: type(each) is grid.NodalPricesSet)
            assert prices.at == local("06-14 12:30")
        finally:
            may_end.set()
            stop.set()
            await worker
