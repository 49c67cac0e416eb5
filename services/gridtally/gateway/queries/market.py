"""The queries of the balancing-group market."""

from datetime import date, datetime
from typing import Any, Literal

from pydantic import Field

from gridtally.gateway.queries.base import Query
from gridtally.model.messages import HeldSeries, PriceStep, Side
from gridtally.model.rulebook import Rulebook


class RulebookFrom(Query):
    """The rulebooks, each with the delivery day from which it holds."""

    path, table, key, access = "/rules", "rulebooks", ("first_day",), "public"

    first_day: date
    rules: Rulebook


class Group(Query):
    """The registered groups."""

    path, table, key, access = "/groups", "groups", ("group",), "keys"
    filters = ("area",)

    group: str
    code: str
    area: str
    kind: str


class BookLevel(Query):
    """The order books: what rests at each price."""

    path, table, key, access = "/books", "book_levels", ("start", "minutes", "side", "price_cents"), "public"
    filters = ("minutes", "side")

    start: datetime
    minutes: int
    side: Side
    price_cents: int
    power_kw: int
    orders: int


class TradeTerms(Query):
    position: int
    trade: str
    at: datetime
    start: datetime
    minutes: int
    price_cents: int
    power_kw: int
    self_trade: bool


class Trade(TradeTerms):
    """Every intraday trade, without its parties."""

    path, table, key, access = "/trades", "trades", ("position",), "public"
    filters = ("minutes",)


class Fill(TradeTerms):
    """A group's own side of its trades."""

    path, table, key, access = "/fills", "fills", ("position", "side"), "intraday"
    filters = ("minutes", "order")

    group: str
    order: str
    side: Side
    amount_cents: int = Field(description="Paid to the group is positive")


class Order(Query):
    """Orders, as they stand now."""

    path, table, key, access = "/orders", "orders", ("position",), "intraday"
    filters = ("minutes", "order", "status")

    position: int
    at: datetime
    group: str
    order: str
    start: datetime
    minutes: int
    side: Side
    price_cents: int
    remaining_kw: int
    traded_kw: int
    restriction: str | None
    status: Literal["resting", "hibernating", "filled", "cancelled", "expired", "unfilled"]


class Schedule(Query):
    """Every accepted version of a schedule. The highest of a day stands."""

    path, table, key, access = "/schedules", "schedules", ("group", "day", "schedule_version"), "scheduling"
    filters = ("day",)

    group: str
    day: date
    schedule_version: int
    at: datetime
    series: list[HeldSeries]


class Notice(Query):
    """What groups have been told about their schedules."""

    path, table, key, access = "/notices", "notices", ("position",), "scheduling"
    filters = ("day", "kind")

    position: int
    at: datetime
    group: str
    day: date
    kind: str
    code: str | None
    series: str | None
    counterparty: str | None
    starts: list[datetime]
    own_kw: list[int]
    other_kw: list[int]


class Document(Query):
    """Acknowledgements, anomaly reports and confirmations of schedules that came as ESS or IEC files."""

    path, table, key, access = "/documents", "documents", ("position",), "scheduling"
    filters = ("day", "kind")

    position: int
    id: str
    at: datetime
    group: str
    day: date
    kind: Literal["ACK", "ANO", "CNF"]
    xml: str


class Setpoint(Query):
    """The system's need, and the mFRR and aFRR set against it, from each cycle in which they changed."""

    path, table, key, access = "/balance", "setpoints", ("cycle",), "public"

    cycle: datetime
    start: datetime
    need_kw: int
    mfrr_kw: int
    afrr_kw: int
    price_cents: int | None


class Price(Query):
    """Imbalance prices, with their steps."""

    path, table, key, access = "/prices", "prices", ("start",), "public"

    start: datetime
    price_cents: int
    index_cents: int | None
    balance_kw: int
    activated_wh: int
    rule: str
    set_by: str
    steps: list[PriceStep]


class Position(Query):
    """What a group has sold less what it has bought, so far, in each period."""

    path, table, key, access = "/positions", "positions", ("group", "start"), "settlement"

    group: str
    start: datetime
    position_wh: int
    by_kind_wh: dict[str, int]


class PositionPart(Query):
    """The single deals, trades, activations and charges behind positions and invoices."""

    path, table, key, access = "/parts", "parts", ("group", "start", "kind", "source"), "settlement"
    filters = ("kind", "month")

    group: str
    start: datetime
    kind: str
    source: str = Field(description="The trade, the bid, or the other side of a deal")
    at: datetime
    energy_wh: int
    amount_cents: int
    detail: str


class Reading(Query):
    """Every accepted version of every meter reading."""

    path, table, key, access = "/readings", "readings", ("meter", "direction", "start", "version"), "metering"
    filters = ("meter",)

    meter: str
    direction: str
    start: datetime
    version: int
    at: datetime
    group: str
    energy_wh: int


class Imbalance(Query):
    """Settlement lines as they stand, or with `run` as that invoice run of their month found them."""

    path, table, key, access = "/imbalances", "imbalances", ("group", "start"), "settlement"
    filters = ("month", "run")

    group: str
    start: datetime
    revision: int
    at: datetime
    metered_wh: int
    position_wh: int
    imbalance_wh: int
    price_cents: int
    amount_cents: int
    complete: bool

    @classmethod
    def table_for(cls, given: dict[str, Any]) -> str:
        return "invoiced_imbalances" if "run" in given else cls.table


class InvoiceLine(Query):
    """Invoice lines. A later run holds only the difference."""

    path, table, key, access = "/invoices", "invoices", ("group", "month", "run", "kind"), "settlement"
    filters = ("month", "run", "kind")

    group: str
    month: str
    run: int
    kind: str
    at: datetime
    amount_cents: int
    complete: bool


QUERIES: tuple[type[Query], ...] = (
    RulebookFrom,
    Group,
    BookLevel,
    Trade,
    Fill,
    Order,
    Schedule,
    Notice,
    Document,
    Setpoint,
    Price,
    Position,
    PositionPart,
    Reading,
    Imbalance,
    InvoiceLine,
)
