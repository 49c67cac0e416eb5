"""The tables of a case. To add one, declare it here: it is then both read and written."""

from dataclasses import replace

from gridtally.formats.cases.columns import (
    AREA,
    AT,
    GROUP,
    MW,
    PRICE,
    VERSION,
    choice,
    name,
    optional,
    period,
)
from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.cases.markets import auction, capacity, flexibility, forward, grid, members
from gridtally.formats.cases.orders import Orders
from gridtally.formats.cases.readings import Readings
from gridtally.formats.cases.schedules import Schedules
from gridtally.formats.mscons.commands import Use
from gridtally.formats.tables import Choice, Column, Integer, Number, Text, Time
from gridtally.model import messages
from gridtally.model.groups import Area, GroupKind
from gridtally.model.messages import intraday
from gridtally.model.messages.balancing import Direction, Product
from gridtally.model.messages.intraday import Restriction, Side
from gridtally.model.messages.metering import Flow
from gridtally.model.messages.scheduling import SeriesKind
from gridtally.model.periods import PERIOD

RULES_FILE = "rules.toml"


_ORDER_ACTIONS: dict[str, type[messages.Command]] = {
    "add": intraday.PlaceOrder,
    "modify": intraday.ModifyOrder,
    "cancel": intraday.CancelOrder,
    "hibernate": intraday.HibernateOrder,
    "activate": intraday.ActivateOrder,
    "cancel_all": intraday.CancelAllOrders,
}

GROUPS = RowByRow(
    "groups",
    (GROUP, AREA, *optional(choice("kind", GroupKind), name("manager"))),
    {"add": messages.RegisterGroup},
)

# Commands of one instant are sent in this order. Tables without `at` are sent as the market opens.
LAYOUTS: tuple[Layout, ...] = (
    GROUPS,
    RowByRow("meter_registry", (name("meter"), GROUP, *optional(AREA)), {"add": messages.RegisterMeter}),
    Schedules(
        "schedules",
        (
            *(AT, GROUP, VERSION, choice("series", SeriesKind), *optional(name("counterparty"))),
            period("at", "group", "area", "version", "series", "counterparty", "counterparty_area"),
            replace(MW, interval=PERIOD),
            *optional(AREA, Text("counterparty_area", fits=Area)),
        ),
        {"add": messages.SubmitSchedule},
    ),
    Orders(
        "orders",
        (
            *(AT, Choice("action", words=tuple(_ORDER_ACTIONS)), *optional(name("order")), GROUP),
            *optional(choice("side", Side), Time("start"), Integer("minutes"), PRICE, MW),
            *optional(choice("restriction", Restriction), AREA, Time("valid_until"), name("basket")),
            *optional(
                Number("peak_mw", unit="MW"),
                Number("peak_delta"),
                Choice("hibernate", words=("true", "false")),
            ),
        ),
        _ORDER_ACTIONS,
    ),
    RowByRow(
        "energy_bids",
        (
            *(AT, name("bid"), GROUP),
            *optional(choice("product", Product), choice("direction", Direction)),
            *optional(period("group", "area", "product", "direction", regular=False), PRICE, MW),
            *optional(AREA, Choice("action", words=("add", "replace", "withdraw"))),
        ),
        {"add": messages.SubmitBid, "replace": messages.ReplaceBid, "withdraw": messages.WithdrawBid},
    ),
    RowByRow("fcr", (AT, GROUP, period("group", "area"), MW, *optional(AREA)), {"add": messages.HoldFcr}),
    RowByRow("mfrr_requests", (AT, period(regular=False), MW), {"add": messages.RequestMfrr}),
    RowByRow(
        "system", (Time("at", series=("area",), regular=True), AREA, MW), {"add": messages.ReportImbalance}
    ),
    Readings(
        "meters",
        (
            Time("at", series=("meter", "direction")),
            *(name("meter"), GROUP, choice("direction", Flow), period("meter", "direction", "version")),
            *(Number("kwh", unit="kWh", interval=PERIOD), VERSION, *optional(AREA)),
        ),
        {"add": messages.SubmitReadings},
    ),
    *auction.LAYOUTS,
    *capacity.LAYOUTS,
    *members.LAYOUTS,
    *grid.LAYOUTS,
    *forward.LAYOUTS,
    *flexibility.LAYOUTS,
)

# Folders of the market's own files, and the tables that add what those files leave out.
DOCUMENT_FOLDERS = ("schedules", "meters")
RECEIVED, REGISTERS = "received", "registers"
SIDE_TABLES: dict[str, tuple[Column, ...]] = {
    RECEIVED: (Text("file"), AT),
    REGISTERS: (name("register"), choice("direction", Use)),
}
