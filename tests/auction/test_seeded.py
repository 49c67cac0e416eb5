"""What holds for any commands."""

import random
from collections import Counter

import pytest

from gridtally.formats.cases import read_case, write_case
from gridtally.market import layout, to_last_invoice
from gridtally.model import messages as m
from gridtally.runtime.codec import decode
from gridtally.runtime.engine import Engine
from tests.auction.seeded import commands
from tests.interleaving import interleaved, written


@pytest.mark.parametrize("seed", [2, 4])
def test_interleaving_and_snapshots_do_not_change_the_log(seed):
    inputs = list(to_last_invoice(commands(seed)))
    expected = written(Engine(layout(2)).run(inputs))
    assert written(interleaved(inputs, 2, random.Random(seed), 0.2)) == expected
    assert written(map(decode, expected)) == expected


@pytest.mark.parametrize("seed", range(5))
def test_the_exchange_keeps_no_energy_no_money_and_no_state(seed):
    engine, balances = Engine(layout()), Counter()
    log = list(engine.run(to_last_invoice(commands(seed))))
    booked = [each for each in log if type(each) is m.EnergyBooked and each.kind == "auction"]
    assert booked
    assert not any(sum(each.energy_wh) for each in booked)
    for posted in (each for each in log if type(each) is m.LedgerPosted):
        for payer, payee, cents in zip(posted.payers, posted.payees, posted.amount_cents, strict=True):
            balances[payer] -= cents
            balances[payee] += cents
    assert balances["A@North"]
    assert balances["exchange:clearing"] == 0 == sum(balances.values())
    contracts = [each.contract for each in log if type(each) is m.ForwardAwarded]
    assert len(set(contracts)) == len(contracts) > 0
    (state,) = (task.service.state for task in engine.tasks if task.service.name == "auction")
    assert not state.auctions | state.listings | state.deals


def test_every_command_survives_being_saved_as_a_case(tmp_path):
    def bare(sent):
        own = (each for each in sent if type(each).__module__.endswith(".auction"))
        return sorted(
            (each.model_dump(exclude={"id"}) for each in own), key=lambda each: (each["at"], each["type"])
        )

    write_case(tmp_path, commands(2))
    assert bare(read_case(tmp_path).commands) == bare(commands(2))
