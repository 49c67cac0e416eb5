"""Seeded commands of every kind, good and bad, crowded into a few periods around a month's end."""

import random
from datetime import date, timedelta
from decimal import Decimal

from gridtally.market import to_last_invoice
from gridtally.model import messages as m
from gridtally.model.messages import intraday
from gridtally.model.rulebook import Rulebook
from tests.sandbox import QUARTER, local

GROUPS = ["A", "B", "C", "D", "E"]
MIDNIGHT = local("07-01 00:00")


def random_market(seed, count=400):
    chance = random.Random(seed)
    opening = local("06-28 00:00")
    rules = Rulebook(preset=chance.choice(["cost-based", "germany-2022"]), balancing={"cycle_seconds": 180})
    commands = [
        m.SetRules(id="rules", at=opening, rules=rules),
        m.OpenDays(id="days", at=opening, first_day=date(2026, 6, 30), last_day=date(2026, 7, 1)),
        *(
            m.RegisterGroup(id=code, at=opening, group=code, area="NS"[n % 2])
            for n, code in enumerate(GROUPS)
        ),
        m.RegisterMeter(id="meter", at=opening, group="A", meter="m0"),
    ]
    makers = [_order] * 6 + [
        _change,
        _change,
        _bid,
        _bid,
        _measurement,
        _schedule,
        _schedule,
        _reading,
        _reading,
    ]
    for number in range(count):
        start = MIDNIGHT + chance.randrange(-4, 4) * QUARTER
        kind, lead_minutes, fields = chance.choice(makers)(chance, start, number)
        # A few ids come twice.
        name = f"c{number - (chance.random() < 0.02)}"
        commands.append(kind(id=name, at=start - timedelta(seconds=int(lead_minutes * 60)), **fields))
    return list(to_last_invoice(sorted(commands, key=lambda command: command.at)))


def corrected_late(seed):
    """Readings for days that are packed by then, and are packed again as each later day draws near."""
    chance, (*commands, _) = random.Random(seed), random_market(seed, 60)
    commands = [each for each in commands if each.at < local("07-05 00:00")]
    later = date(2026, 7, 7), date(2026, 7, 8)
    commands.append(m.OpenDays(id="later", at=local("07-05 00:00"), first_day=later[0], last_day=later[1]))
    for number in range(300):
        kind, _, fields = _reading(chance, MIDNIGHT + chance.randrange(-4, 4) * QUARTER, number)
        # Most are refused, so that they only fill the log and leave the day packed.
        fields |= {} if number in (50, 60, 70, 290) else {"start": local(f"08-0{1 + number % 2} 00:00")}
        commands.append(kind(id=f"late{number}", at=local("07-06 00:00") + number * QUARTER, **fields))
    return list(to_last_invoice(commands))


def _group(chance):
    return chance.choice(GROUPS) if chance.random() < 0.98 else "NOBODY"


def _amount(chance, low, high, places):
    return Decimal(chance.randint(low * 10**places, high * 10**places)).scaleb(-places)


def _order(chance, start, number):
    minutes = chance.choice([15, 15, 30, 60])
    fields = {
        "group": GROUPS[number % 5],
        "order": f"o{number}",
        "side": chance.choice(["buy", "sell"]),
        "start": start - timedelta(minutes=start.minute % minutes),
        "minutes": minutes,
        "price": _amount(chance, -20, 60, 2),
        "mw": _amount(chance, 0, 300, 1),
        "restriction": chance.choice([None, None, None, "IOC", "FOK"]),
    }
    if fields["restriction"] is None:
        iceberg = {"peak_mw": 40, "peak_delta": chance.choice([0, 5])}
        timed = {"valid_until": start - timedelta(minutes=chance.randrange(100))}
        block = {"restriction": "AON", "start": MIDNIGHT, "minutes": 120, "mw": 10}
        fields |= chance.choice([{}, {}, {}, iceberg, timed, block, {"hibernate": True}])
    return m.PlaceOrder, chance.randrange(0, 150, 5), fields


def _change(chance, start, number):
    earlier = chance.randrange(number + 1)
    fields = {"group": GROUPS[earlier % 5], "order": f"o{earlier}"}
    if chance.random() < 0.05:
        return intraday.CancelAllOrders, 60, {"group": fields["group"]}
    if chance.random() < 0.6:
        return chance.choice([m.CancelOrder, intraday.HibernateOrder, intraday.ActivateOrder]), 60, fields
    return m.ModifyOrder, 60, fields | {"price": _amount(chance, -20, 60, 2), "mw": _amount(chance, 0, 99, 1)}


def _bid(chance, start, number):
    fields = {
        "group": _group(chance),
        "bid": f"b{number}",
        "start": start,
        "price": _amount(chance, -50, 300, 2),
    }
    kinds = {"product": chance.choice(["aFRR", "aFRR", "mFRR"]), "direction": chance.choice(["up", "down"])}
    return m.SubmitBid, chance.randrange(20, 90, 5), fields | kinds | {"mw": _amount(chance, 0, 40, 3)}


def _measurement(chance, start, number):
    fields = {"area": chance.choice("NS"), "mw": _amount(chance, -60, 60, 3)}
    return m.ReportImbalance, chance.randrange(30) / 2, fields


def _schedule(chance, start, number):
    group = chance.choice("ABC")
    sides = [("sell", other) for other in "ABC" if other > group] + [
        ("buy", other) for other in "ABC" if other < group
    ]
    series = [
        m.Series(kind=kind, counterparty=other, start=start, mw=[chance.choice([0, 5, 5, 5, 8])])
        for kind, other in [*sides, ("sell", "EXCHANGE")]
    ]
    fields = {"group": group, "day": start.date(), "schedule_version": number, "series": series}
    return m.SubmitSchedule, 400 - number * 2, fields


def _reading(chance, start, number):
    rows = range(chance.randint(1, 4))
    fields = {
        "start": start,
        "meters": [f"m{chance.randrange(5)}" for _ in rows],
        "groups": [_group(chance) for _ in rows],
        "directions": [chance.choice(["feed_in", "withdrawal"]) for _ in rows],
        "kwh": [_amount(chance, -100, 9000, 3) for _ in rows],
        "versions": [chance.randint(1, 4) for _ in rows],
    }
    return m.SubmitReadings, -chance.choice([10, 15, 16, 600, 20_000, 70_000, 120_000, 340_000]), fields
