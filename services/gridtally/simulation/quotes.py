"""Flexible groups offer to run higher above the fair price, and lower below it."""

from collections.abc import Callable
from datetime import datetime

from gridtally.model.messages import CancelOrder, ModifyOrder, Side
from gridtally.model.messages.intraday import ActivateOrder, HibernateOrder, Leg, PlaceBasket
from gridtally.simulation import storage
from gridtally.simulation.books import SIGNS, Books, Contract
from gridtally.simulation.chance import Floats
from gridtally.simulation.day import QUOTE, DeliveryDay
from gridtally.simulation.desk import Desk
from gridtally.simulation.fleet import STORAGE, THERMAL

# The levels that the store in a row expects from a period on.
LevelsAhead = Callable[[int, datetime], Floats]

# The share of its capacity that a plant quotes, for thermal ones by contract length.
THERMAL_QUOTE = {60: 0.03, 30: 0.016, 15: 0.016}
STORAGE_QUOTE = 0.07
# Thermal output stays within these shares of capacity, which leaves room for balancing energy.
THERMAL_RANGE = (0.04, 0.96)
# A thermal plant's quote in an hour is an iceberg of so many slices, each this much dearer.
SLICES, SLICE_PREMIUM = 3, 0.5
BASKET_MW = 80


class Quotes:
    def __init__(self, desk: Desk, day: DeliveryDay, books: Books, levels_ahead: LevelsAhead) -> None:
        self._desk, self._day, self._fleet, self._books = desk, day, desk.fleet, books
        self._levels_ahead = levels_ahead
        self._random = desk.chance.stream("quotes", day.day)

    def renew(self, contract: Contract) -> None:
        before, contract.price = contract.price, self._day.fair_price(contract.slots)
        standing = {(order.row, order.side): (name, order) for name, order in contract.resting(QUOTE)}
        rows, scale = self._fleet.flexible, 1
        if contract.minutes == 15 and len(rows) >= 8:
            # Where there are many, they take turns in the quarter-hours, with twice the size.
            rows, scale = [row for at, row in enumerate(rows) if (at // 2 + contract.slots.start) % 2], 2
        sizes_mw = {row: self.spare_mw(row, contract, scale) for row in rows}
        # The side that retreats moves first, so that new quotes do not run into old ones.
        sides: tuple[Side, Side] = ("sell", "buy") if contract.price > before else ("buy", "sell")
        for side in sides:
            for row, size_mw in sizes_mw.items():
                margin = contract.volatility * self._random.uniform(0.3, 2.2)
                price = self._books.price(contract.price - SIGNS[side] * margin)
                mw, code = self._books.mw(size_mw[side]), self._fleet.codes[row]
                name, order = standing.get((row, side), (None, None))
                if order and mw > 0:
                    self._desk.send(ModifyOrder, group=code, order=name, price=price, mw=mw)
                    if order.is_asleep:
                        self._desk.send(ActivateOrder, group=code, order=name)
                elif order:
                    self._desk.send(CancelOrder, group=code, order=name)
                elif mw > 0:
                    terms = self._iceberg(row, contract, size_mw[side])
                    self._books.place(QUOTE, row, contract, side, price, mw, **terms)

    def _iceberg(self, row: int, contract: Contract, mw: float) -> dict[str, object]:
        if contract.minutes < 60 or self._fleet.technology[row] != THERMAL or mw < 100:
            return {}
        peak_mw = self._books.mw(mw / SLICES)
        return {"peak_mw": peak_mw, "peak_delta": self._books.price(SLICE_PREMIUM)} if peak_mw else {}

    def spare_mw(self, row: int, contract: Contract, scale: int = 1) -> dict[Side, float]:
        if self._day.is_out(row, contract.slots):
            return {"sell": 0, "buy": 0}
        capacity_mw = float(self._fleet.capacity_mw[row])
        dispatch_mw = self._day.dispatch_mw(row, contract.slots).tolist()
        if self._fleet.technology[row] == STORAGE:
            levels = self._levels_ahead(row, contract.start)
            sell_mw, buy_mw = storage.spare_mw(levels, capacity_mw, len(dispatch_mw))
            share, (lowest, highest) = STORAGE_QUOTE, (-storage.TRADING_POWER, storage.TRADING_POWER)
        else:
            sell_mw = buy_mw = capacity_mw
            share, (lowest, highest) = THERMAL_QUOTE[min(contract.minutes, 60)], THERMAL_RANGE
        usual_mw = scale * share * capacity_mw * self._random.uniform(0.7, 1.3)
        return {
            "sell": min(usual_mw, sell_mw, highest * capacity_mw - max(dispatch_mw)),
            "buy": min(usual_mw, buy_mw, min(dispatch_mw) - lowest * capacity_mw),
        }

    def close_for_the_night(self, hours: list[Contract]) -> None:
        """One store parks its quotes, and tries to buy the cheapest hour and sell the dearest, or neither."""
        row = next(row for row in self._fleet.flexible if self._fleet.technology[row] == STORAGE)
        code, books = self._fleet.codes[row], self._books
        hours = [hour for hour in hours if hour.orders and self._desk.is_before(hour.closes)]
        for hour in hours:
            for name, order in hour.resting(QUOTE):
                if order.row == row and not order.is_asleep:
                    self._desk.send(HibernateOrder, group=code, order=name)
        if len(hours) < 2:
            return
        hours.sort(key=lambda hour: hour.price)
        ends: dict[Side, Contract] = {"buy": hours[0], "sell": hours[-1]}
        mw = books.mw(min(BASKET_MW, *(self.spare_mw(row, hour)[side] for side, hour in ends.items())))
        if mw > 0 and hours[-1].price * storage.EFFICIENCY > hours[0].price:
            legs = [
                Leg(
                    order=self._desk.new_id(QUOTE),
                    side=side,
                    start=hour.start,
                    minutes=hour.minutes,
                    price=books.price(hour.price + SIGNS[side] * 3 * hour.volatility),
                    mw=mw,
                )
                for side, hour in ends.items()
            ]
            self._desk.send(PlaceBasket, group=code, legs=legs)
