"""A small market that uses every command of the auction service, some of them wrongly."""

import random
from datetime import timedelta

from gridtally.model import messages as m
from gridtally.model.messages import auction as a
from gridtally.model.rulebook import Rulebook
from tests.sandbox import DAY, GROUPS, NOON, QUARTER, local

RULES = ("open", "clean_only", "price_taker", "second_pass", "amend")


def commands(seed):
    chance, sent, now = random.Random(seed), [], local("06-14 08:00")

    def send(kind, /, **fields):
        sent.append(kind(id=f"auction-{len(sent)}", at=now, **fields))

    send(m.SetRules, rules=Rulebook(auction={"clean_priority": RULES[seed % 5]}))
    send(m.OpenDays, first_day=DAY, last_day=DAY)
    for group, area in GROUPS.items():
        send(m.RegisterGroup, group=group, area=area)
    closes = local("06-14 12:10")
    hours = {"start": NOON, "end": NOON + 8 * QUARTER, "minutes": 60}
    send(a.OpenAuction, auction="hours", closes=closes, method="pairwise", **hours)
    send(a.OpenAuction, auction="july", closes=closes, term="2026-07")
    send(a.OpenAuction, auction="year", closes=closes, term="2027", method="pairwise")

    bids = [{"group": "A", "bid": "none"}]
    for number in range(130):
        now += timedelta(seconds=chance.randint(0, 260))
        group, other = chance.sample(list(GROUPS), 2)
        side, size = chance.choice(["buy", "sell"]), f"{chance.randint(0, 90) / 10}"
        price = f"{chance.randint(-2, 9) * 1001 + (side == 'buy') * 3000}e-2"
        name, luck = f"n{chance.randrange(3)}", chance.random()
        if luck < 0.65:
            contract = chance.choice(
                [
                    {"start": NOON, "mw": size},
                    {"start": NOON + QUARTER, "mw": size},
                    {"auction": "hours", "start": NOON, "mw": size},
                    {"auction": chance.choice(["july", "year"]), "mwh": size},
                ]
            )
            bids.append({"group": group, "bid": f"b{number}"})
            offer = {"price": chance.choice([price] * 9 + [None]), "clean_share": chance.choice("01") + ".0"}
            offer |= {"clean_share": "0.6"} if luck < 0.15 else {}
            send(a.SubmitAuctionBid, side=side, **bids[-1], **contract, **offer)
        elif luck < 0.75:
            send(a.ReplaceAuctionBid, price=price, **chance.choice(bids))
        elif luck < 0.78:
            send(a.WithdrawAuctionBid, **chance.choice(bids))
        elif luck < 0.82:
            send(a.PostListing, group=group, listing=name, side=side, term="2026-07", price=price, mwh="12")
        elif luck < 0.88:
            send(a.TakeListing, group=group, listing=name, mwh=size)
        elif luck < 0.89:
            send(a.WithdrawListing, group=group, listing=name)
        elif luck < 0.98:
            terms = {"side": "buy" if group < other else "sell", "term": "2026-08", "price": "40", "mwh": "5"}
            send(a.ConfirmBilateralDeal, group=group, counterparty=other, deal=name, **terms)
        else:
            send(a.WithdrawBilateralDeal, group=group, counterparty=other, deal=name)
    return sent
