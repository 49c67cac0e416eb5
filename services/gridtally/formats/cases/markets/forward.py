"""The tables of forward contracts."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from gridtally.formats.cases.columns import AREA, AT, GROUP, PRICE, choice, name, optional
from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.tables import Number, Table, Text
from gridtally.formats.wording import quoted
from gridtally.model.groups import Area
from gridtally.model.messages import Command, Direction, forward
from gridtally.model.periods import DAY, EARLIEST, LATEST, month_of

# A spreadsheet turns 2026-06 into the month's first day.
_MONTH = re.compile(r"(\d{4})[-/.年]?(\d\d?)(?:月|[-/.月]0?1日?(?:[ T]00:00(?::00)?)?)?", re.ASCII)
_WEIGHT = re.compile(r"-?\d{1,20}(\.\d{1,20})?", re.ASCII)


def _month(text: str) -> str:
    found = _MONTH.fullmatch(text)
    if not found or not EARLIEST.year <= int(found[1]) < LATEST.year or not 1 <= int(found[2]) <= 12:
        raise ValueError(f"{quoted(text)} is not a month, such as 2026-06")
    return f"{found[1]}-{int(found[2]):02}"


def _curve(text: str) -> list[Decimal]:
    weights = text.split()
    if odd := [weight for weight in weights if not _WEIGHT.fullmatch(weight)]:
        raise ValueError(f"{quoted(odd[0])} is not a weight; a curve is numbers with spaces, as 1 1.5 2")
    if not 0 < len(weights) <= forward.MAX_WEIGHTS:
        raise ValueError(f"a curve has from 1 to {forward.MAX_WEIGHTS} weights")
    return list(map(Decimal, weights))


def _parsed(table: Table, column: str, parse: Callable[[str], object]) -> list[Any]:
    values = []
    for row, text in enumerate(table.values.get(column) or [None] * len(table.lines)):
        try:
            values.append(text and parse(text))
        except ValueError as error:
            raise table.error(str(error), row, column) from None
    return values


def _days_run(month: str, has_curve: bool) -> list[date]:
    """A curve needs all of its month. Else one day is enough to bring the month's invoice runs."""
    last = month_of(date.fromisoformat(f"{month}-01"), 1) - DAY
    days = [last - back * DAY for back in range(last.day if has_curve else 1)]
    # A case opens two days ahead.
    return [day for day in days if day - 2 * DAY > EARLIEST.date()]


class Monthly(RowByRow):
    """Rows that name a month, and perhaps a curve."""

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        values = table.values | {"month": _parsed(table, "month", _month)}
        if "curve" in values:
            values["curve"] = _parsed(table, "curve", _curve)
        return super().commands(replace(table, values=values), ids, zone)

    def rows(self, command: Any, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        weights = getattr(command, "curve", None) or ()
        yield vars(command) | {"curve": " ".join(f"{weight:f}" for weight in weights) or None}

    def days(self, table: Table, zone: ZoneInfo) -> set[date]:
        curves = table.values.get("curve") or [None] * len(table.lines)
        named = set(zip(_parsed(table, "month", _month), map(bool, curves), strict=True))
        return {day for month, has_curve in named for day in _days_run(month, has_curve)}

    def days_of(self, command: Any) -> list[date]:
        return _days_run(command.month, bool(getattr(command, "curve", None)))


CONTRACT, MONTH, MWH, CURVE = name("contract"), Text("month"), Number("mwh", unit="MWh"), Text("curve")

LAYOUTS: tuple[Layout, ...] = (
    Monthly(
        "contracts",
        (
            *(AT, CONTRACT, name("buyer"), name("seller"), MONTH, MWH, PRICE),
            *optional(CURVE, Text("buyer_area", fits=Area), Text("seller_area", fits=Area)),
        ),
        {"add": forward.RecordContract},
    ),
    Monthly("delivery_curves", (AT, CONTRACT, MONTH, CURVE), {"add": forward.SetDeliveryCurve}),
    Monthly(
        "transfers",
        (AT, CONTRACT, MONTH, choice("side", forward.Party), GROUP, *optional(MWH, AREA)),
        {"add": forward.TransferContract},
    ),
    Monthly("base_volumes", (AT, GROUP, MONTH, MWH, *optional(PRICE, AREA)), {"add": forward.SetBaseVolume}),
    Monthly(
        "regulation_offers",
        (AT, name("offer"), GROUP, MONTH, choice("direction", Direction), MWH, PRICE, *optional(AREA)),
        {"add": forward.OfferRegulation},
    ),
    Monthly("pools", (AT, GROUP, MONTH, *optional(name("pool"), AREA)), {"add": forward.JoinPool}),
)
