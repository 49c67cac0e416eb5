import random
from collections import Counter
from functools import cache

import pytest

from gridtally.formats.cases import read_case, write_case
from gridtally.market import layout, to_last_invoice
from gridtally.model import messages as m
from gridtally.model.messages import forward as f
from gridtally.runtime.codec import decode
from gridtally.runtime.engine import Engine
from gridtally.settlement.ledger import DEVIATION_FUND
from tests.forward.seeded import ZONE, commands
from tests.interleaving import interleaved, written


@cache
def log_of(seed):
    return list(Engine(layout(2)).run(to_last_invoice(commands(seed))))


def latest(log, kind):
    return {event.month: event for event in log if type(event) is kind}


def with_a_curve(seed):
    sent = commands(seed)
    curve = f.SetDeliveryCurve(
        id="curve", contract="c0", month="2027-01", curve=range(24), at="2026-11-25T00:00Z"
    )
    return list(to_last_invoice(sorted([*sent, curve], key=lambda command: command.at)))


@pytest.mark.parametrize("seed", [3, 4])
def test_any_interleaving_and_any_restart_give_the_same_log(seed):
    inputs = with_a_curve(seed)
    expected = written(Engine(layout(2)).run(inputs))
    assert any(b'"kind":"contract"' in each for each in expected)
    assert written(interleaved(inputs, 2, random.Random(seed), 0.03)) == expected
    assert written(map(decode, expected)) == expected


@pytest.mark.parametrize("seed", range(5))
def test_the_ledger_holds_what_the_last_assessments_say_and_the_fund_only_what_is_held_back(seed):
    log, balances, due = log_of(seed), Counter(), Counter()
    for event in (each for each in log if type(each) is m.LedgerPosted):
        for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
            balances[payer] -= cents
            balances[payee] += cents
    months = latest(log, f.DeviationsAssessed).values()
    for event in months:
        for group, *_, fee, energy in event.rows():
            due[group] -= fee + energy
        due[DEVIATION_FUND] += event.held_back_cents
    for event in latest(log, f.GeneratorsSettled).values():
        for group, *_, energy, regulation, fee, returned in event.rows():
            due[group] += energy + regulation - fee + returned
    due["forward:clearing"] = -due.total()
    assert len(months) >= 3
    assert balances == due


@pytest.mark.parametrize("seed", range(5))
def test_withdrawal_is_the_sum_of_the_readings_that_stand(seed):
    standing, totals = {}, Counter()
    for event in (each for each in log_of(seed) if type(each) is m.ReadingsRecorded):
        standing[event.start, *event.meters] = event
    for event in standing.values():
        totals[f"{event.start.astimezone(ZONE):%Y-%m}", *event.groups] += event.energy_wh[0]
    for month, event in latest(log_of(seed), f.DeviationsAssessed).items():
        assert event.actual_wh == [totals[month, group] for group in event.groups]


def test_the_commands_saved_as_a_case_give_the_same_fees(tmp_path):
    write_case(tmp_path, commands(3))
    again = Engine(layout(1)).run(to_last_invoice(read_case(tmp_path).commands))
    found, expected = (
        {month: list(event.rows()) for month, event in latest(log, f.DeviationsAssessed).items()}
        for log in (again, log_of(3))
    )
    assert found == expected
