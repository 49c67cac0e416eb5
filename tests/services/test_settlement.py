from collections import Counter

import pytest

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime.engine import Engine
from gridtally.settlement.ledger import BALANCING, CLEARING, GRID_FEES
from tests.random_market import random_market
from tests.sandbox import DAY, NOON, QUARTER, Sandbox


def priced(partitions=1):
    """Noon is over, at a price of 100, with no position for A or B."""
    market = Sandbox(partitions).at("09:00")
    market.trade("A", "B", 100, 1)
    market.trade("B", "A", 100, 1)
    return market.at("12:15")


def test_a_reading_is_refused_until_its_period_is_over_or_if_it_is_stale():
    market = Sandbox().at("12:14:59")
    assert market.reading("A", -1) == "bad_quantity"
    assert market.reading("A", 1) == "period_not_over"
    assert market.at("12:15").reading("A", 1, version=2) is None
    assert market.reading("A", 1, version=2) is None
    assert market.reading("A", 2, version=2) == market.reading("A", 1, version=1) == "stale_version"
    assert len(market.events(m.ReadingsRecorded)) == 1


def test_rows_of_a_batch_are_judged_one_by_one():
    market, same = priced(), {"meters": ["m"] * 3, "directions": ["withdrawal"] * 3}
    market.send(
        m.SubmitReadings, start=NOON, groups=["A", "X", "A"], kwh=[1, 2, 3], versions=[1, 5, 2], **same
    )
    assert (market.answer.outcome, [each.row for each in market.answer.objections]) == (
        "partly_accepted",
        [1],
    )
    assert market.line("A", "metered_wh") == -3000


def test_a_period_is_settled_when_priced_and_revised_by_each_reading():
    market = priced()
    market.send(m.RegisterMeter, group="A", meter="A-1")
    market.reading("A", 2000)
    market.reading("A", 500, direction="withdrawal")
    events = market.events(m.PeriodSettled, start=NOON)
    assert [(each.revision, each.amount_cents, each.complete) for each in events] == [
        (0, [0, 0, 0], [True] * 3),
        (1, [0], [False]),
        (2, [20_000], [True]),
        (3, [15_000], [True]),
    ]


@pytest.mark.parametrize("partitions", [1, 5])
def test_a_reading_that_names_another_group_moves_and_the_vanished_line_is_billed_back(partitions):
    market = priced(partitions)
    market.reading("A", 1000, meter="m")
    market.at("07-10 00:00").reading("C", 1200, version=2, meter="m")
    assert sorted(market.at("12-31 00:00").invoices()) == [
        (1, "A", 10_000),
        (2, "A", -10_000),
        (2, "C", 12_000),
    ]


def test_after_run_eight_the_month_is_closed_and_forgotten():
    market = priced()
    assert market.at("2027-02-09 23:59:59").reading("A", 10) is None
    assert market.at("2027-02-10 00:00").reading("A", 20, version=2) == "gate_closed"
    assert market.invoices() == [(8, "A", 100)]
    states = {task.service.name: task.service.state for task in market.engine.tasks}
    assert not any([states["settlement"].months, states["metering"].days, states["scheduling"].days])


def test_a_line_is_incomplete_while_a_registered_or_known_meter_lacks_a_reading():
    market = Sandbox()
    market.send(m.RegisterMeter, group="A", meter="registered")
    market.at("12:30")
    assert (market.line("A", "complete"), market.line("B", "complete")) == (False, True)
    market.reading("A", 0, meter="registered")
    market.reading("B", 5, start=NOON + QUARTER)
    assert (market.line("A", "complete"), market.line("B", "complete")) == (True, False)
    assert market.line("B", "complete", NOON + QUARTER)


@pytest.fixture(scope="module", params=range(10))
def log(request):
    return list(Engine(layout(1 + request.param % 3)).run(random_market(request.param)))


def of(log, kind):
    return [each for each in log if type(each) is kind]


def test_the_ledger_sums_to_zero_and_each_account_holds_what_the_events_say(log):
    balances, owed = Counter(), Counter()
    for event in of(log, m.LedgerPosted):
        for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
            balances.update({payer: -cents})
            balances.update({payee: cents})
    for trade in of(log, m.TradeExecuted):
        owed.update({trade.seller: trade.amount_cents})
        owed.update({trade.buyer: -trade.amount_cents})
    for activation in (each for event in of(log, m.BidsActivated) for each in event.activations):
        owed.update({activation.group: activation.amount_cents})
    lines = {
        (e.start, g): a
        for e in of(log, m.PeriodSettled)
        for g, a in zip(e.groups, e.amount_cents, strict=True)
    }
    for (_, group), cents in lines.items():
        owed.update({group: cents})

    assert sum(balances.values()) == balances[CLEARING] == balances[BALANCING] == 0
    assert balances[GRID_FEES] == -sum(owed.values()) != 0
    assert {group: balances[group] for group in owed} == owed


def test_positions_from_trades_and_deals_sum_to_zero_in_every_period(log):
    positions, activated = {}, Counter()
    for event in of(log, m.PeriodSettled):
        positions.setdefault(event.start, {}).update(zip(event.groups, event.position_wh, strict=True))
    for event in of(log, m.BidsActivated):
        activated[event.start] = sum(each.energy_wh for each in event.activations)
    assert len(of(log, m.TradeExecuted)) > 10
    assert {start: sum(groups.values()) for start, groups in positions.items()} == activated


def test_a_day_that_has_been_packed_away_is_corrected_and_invoiced_like_any_other():
    market = Sandbox(days=8).at("09:00")
    market.trade("A", "B", 100, 4)
    market.at("12:15").reading("A", 900)
    states = {task.service.name: task.service.state for task in market.at("06-20 12:00").engine.tasks}
    (month,) = states["settlement"].months.values()
    assert DAY in states["metering"].days.packed.keys() & month.days.packed.keys()
    assert market.reading("A", 5) == "stale_version"
    market.reading("A", 1100, version=2)
    assert sorted(market.at("07-10 00:00").invoices()) == [(1, "A", 1000), (1, "B", 10_000)]
