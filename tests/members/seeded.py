"""Members and pooled plants around one noon: late joiners, meters that change hands, and corrections."""

import random
from datetime import date, time, timedelta
from decimal import Decimal
from operator import attrgetter

from gridtally.model import messages as m
from gridtally.model.messages import members
from gridtally.model.periods import DAY, PERIOD, local_time
from gridtally.model.rulebook import Rulebook

FIRST = date(2026, 6, 15)
GROUPS = ["MEM-A", "MEM-B", "MEM-D"]
NAMES = ["mill", "farm", "shop"]
METERS = [f"mem-{number}" for number in range(6)]


def commands(seed):
    chance, rules, sent = random.Random(seed), Rulebook(), []

    def send(kind, at, **fields):
        sent.append(kind(id=f"members-{len(sent)}", at=at, **fields))

    def figure(most, places):
        return Decimal(chance.randint(0, most * 10**places)).scaleb(-places)

    opening, noon = local_time(FIRST - 2 * DAY, time(), rules.zone), local_time(FIRST, time(12), rules.zone)
    starts = [noon + slot * PERIOD for slot in range(3)]
    homes = {meter: chance.choice(GROUPS) for meter in METERS}
    send(m.SetRules, opening, rules=rules)
    send(m.OpenDays, opening, first_day=FIRST, last_day=FIRST)
    for group in GROUPS:
        send(m.RegisterGroup, opening, group=group, area="North")
    for meter in METERS * 2:
        at = chance.choice([opening, opening, opening, *starts, noon + DAY])
        send(members.RegisterMember, at, group=homes[meter], member=chance.choice(NAMES), meter=meter)
        if chance.random() < 0.5:
            at = chance.choice([opening, opening, *starts])
            send(members.PoolPlant, at, group=homes[meter], meter=meter, premium=figure(90, 2))
    for start in starts:
        offer = {"product": "aFRR", "direction": "up", "price": 1 + figure(300, 2), "mw": 9}
        send(m.SubmitBid, opening, group=GROUPS[0], bid=f"b{len(sent)}", start=start, **offer)
        send(m.ReportImbalance, start, area="North", mw=1 + figure(5, 1))
    for version in range(20):
        at = noon + timedelta(hours=[-20, -0.6, 14, 40][version // 5])
        kind, mw = chance.choice(["production", "consumption"]), [figure(3, 3) for _ in starts]
        series = [members.MemberSeries(member=chance.choice(NAMES), kind=kind, start=noon, mw=mw)]
        send(
            members.SubmitMemberPlans,
            at,
            group=chance.choice(GROUPS),
            day=FIRST,
            plan_version=version,
            series=series,
        )
    for version in range(24):
        meters = chance.sample(METERS, 3)
        send(
            m.SubmitReadings,
            noon + timedelta(days=[0.04, 1, 30, 70][version // 6]),
            start=chance.choice(starts),
            meters=meters,
            groups=[homes[meter] if chance.random() < 0.8 else chance.choice(GROUPS) for meter in meters],
            directions=[chance.choice(["feed_in", "withdrawal"]) for _ in meters],
            kwh=[figure(700, 3) for _ in meters],
            versions=[version] * 3,
        )
    return sorted(sent, key=attrgetter("at"))
