"""The order book against a naive twin, which keeps one list and searches all of it each time."""

import random
from decimal import Decimal

import pytest

from gridtally.model import messages as m
from tests.sandbox import GROUPS, Sandbox


class NaiveBook:
    def __init__(self):
        self.resting, self.trades, self.own_area_only = [], [], False

    def add(self, name, group, side, price, mw, restriction=None):
        sign = 1 if side == "buy" else -1
        others = [
            each for each in self.resting if each["side"] != side and sign * each["price"] <= sign * price
        ]
        others = [each for each in others if not self.own_area_only or GROUPS[each["group"]] == GROUPS[group]]
        if restriction == "FOK" and sum(each["mw"] for each in others) < mw:
            return
        for other in sorted(others, key=lambda each: sign * each["price"]):
            if size := min(mw, other["mw"]):
                mw, other["mw"] = mw - size, other["mw"] - size
                self.trades.append((*(name, other["name"])[::sign], other["price"], size))
        self.resting = [each for each in self.resting if each["mw"]]
        if mw and not restriction:
            self.resting.append({"name": name, "group": group, "side": side, "price": price, "mw": mw})

    def change(self, name, group, price=None, mw=None):
        order = next((each for each in self.resting if (each["name"], each["group"]) == (name, group)), None)
        if order is None:
            return "unknown_order"
        if price == order["price"] and mw <= order["mw"]:
            order["mw"] = mw
            return None
        self.resting.remove(order)
        return None if price is None else self.add(name, group, order["side"], price, mw)


@pytest.mark.parametrize("seed", range(12))
def test_the_book_agrees_with_its_naive_twin(seed):
    chance, market, twin = random.Random(seed), Sandbox().at("11:00"), NaiveBook()
    for number in range(250):
        if number == 150:
            market.at("11:30")
            twin.own_area_only = True
        group, price, mw = chance.choice("ABC"), chance.randint(-3, 3), chance.randint(1, 9)
        if chance.random() < 0.65 or not twin.resting:
            side, restriction = chance.choice(["buy", "sell"]), chance.choice([None] * 4 + ["IOC", "FOK"])
            assert market.order(group, side, price, mw, f"o{number}", restriction=restriction) is None
            twin.add(f"o{number}", group, side, price, mw, restriction)
            continue
        target = chance.choice(twin.resting)
        name, group = target["name"], chance.choice([group, target["group"], target["group"]])
        if chance.random() < 0.3:
            assert market.send(m.CancelOrder, group=group, order=name) == twin.change(name, group)
        else:
            price = chance.choice([price, target["price"]])
            assert market.send(m.ModifyOrder, group=group, order=name, price=price, mw=mw) == twin.change(
                name, group, price, mw
            )

    trades = market.at("12:00").events(m.TradeExecuted)
    assert len(trades) > 30
    assert [
        (t.buy_order, t.sell_order, Decimal(t.price_cents) / 100, Decimal(t.power_kw) / 1000) for t in trades
    ] == twin.trades
    expired = {each.order: each.power_kw for each in market.events(m.OrderRemoved, why="expired")}
    assert expired == {each["name"]: each["mw"] * 1000 for each in twin.resting}
