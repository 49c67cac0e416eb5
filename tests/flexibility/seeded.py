"""A seeded market for demand response, with valid and invalid commands."""

import random
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from gridtally.model import messages as m
from gridtally.model.messages import flexibility as f
from gridtally.model.rulebook import Rulebook

MONDAY = datetime(2026, 6, 15, tzinfo=ZoneInfo("Europe/Berlin"))
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
METERS = {"a": "A", "b": "B", "c": "C"}


def commands(seed):
    chance, sent, opening = random.Random(seed), [], MONDAY - 20 * DAY

    def send(kind, at, /, **fields):
        sent.append(kind(id=f"flexibility-{len(sent)}", at=at, **fields))

    send(m.SetRules, opening, rules=Rulebook(flexibility={"operator_fee": 50, "joint": True}))
    send(m.OpenDays, opening, first_day=date(2026, 6, 15), last_day=date(2026, 6, 16))
    for bus, (meter, group) in enumerate(METERS.items(), 1):
        send(m.RegisterGroup, opening, group=group, area="North")
        terms = {"product": "spinning", "mw": 6, "hold_minutes": chance.choice([20, 45]), "bus": bus}
        send(f.QualifyResource, opening, group=group, meter=meter, **terms)
    for member, payee in ("x", "B"), ("y", None), ("z", "C"):
        terms = {"product": chance.choice(["spinning", "peak"]), "mw": chance.randint(1, 7), "payee": payee}
        send(f.SetResponseMember, opening, group="A", member=member, **terms)
    send(f.ReportWeather, opening, starts=[MONDAY, MONDAY + HOUR], temperatures=[18.5, -999])
    send(f.ProposeTariff, opening, group="A", tariff={"name": "plain", "kind": "flat", "price": 250})
    send(f.DecideTariff, MONDAY, group="A", proposal="T1", approved=chance.random() < 0.5)
    terms = {"meter": "c", "product": "spinning", "mw": 1, "hold_minutes": 30, "price": "7.77"}
    send(f.SignResponseContract, opening, group="C", contract="direct", **terms)

    contracts = ["direct"]
    for term, start, mw in ("month", MONDAY - 14 * DAY, 5), ("day", MONDAY + DAY, 9):
        terms = {
            "product": "spinning",
            "start": start,
            "closes": start - 14 * HOUR,
            "from_hour": 13,
            "to_hour": 16,
        }
        send(f.OpenResponseAuction, opening, auction=term, term=term, mw=mw, **terms)
        for number, (meter, group) in enumerate(
            [*METERS.items(), *chance.choices(list(METERS.items()), k=3)]
        ):
            contracts.append(f"{term}-{number}")
            price, mw = f"{chance.randint(100, 999) / 100}", f"{chance.randint(500, 3000) / 1000}"
            terms = {"offer": contracts[-1], "auction": term, "meter": meter, "price": price, "mw": mw}
            send(f.OfferResponse, start - DAY, group=group, **terms)
    for contract in contracts:
        send(
            f.CallResponse, MONDAY + DAY + 14 * HOUR + chance.randint(-10, 10) * HOUR / 60, contract=contract
        )
    for meter, group in METERS.items():
        bid = {"group": group, "meter": meter, "start": MONDAY + DAY + 18 * HOUR}
        send(f.BidResponseReserve, MONDAY, **bid, price=5, mw=chance.randint(1, 4))
        send(f.BidDemandCurve, MONDAY, **bid, prices=[90, 40], mw=[1, 2])

    for start in (MONDAY + day * DAY + 14 * HOUR + slot * HOUR / 4 for day in (0, 1) for slot in range(5)):
        for version, delay in enumerate([HOUR, chance.randint(1, 60) * DAY]):
            kwh = [chance.randint(*(2000, 2500) if start < MONDAY + DAY else (1200, 2400)) for _ in METERS]
            rows = {"meters": list(METERS), "groups": list(METERS.values()), "directions": ["withdrawal"] * 3}
            send(m.SubmitReadings, start + delay, start=start, kwh=kwh, versions=[version] * 3, **rows)
    return sorted(sent, key=lambda command: command.at)
