"""The tables of a case. To add one, declare it here: it is then both read and written."""

from dataclasses import replace
from typing import get_args

from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.cases.readings import Readings
from gridtally.formats.cases.schedules import Schedules
from gridtally.formats.mscons.commands import Use
from gridtally.formats.tables import Choice, Column, Integer, Number, Text, Time
from gridtally.model import messages
from gridtally.model.groups import Area, GroupKind, Name
from gridtally.model.messages.balancing import Direction, Product
from gridtally.model.messages.base import Version
from gridtally.model.messages.intraday import Restriction, Side
from gridtally.model.messages.metering import Flow
from gridtally.model.messages.scheduling import SeriesKind
from gridtally.model.periods import PERIOD

RULES_FILE = "rules.toml"


def _optional(*columns: Column) -> tuple[Column, ...]:
    """Columns that a row may leave out, unless its action needs them."""
    return tuple(replace(column, optional=True) for column in columns)


def _name(column: str) -> Text:
    return Text(column, fits=Name)


def _choice(column: str, kind: object) -> Choice:
    return Choice(column, words=get_args(kind))


def _period(*series: str, regular: bool = True) -> Time:
    return Time("start", series=series, regular=regular, interval=PERIOD)


AT = Time("at", series=())
GROUP = _name("group")
AREA = Text("area", fits=Area)
VERSION = Integer("version", fits=Version)
MW = Number("mw", unit="MW")
PRICE = Number("price", unit="/MWh")

GROUPS = RowByRow(
    "groups",
    (GROUP, AREA, *_optional(_choice("kind", GroupKind), _name("manager"))),
    {"add": messages.RegisterGroup},
)

# Commands of one instant are sent in this order. Tables without `at` are sent as the market opens.
LAYOUTS: tuple[Layout, ...] = (
    GROUPS,
    RowByRow("meter_registry", (_name("meter"), GROUP, *_optional(AREA)), {"add": messages.RegisterMeter}),
    Schedules(
        "schedules",
        (
            *(AT, GROUP, VERSION, _choice("series", SeriesKind), *_optional(_name("counterparty"))),
            _period("at", "group", "area", "version", "series", "counterparty", "counterparty_area"),
            replace(MW, interval=PERIOD),
            *_optional(AREA, Text("counterparty_area", fits=Area)),
        ),
        {"add": messages.SubmitSchedule},
    ),
    RowByRow(
        "orders",
        (
            *(AT, Choice("action", words=("add", "modify", "cancel")), _name("order"), GROUP),
            *_optional(_choice("side", Side), Time("start"), Integer("minutes"), PRICE, MW),
            *_optional(_choice("restriction", Restriction), AREA),
        ),
        {"add": messages.PlaceOrder, "modify": messages.ModifyOrder, "cancel": messages.CancelOrder},
    ),
    RowByRow(
        "energy_bids",
        (
            *(AT, _name("bid"), GROUP),
            *_optional(_choice("product", Product), _choice("direction", Direction)),
            *_optional(_period("group", "area", "product", "direction", regular=False), PRICE, MW),
            *_optional(AREA, Choice("action", words=("add", "replace", "withdraw"))),
        ),
        {"add": messages.SubmitBid, "replace": messages.ReplaceBid, "withdraw": messages.WithdrawBid},
    ),
    RowByRow("fcr", (AT, GROUP, _period("group", "area"), MW, *_optional(AREA)), {"add": messages.HoldFcr}),
    RowByRow("mfrr_requests", (AT, _period(regular=False), MW), {"add": messages.RequestMfrr}),
    RowByRow(
        "system", (Time("at", series=("area",), regular=True), AREA, MW), {"add": messages.ReportImbalance}
    ),
    Readings(
        "meters",
        (
            Time("at", series=("meter", "direction")),
            *(_name("meter"), GROUP, _choice("direction", Flow), _period("meter", "direction", "version")),
            *(Number("kwh", unit="kWh", interval=PERIOD), VERSION, *_optional(AREA)),
        ),
        {"add": messages.SubmitReadings},
    ),
)

# Folders of the market's own files, and the tables that add what those files leave out.
DOCUMENT_FOLDERS = ("schedules", "meters")
RECEIVED, REGISTERS = "received", "registers"
SIDE_TABLES: dict[str, tuple[Column, ...]] = {
    RECEIVED: (Text("file"), AT),
    REGISTERS: (_name("register"), _choice("direction", Use)),
}

# Parts of the case format that no service takes yet.
UNREAD_TABLES = (
    "auction_bids",
    "capacity_demand",
    "capacity_bids",
    "contracts",
    "grid_load",
    "response_contracts",
    "response_events",
    "weather",
)
UNREAD_FILES = ("grid.m",)
