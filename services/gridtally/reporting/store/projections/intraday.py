from dataclasses import dataclass
from datetime import datetime

from gridtally.model.messages import OrderModified, OrderPlaced, OrderRemoved, TradeExecuted
from gridtally.model.periods import PERIOD
from gridtally.model.units import WH_PER_KW_PERIOD, fixed
from gridtally.reporting.store.database import Connection
from gridtally.reporting.store.projections.base import Projection, Rows, projects


@dataclass
class OrderRow:
    position: int
    at: datetime
    group: str
    order: str
    start: datetime
    minutes: int
    side: str
    price_cents: int
    remaining_kw: int
    shown_kw: int
    traded_kw: int
    restriction: str | None
    status: str


class IntradayRows(Projection):
    async def restore(self, connection: Connection) -> None:
        rows = await connection.fetch("SELECT * FROM orders WHERE status = 'resting'")
        self._open = {(row["group"], row["order"]): OrderRow(**row) for row in rows}

    @projects
    def placed(self, event: OrderPlaced) -> Rows:
        self._open[event.group, event.order] = order = OrderRow(
            self.context.position,
            event.at,
            event.group,
            event.order,
            event.start,
            event.minutes,
            event.side,
            event.price_cents,
            remaining_kw=event.power_kw,
            shown_kw=event.power_kw,
            traded_kw=0,
            restriction=event.restriction,
            status="resting",
        )
        return self._saved(order)

    @projects
    def modified(self, event: OrderModified) -> Rows:
        order = self._open[event.group, event.order]
        order.price_cents = event.price_cents
        order.remaining_kw = order.shown_kw = event.power_kw
        return self._saved(order)

    @projects
    def removed(self, event: OrderRemoved) -> Rows:
        order = self._open[event.group, event.order]
        order.status = event.why
        return self._saved(order)

    @projects
    def traded(self, event: TradeExecuted) -> Rows:
        terms = event.start, event.minutes, event.price_cents, event.power_kw, event.amount_cents
        parties = event.buyer, event.seller, event.buy_order, event.sell_order, event.self_trade
        yield "trades", (self.context.position, event.id, event.at, *terms, *parties)
        for group, name, sign in ((event.buyer, event.buy_order, -1), (event.seller, event.sell_order, 1)):
            order = self._open[group, name]
            order.traded_kw += event.power_kw
            order.remaining_kw = order.shown_kw = order.remaining_kw - event.power_kw
            order.status = order.status if order.remaining_kw else "filled"
            yield from self._saved(order)
            if not event.self_trade:
                yield from self._parts(event, group, name, sign)

    def _parts(self, event: TradeExecuted, group: str, order: str, sign: int) -> Rows:
        verb = "sold" if sign > 0 else "bought"
        detail = f"order {order} {verb} {fixed(event.power_kw, 3)} MW at {fixed(event.price_cents, 2)}"
        for index in range(event.minutes // 15):
            figures = sign * event.power_kw * WH_PER_KW_PERIOD, 0 if index else sign * event.amount_cents
            yield self.part(
                group, event.start + index * PERIOD, "intraday", event.id, event.at, figures, detail
            )

    def _saved(self, order: OrderRow) -> Rows:
        if order.status != "resting":
            del self._open[order.group, order.order]
        return [("orders", tuple(vars(order).values()))]
