"""Capacity auctions on two days, one of them with a change of the clocks."""

import random
from datetime import date, time, timedelta
from decimal import Decimal
from operator import attrgetter

from gridtally.model import messages as m
from gridtally.model.messages import capacity
from gridtally.model.periods import DAY, PERIOD, local_time
from gridtally.model.rulebook import Rulebook

FIRST = date(2026, 10, 24)
GROUPS = {"CAP-A": "North", "CAP-B": "North", "CAP-C": "South"}
PRODUCTS = [("FCR", "both"), ("aFRR", "up"), ("aFRR", "down"), ("mFRR", "up"), ("mFRR", "down")]


def commands(seed):
    chance, rules, sent = random.Random(seed), Rulebook(), []

    def send(kind, at, **fields):
        sent.append(kind(id=f"capacity-{len(sent)}", at=at, **fields))

    def figure(most, places):
        return Decimal(chance.randint(0, most * 10**places)).scaleb(-places)

    opening = local_time(FIRST - 2 * DAY, time(), rules.zone)
    send(m.SetRules, opening, rules=rules)
    send(m.OpenDays, opening, first_day=FIRST, last_day=FIRST + DAY)
    for group, area in GROUPS.items():
        send(m.RegisterGroup, opening, group=group, area=area)
        send(capacity.ReportAreaEnergy, opening, area=area, generation_mwh=figure(900, 0), consumption_mwh=7)
    for day in (FIRST, FIRST + DAY):
        morning = local_time(day - DAY, time(6), rules.zone)
        for hour in (0, chance.choice([4, 8, 20])):
            start = local_time(day, time(hour), rules.zone)
            send(
                capacity.SizeCapacityDemand,
                morning,
                start=start,
                load_mw=chance.choice([None, figure(20, 1)]),
            )
            for product, direction in PRODUCTS:
                terms = {"product": product, "direction": direction, "start": start}
                if chance.random() < 0.6:
                    send(capacity.SetCapacityDemand, morning, **terms, mw=figure(25, 0))
                for _ in range(chance.randint(0, 4)):
                    at = morning + timedelta(minutes=30 * chance.randint(0, 6))
                    own = {"group": chance.choice(list(GROUPS)), "bid": f"b{len(sent)}"}
                    price = chance.choice([Decimal(2), figure(9, 5)])
                    send(capacity.SubmitCapacityBid, at, **own, **terms, price=price, mw=figure(15, 1))
                    if chance.random() < 0.15:
                        send(capacity.WithdrawCapacityBid, at + timedelta(hours=1), **own)
                    if product != "FCR":
                        send(m.SubmitBid, at, **own, **terms, price=figure(200, 2), mw=1 + figure(15, 0))
            send(
                m.ReportImbalance, start + chance.random() * PERIOD // 2, area="North", mw=figure(40, 1) - 20
            )
    return sorted(sent, key=attrgetter("at"))
