from dataclasses import dataclass
from datetime import datetime

from gridtally.model.messages.intraday import (
    IcebergRenewed,
    OrderActivated,
    OrderHibernated,
    OrderModified,
    OrderPlaced,
    OrderRemoved,
    TradeExecuted,
)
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
    peak_kw: int | None
    valid_until: datetime | None
    status: str

    def enter(self) -> None:
        """It comes into the book anew, and shows what it may."""
        self.shown_kw = min(self.remaining_kw, self.peak_kw or self.remaining_kw)


class IntradayRows(Projection):
    async def restore(self, connection: Connection) -> None:
        rows = await connection.fetch("SELECT * FROM orders WHERE status IN ('resting', 'hibernating')")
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
            shown_kw=0,
            traded_kw=0,
            restriction=event.restriction,
            peak_kw=event.peak_kw,
            valid_until=event.valid_until,
            status="resting",
        )
        order.enter()
        return self._saved(order)

    @projects
    def modified(self, event: OrderModified) -> Rows:
        order = self._open[event.group, event.order]
        order.price_cents = event.price_cents
        order.remaining_kw, order.shown_kw = event.power_kw, min(order.shown_kw, event.power_kw)
        if not event.kept_place:
            order.enter()
        return self._saved(order)

    @projects
    def slept_or_woke(self, event: OrderHibernated | OrderActivated) -> Rows:
        order = self._open[event.group, event.order]
        order.status = "hibernating" if type(event) is OrderHibernated else "resting"
        order.enter()
        return self._saved(order)

    @projects
    def renewed(self, event: IcebergRenewed) -> Rows:
        order = self._open[event.group, event.order]
        order.price_cents, order.shown_kw = event.price_cents, event.shown_kw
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
            order.remaining_kw -= event.power_kw
            order.shown_kw -= event.power_kw
            if order.side == event.arriving:
                order.enter()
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
        if order.status not in ("resting", "hibernating"):
            del self._open[order.group, order.order]
        return [("orders", tuple(vars(order).values()))]
