import random
from collections import Counter
from functools import cache

import pytest

from gridtally.formats.cases import read_case, write_case
from gridtally.market import layout, to_last_invoice
from gridtally.model import messages as m
from gridtally.model.messages.flexibility import DecideTariff, ProposeTariff
from gridtally.runtime.codec import decode
from gridtally.runtime.engine import Engine
from gridtally.settlement.ledger import RESPONSE_FUND
from tests.flexibility.seeded import commands
from tests.interleaving import interleaved, written


@cache
def log_of(seed):
    return list(Engine(layout(2)).run(to_last_invoice(commands(seed))))


@pytest.mark.parametrize("seed", range(2))
def test_any_interleaving_and_any_restart_give_the_same_log(seed):
    inputs = list(to_last_invoice(commands(seed)))
    assert written(interleaved(inputs, 2, random.Random(seed), 0.1)) == written(log_of(seed))


def test_the_log_reads_back_as_written():
    assert written(decode(data) for data in written(log_of(0))) == written(log_of(0))


@pytest.mark.parametrize("seed", range(3))
def test_after_the_reconciliation_the_fund_holds_the_operators_fee_and_nothing_else(seed):
    balances, invoiced, kinds = Counter(), 0, set()
    for event in log_of(seed):
        if type(event) is m.InvoicesIssued:
            invoiced += sum(event.amount_cents)
            kinds.update(event.kinds)
        if type(event) is m.LedgerPosted:
            for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
                balances[payer] -= cents
                balances[payee] += cents
    assert kinds >= {"response_capacity", "response_penalty", "response_surcharge", "response_sharing"}
    assert balances[RESPONSE_FUND] == 5000
    assert invoiced + sum(cents for account, cents in balances.items() if "@" not in account) == 0


def test_a_market_saved_as_a_case_books_the_same_money(tmp_path):
    def money(log):
        return [(each.at, each.groups, each.amount_cents) for each in log if type(each) is m.MoneyBooked]

    write_case(tmp_path, [each for each in commands(0) if type(each) not in (ProposeTariff, DecideTariff)])
    assert money(Engine(layout()).run(to_last_invoice(read_case(tmp_path).commands))) == money(log_of(0))
