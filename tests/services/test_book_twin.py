import random
from collections import Counter

import pytest

from gridtally.model.messages import intraday as m
from tests.naive_book import NaiveBook
from tests.sandbox import GROUPS, NOON, Sandbox, local

ACTIONS = {
    "cancel": m.CancelOrder,
    "modify": m.ModifyOrder,
    "hibernate": m.HibernateOrder,
    "activate": m.ActivateOrder,
}


class Both:
    """Sends the same seeded commands to the market and to its twin."""

    def __init__(self, seed):
        self.chance, self.market, self.twin = random.Random(seed), Sandbox(), NaiveBook(GROUPS)
        # Some seeds trade at a price limit, where icebergs stop moving.
        self.middle, self.names = [0, 0, 9996, -9996][seed % 4], iter(range(10**6))

    def price(self):
        return self.middle + self.chance.randint(-3, 3)

    def new(self, group, minutes):
        side, mw = self.chance.choice(["buy", "sell"]), self.chance.randint(1, 9 if minutes <= 60 else 2)
        return {
            "name": f"o{next(self.names)}",
            "group": group,
            "side": side,
            "minutes": minutes,
            "price": self.price(),
            "mw": mw,
        }

    def place(self, group, minute):
        chance, more = self.chance, {}
        order = self.new(group, chance.choice([15, 15, 15, 60, 120]))
        restriction = "AON" if order["minutes"] > 60 else chance.choice([None] * 4 + ["IOC", "FOK"])
        if restriction is None and chance.random() < 0.4:
            order |= {"peak": chance.randint(1, 3), "delta": chance.choice([0, 1, 2])}
            more |= {"peak_mw": order["peak"], "peak_delta": order["delta"]}
        if restriction in (None, "AON"):
            order["until"] = minute + chance.choice([1, 3, 99])
            more |= {
                "hibernate": chance.random() < 0.1,
                "valid_until": local(f"{11 + order['until'] // 60}:{order['until'] % 60:02}"),
            }
        terms = order["side"], order["price"], order["mw"], order["name"]
        assert (
            self.market.order(group, *terms, minutes=order["minutes"], restriction=restriction, **more)
            is None
        )
        self.twin.asleep.append(order) if more.get("hibernate") else self.twin.add(order, restriction)

    def basket(self, group, _):
        legs = [self.new(group, minutes) for minutes in self.chance.sample([15, 60, 120], 2)]
        sent = [
            {"order": leg["name"], "start": NOON, **{k: leg[k] for k in ("side", "minutes", "price", "mw")}}
            for leg in legs
        ]
        assert self.market.send(m.PlaceBasket, group=group, legs=sent) is None
        self.twin.basket(legs)

    def change(self, group, _):
        chance = self.chance
        if standing := self.twin.resting + self.twin.asleep * 2:
            target, action = chance.choice(standing), chance.choice([*ACTIONS, "modify"])
            name, group = target["name"], chance.choice([group, target["group"], target["group"]])
            terms = {"price": chance.choice([self.price(), target["price"]]), "mw": chance.randint(1, 4)}
            terms = terms if action == "modify" else {}
            expected = self.twin.change(action, name, group, **terms)
            assert self.market.send(ACTIONS[action], group=group, order=name, **terms) == expected

    def cancel_all(self, group, _):
        assert self.market.send(m.CancelAllOrders, group=group) is None
        self.twin.drop(lambda each: each["group"] == group)


@pytest.mark.parametrize("seed", range(12))
def test_the_book_agrees_with_its_naive_twin(seed):
    both = Both(seed)
    market, twin = both.market, both.twin
    for minute in range(50):
        market.at(f"11:{minute:02}")
        twin.own_area_only = minute >= 30
        twin.drop(lambda each, now=minute: each["until"] <= now)
        for act in both.chance.choices(
            [both.place, both.change, both.basket, both.cancel_all], [60, 30, 10, 1], k=8
        ):
            act(both.chance.choice("ABC"), minute)

    trades = [(t.buy_order, t.sell_order, t.price_cents, t.power_kw) for t in market.events(m.TradeExecuted)]
    assert trades == [(buy, sell, price * 100, mw * 1000) for buy, sell, price, mw in twin.trades]
    assert len(trades) > 50
    assert market.events(m.IcebergRenewed)

    twin.drop(lambda each: each["until"] <= 50)
    shown = Counter()
    for each in twin.resting:
        shown[each["price"] * 100] += each["shown"] * 1000 * (each["minutes"] == 15 and each["side"] == "buy")
    assert market.at("11:50").events(m.DepthPublished, minutes=15)[-1].buys == sorted(
        (+shown).items(), reverse=True
    )
    expired = [each for each in market.at("12:00").events(m.OrderRemoved) if each.at > local("11:50")]
    assert {each.order: each.power_kw for each in expired} == {
        each["name"]: each["mw"] * 1000 for each in twin.resting + twin.asleep
    }
