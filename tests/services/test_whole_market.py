from collections import Counter

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.runtime.engine import Engine
from gridtally.settlement.ledger import BALANCING, CLEARING
from tests.whole_market import whole_market


def test_with_every_service_on_the_ledger_sums_to_zero_and_holds_what_each_service_booked():
    log = list(Engine(layout(2)).run(whole_market()))
    balances, owed, lines, kinds = Counter(), Counter(), {}, set()
    for event in log:
        if type(event) is m.LedgerPosted:
            kinds.update(event.kinds)
            for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
                balances.update({payer: -cents})
                balances.update({payee: cents})
        elif type(event) in (m.MoneyBooked, m.EnergyBooked):
            for group, cents in zip(event.groups, event.amount_cents, strict=True):
                owed.update({group: cents})
        elif type(event) is m.PeriodSettled:
            lines |= {
                (event.start, group): cents
                for group, cents in zip(event.groups, event.amount_cents, strict=True)
            }
    for (_, group), cents in lines.items():
        owed.update({group: cents})

    active = {event.id.partition("/")[0] for event in log if isinstance(event, m.Event)}
    assert active == {service.name for service in layout().services}
    wanted = {
        "imbalance",
        "intraday",
        "auction",
        "capacity",
        "renewable_premium",
        "nodal_energy",
        "deviation",
    }
    assert kinds >= {*wanted, "balancing_energy", "response_capacity"}
    assert sum(balances.values()) == balances[CLEARING] == balances[BALANCING] == 0
    assert {group: balances[group] for group in owed} == owed
