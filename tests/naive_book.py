"""The order book's naive twin: one list in order of arrival, searched whole for every single trade."""

import copy

LIMIT = 9999


class NaiveBook:
    def __init__(self, areas):
        self.areas, self.own_area_only = areas, False
        self.resting, self.asleep, self.trades = [], [], []

    def add(self, order, restriction=None):
        """An order is a dict: name, group, side, minutes, price, mw, and perhaps peak, delta and until."""
        if restriction == "FOK" and not self._would_fill(order):
            return
        while order["mw"] and (other := self._best_for(order)):
            self._trade(order, other)
        if order["mw"] and restriction not in ("IOC", "FOK"):
            self._rest(order)

    def basket(self, legs):
        if all(self._would_fill(leg) for leg in legs):
            for leg in legs:
                self.add(leg)

    def change(self, action, name, group, price=None, mw=None):
        place = {"hibernate": self.resting, "activate": self.asleep}.get(action, self.resting + self.asleep)
        order = next((each for each in place if (each["name"], each["group"]) == (name, group)), None)
        if order is None:
            return "unknown_order"
        was_asleep = order in self.asleep
        smaller = action == "modify" and (mw == order["mw"] or (mw < order["mw"] and order["minutes"] <= 60))
        if smaller and price == order["price"] and not was_asleep:
            order.update(mw=mw, shown=min(mw, order["shown"]))
            return None
        self.drop(lambda each: each is order)
        if action == "modify":
            order.update(price=price, mw=mw)
        if action == "hibernate" or (action == "modify" and was_asleep):
            self.asleep.append(order)
        elif action != "cancel":
            self.add(order)
        return None

    def drop(self, wanted):
        self.resting = [each for each in self.resting if not wanted(each)]
        self.asleep = [each for each in self.asleep if not wanted(each)]

    def _would_fill(self, order):
        trial, order = copy.deepcopy(self), dict(order)
        trial.add(order, "IOC")
        return not order["mw"]

    def _best_for(self, order):
        sign = 1 if order["side"] == "buy" else -1
        others = [
            each
            for each in self.resting
            if each["side"] != order["side"]
            and each["minutes"] == order["minutes"]
            and sign * each["price"] <= sign * order["price"]
            and (order["minutes"] <= 60 or each["mw"] == order["mw"])
            and (not self.own_area_only or self.areas[each["group"]] == self.areas[order["group"]])
        ]
        return min(others, key=lambda each: sign * each["price"], default=None)

    def _trade(self, order, other):
        sign, size = 1 if order["side"] == "buy" else -1, min(order["mw"], other["shown"])
        self.trades.append((*(order["name"], other["name"])[::sign], other["price"], size))
        order["mw"] -= size
        other.update(mw=other["mw"] - size, shown=other["shown"] - size)
        if not other["shown"]:
            self.drop(lambda each: each is other)
            if other["mw"]:
                other["price"] = max(-LIMIT, min(LIMIT, other["price"] + sign * other.get("delta", 0)))
                self._rest(other)

    def _rest(self, order):
        order["shown"] = min(order["mw"], order.get("peak", order["mw"]))
        self.resting.append(order)
