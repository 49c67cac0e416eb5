"""What holds for any run of the capacity auctions or of members, both of which `seeded` modules exercise."""

import random
from collections import Counter

import pytest

from gridtally.formats.cases import read_case, write_case
from gridtally.market import layout, to_last_invoice
from gridtally.model import messages as m
from gridtally.model.messages.capacity import CapacityCleared
from gridtally.model.messages.members import PlantsSettled
from gridtally.runtime.codec import decode
from gridtally.runtime.engine import Engine
from tests.capacity import seeded as capacity
from tests.interleaving import interleaved, written
from tests.members import seeded as members


def run(commands, partitions=1):
    return list(Engine(layout(partitions)).run(to_last_invoice(commands)))


def balances(log, kind):
    accounts = Counter()
    for event in (each for each in log if type(each) is m.LedgerPosted):
        for booked, payer, payee, cents in zip(
            *(getattr(event, name) for name in event.columns), strict=True
        ):
            if booked == kind:
                accounts[payer] -= cents
                accounts[payee] += cents
    return accounts


@pytest.mark.parametrize("market", [capacity, members])
@pytest.mark.parametrize("seed", range(2))
def test_interleaving_snapshots_and_encoding_leave_the_log_as_it_is(market, seed):
    inputs = list(to_last_invoice(market.commands(seed)))
    expected = written(Engine(layout(2)).run(inputs))
    assert written(interleaved(inputs, 2, random.Random(seed), 0.1)) == expected
    assert written(map(decode, expected)) == expected


@pytest.mark.parametrize("seed", range(3))
def test_grid_fees_pay_exactly_what_the_auctions_cost(seed):
    log = run(capacity.commands(seed))
    accounts = balances(log, "capacity")
    assert -accounts.pop("tso:grid-fees") == accounts.total() > 0
    assert accounts.total() == sum(each.cost_cents for each in log if type(each) is CapacityCleared)


@pytest.mark.parametrize("seed", range(3))
def test_the_levy_pays_exactly_the_premiums_that_stand_after_all_corrections(seed):
    log = run(members.commands(seed), 2)
    standing = {
        (event.start, group, meter): cents
        for event in log
        if type(event) is PlantsSettled
        for group, meter, cents in zip(event.groups, event.meters, event.premium_cents, strict=True)
    }
    accounts = balances(log, "renewable_premium")
    assert -accounts.pop("tso:renewables-levy") == accounts.total() == sum(standing.values()) > 0


@pytest.mark.parametrize("market", [capacity, members])
def test_commands_written_as_a_case_read_back_the_same(market, tmp_path):
    def contents(commands):
        own = (each for each in commands if type(each).__module__.endswith(("capacity", "members")))
        # A case registers everyone as it opens.
        return Counter(
            each.model_dump_json(exclude={"id"} if hasattr(each, "start") else {"id", "at"}) for each in own
        )

    write_case(tmp_path, market.commands(0))
    case = read_case(tmp_path)
    assert contents(case.commands) == contents(market.commands(0))
    assert not case.notices
