"""Three months of a forward market across a year's end, with refusals and late corrections."""

import random
from datetime import date, datetime, timedelta
from typing import get_args
from zoneinfo import ZoneInfo

from gridtally.model import messages as m
from gridtally.model.messages import forward as f
from gridtally.model.rulebook import Rulebook
from gridtally.model.rules.deviation import Method

ZONE = ZoneInfo("Asia/Shanghai")
OPENING = datetime(2026, 10, 20, tzinfo=ZONE)
DAYS = (date(2026, 11, 30), date(2026, 12, 31), date(2027, 1, 31))
BUYERS, SELLERS = ("钢厂", "商场", "冷库"), ("火电", "水电")


def commands(seed):
    chance, sent = random.Random(seed), []

    def send(kind, at=OPENING, **fields):
        sent.append(kind(id=f"forward-{len(sent)}", at=at, **fields))

    def within(days):
        return OPENING + timedelta(minutes=chance.randrange(1, days * 1440))

    def amount(most):
        return f"{chance.randrange(most * 100)}e-2"

    prices = {"benchmark_price": 400, "spread": -46, "up_price": 20, "down_price": 90, "carry_price": 7}
    deviation = {"rule": "jiangsu", "generators": get_args(Method)[seed % 5], "held_back": "0.1", **prices}
    deviation["stages"] = [{"month": "2026-12", "rule": "shandong"}]
    market = {"time_zone": ZONE.key, "currency": "元"}
    send(m.SetRules, rules=Rulebook(market=market, deviation=deviation, settlement={"runs": 3}))
    for day in DAYS:
        send(m.OpenDays, first_day=day, last_day=day)
    for group in BUYERS + SELLERS:
        send(m.RegisterGroup, group=group, area="广东")
    for day in DAYS:
        month = f"{day:%Y-%m}"
        for number in range(5):
            parties = {"buyer": chance.choice(BUYERS), "seller": chance.choice(SELLERS)}
            terms = {"contract": f"c{number}", "month": month, "mwh": amount(500)}
            send(f.RecordContract, within(30), price=amount(500), **parties, **terms)
            side, group = chance.choice(
                [("buyer", chance.choice(BUYERS)), ("seller", chance.choice(SELLERS))]
            )
            send(f.TransferContract, within(110), side=side, group=group, **terms | {"mwh": amount(200)})
        for group in SELLERS:
            send(f.SetBaseVolume, within(90), group=group, month=month, mwh=amount(500))
            for direction in ("up", "down"):
                terms = {"offer": direction, "direction": direction, "mwh": amount(300), "price": amount(99)}
                send(f.OfferRegulation, within(20), group=group, month=month, **terms)
        for group in chance.sample(BUYERS, 2):
            send(f.JoinPool, within(20), group=group, month=month, pool="联合体")
        start = datetime.combine(day, datetime.min.time(), ZONE)
        for version in range(14):
            groups, flow = (BUYERS, "withdrawal") if version % 2 else (SELLERS, "feed_in")
            row = {
                "meters": f"{flow}-{chance.randrange(3)}",
                "groups": chance.choice(groups),
                "directions": flow,
            }
            row |= {"kwh": amount(700_000), "versions": version}
            at = start + timedelta(hours=chance.randrange(1, 80 * 24))
            send(m.SubmitReadings, at, start=start, **{name: [value] for name, value in row.items()})
    return sorted(sent, key=lambda command: command.at)
