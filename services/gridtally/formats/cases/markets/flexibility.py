"""The tables of demand response."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from typing import Any, Literal
from zoneinfo import ZoneInfo

from gridtally.formats.cases.columns import AREA, AT, GROUP, MW, PRICE, choice, name, optional, period
from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.tables import Choice, Integer, Number, Table, Text, Time
from gridtally.model.errors import InputError
from gridtally.model.groups import Area
from gridtally.model.messages import Command
from gridtally.model.messages import flexibility as messages
from gridtally.model.messages.base import Version
from gridtally.model.periods import day_of
from gridtally.model.rules.flexibility import Speed
from gridtally.model.tariffs import DayType

MAX_STEPS = 20


class Weather(Layout):
    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        if "temperature" not in table.labels:
            raise InputError("the header has no such column", table.file, 1, "temperature")
        starts, temperatures = table.values["start"], table.values["temperature"]
        batches: dict[datetime, list[int]] = defaultdict(list)
        for row, at in enumerate(table.values["at"]):
            if temperatures[row] is not None:
                batches[at].append(row)
        if gaps := len(ids) - sum(map(len, batches.values())):
            table.notices.append(f"{table.file}: {gaps:,} row(s) without a temperature are left out")
        for at, rows in batches.items():
            for first in range(0, len(rows), messages.WEATHER_ROWS):
                batch = rows[first : first + messages.WEATHER_ROWS]
                yield messages.ReportWeather(
                    id=ids[batch[0]],
                    at=at,
                    starts=[starts[row] for row in batch],
                    temperatures=[temperatures[row] for row in batch],
                    sources=[ids[row] for row in batch],
                )

    def rows(self, command: messages.ReportWeather, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        for start, temperature in zip(command.starts, command.temperatures, strict=True):
            yield {"start": start, "temperature": temperature}

    def days(self, table: Table, zone: ZoneInfo) -> set[date]:
        """Nothing is delivered in weather, and a long record of it should not have the market run."""
        return set()


class NamingMeters(RowByRow):
    """A case knows from the start whose history it will need."""

    def preparations(self, table: Table, ids: list[str], opening: datetime) -> Iterator[Command]:
        last_rows = dict(zip(table.values["meter"], ids, strict=True))
        return (
            messages.WatchMeter(id=f"watch:{row}", at=opening, meter=meter)
            for meter, row in last_rows.items()
        )


class Calls(RowByRow):
    def days(self, table: Table, zone: ZoneInfo) -> set[date]:
        return {day_of(at, zone) for at in table.values["at"]}


class DemandCurves(Layout):
    """The rows of one time, meter and period are the steps of one curve."""

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        values, shared = table.values, ("at", "group", "area", "meter", "start")
        curves: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        for row, key in enumerate(zip(*(values[column] for column in shared), strict=True)):
            curves[key].append(row)
        for key, rows in curves.items():
            steps = [row for row in rows if values["price"][row] is not None]
            floors = [row for row in rows if values["price"][row] is None]
            if extra := steps[MAX_STEPS:] + floors[1:]:
                cause = f"a curve has up to {MAX_STEPS} steps, and one row without a price"
                raise table.error(cause, extra[0], "price")
            fields = {
                "id": ids[rows[0]],
                "min_mw": values["mw"][floors[0]] if floors else 0,
                "prices": [values["price"][row] for row in steps],
                "mw": [values["mw"][row] for row in steps],
            }
            yield messages.BidDemandCurve.model_validate(fields | dict(zip(shared, key, strict=True)))

    def rows(self, command: messages.BidDemandCurve, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        for price, mw in [(None, command.min_mw), *zip(command.prices, command.mw, strict=True)]:
            yield vars(command) | {"price": price, "mw": mw}


METER, SPEED, HOLD = name("meter"), choice("product", Speed), Integer("hold_minutes")
HOURS = optional(choice("day_type", DayType), Integer("from_hour"), Integer("to_hour"))
PERIOD = period("meter", regular=False)

LAYOUTS: tuple[Layout, ...] = (
    Weather(
        "weather",
        (Time("start", series=(), regular=True), *optional(Number("temperature"))),
        {"add": messages.ReportWeather},
    ),
    RowByRow("response_meters", (AT, METER), {"add": messages.WatchMeter}),
    NamingMeters(
        "response_resources",
        (
            *(AT, GROUP, METER, SPEED, MW, HOLD),
            *optional(choice("kind", Literal["load", "generator"]), Integer("bus", fits=Version), AREA),
        ),
        {"add": messages.QualifyResource},
    ),
    NamingMeters(
        "response_contracts",
        (AT, name("contract"), GROUP, METER, SPEED, MW, HOLD, *optional(PRICE, Time("until"), AREA)),
        {"add": messages.SignResponseContract},
    ),
    RowByRow(
        "response_auctions",
        (
            *(
                AT,
                name("auction"),
                choice("product", messages.ResponseProduct),
                choice("term", messages.Term),
            ),
            *(Time("start"), Time("closes"), MW, *HOURS),
        ),
        {"add": messages.OpenResponseAuction},
    ),
    RowByRow(
        "response_offers",
        (
            *(AT, name("offer"), GROUP, *optional(name("auction"), METER, PRICE, MW), *HOURS),
            *optional(AREA, Choice("action", words=("add", "withdraw"))),
        ),
        {"add": messages.OfferResponse, "withdraw": messages.WithdrawResponseOffer},
    ),
    RowByRow(
        "response_members",
        (
            *(AT, GROUP, name("member"), SPEED, MW, *optional(choice("control", messages.Control))),
            *optional(name("payee"), Number("margin"), AREA, Text("payee_area", fits=Area)),
        ),
        {"add": messages.SetResponseMember},
    ),
    RowByRow(
        "response_reserve_bids",
        (AT, GROUP, METER, PERIOD, PRICE, MW, *optional(AREA)),
        {"add": messages.BidResponseReserve},
    ),
    DemandCurves(
        "response_demand_bids",
        (AT, GROUP, METER, PERIOD, *optional(PRICE), MW, *optional(AREA)),
        {"add": messages.BidDemandCurve},
    ),
    Calls("response_events", (AT, name("contract")), {"add": messages.CallResponse}),
)
