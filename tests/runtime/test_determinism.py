"""The log is a function of the commands: not of timing, ticks, restarts or the number of partitions."""

import random

import pytest

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime.codec import decode
from gridtally.runtime.engine import Engine
from tests.interleaving import interleaved, written
from tests.random_market import random_market
from tests.sandbox import Sandbox


@pytest.mark.parametrize("seed", range(4))
def test_any_interleaving_of_topics_and_partitions_gives_the_same_log(seed):
    inputs, partitions = random_market(seed, 250), 2 + seed % 2
    expected = written(Engine(layout(partitions)).run(inputs))
    for order in range(8):
        assert written(interleaved(inputs, partitions, random.Random(order), 0)) == expected, order


@pytest.mark.parametrize("seed", range(3))
def test_a_task_restored_from_a_snapshot_goes_on_as_if_nothing_had_happened(seed):
    inputs = random_market(seed)
    assert written(interleaved(inputs, 2, random.Random(seed), 0.2)) == written(Engine(layout(2)).run(inputs))


def test_results_do_not_depend_on_the_number_of_partitions():
    def results(partitions):
        log = list(Engine(layout(partitions)).run(random_market(7)))
        answers = [(e.cause, e.outcome, e.objections) for e in log if type(e) is m.CommandAnswered]
        invoices = (e for e in log if type(e) is m.InvoicesIssued)
        lines = [
            (e.month, e.run, *row)
            for e in invoices
            for row in zip(e.groups, e.kinds, e.amount_cents, strict=True)
        ]
        return answers, sorted(lines)

    assert results(1) == results(4)


def test_every_message_reads_back_as_written_and_names_its_cause():
    log = [each for each in Engine(layout(2)).run(random_market(1)) if type(each) is not m.Tick]
    assert written(decode(data) for data in written(log)) == written(log)
    known = {"clock"}
    for message in log:
        assert isinstance(message, m.Command) or (message.cause in known and message.id not in known)
        known.add(message.id)


def test_a_repeated_id_has_no_effect_and_gets_the_first_answer():
    market = Sandbox().at("09:00")
    assert market.order("A", "buy", 1, 0, id="refused") == "bad_quantity"
    assert market.order("A", "buy", 1, 1, id="accepted") is None
    market.at("06-22 09:00")
    assert market.order("A", "buy", 1, 1, id="refused") == "bad_quantity"
    assert market.send(m.WithdrawBid, id="accepted", group="NOBODY", bid="b") is None
    assert market.answer.repeat
    assert len(market.events(m.OrderPlaced)) == 1
    assert market.at("06-23 09:00").order("A", "buy", 1, 1, id="accepted") == "gate_closed"


def test_a_command_cannot_be_dated_back():
    market = Sandbox().at("11:55")
    assert market.order("A", "buy", 1, 1, at="2026-06-15T09:00:00Z") == "gate_closed"
