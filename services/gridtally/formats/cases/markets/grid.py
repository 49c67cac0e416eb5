"""The tables of the grid. Those without `at` are sent as the market opens, just after the network."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import TypeAdapter

from gridtally.formats.cases.columns import AREA, AT, GROUP, MW, PRICE, choice, name, optional, period
from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.tables import Integer, Number, Table, Text
from gridtally.formats.wording import quoted
from gridtally.model.groups import GroupReference
from gridtally.model.messages import Command
from gridtally.model.messages import grid_inputs as given
from gridtally.model.messages.grid_network import Serial

NETWORK_FILE = "grid.m"
UNIT, BUS = Integer("unit", fits=Serial), Integer("bus", fits=Serial)
MAX_STEPS = 50


@dataclass(frozen=True)
class WithList(RowByRow):
    """One column holds whole numbers with blanks between them."""

    column: str

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        field = self.actions["add"].model_fields[self.column]
        kind: TypeAdapter[list[int]] = TypeAdapter(field.rebuild_annotation())
        lists = []
        for row, text in enumerate(table.values[self.column]):
            try:
                lists.append(text and kind.validate_python(text.split()))
            except ValueError:
                cause = f"{quoted(text)} is not a list of whole numbers with blanks between them"
                raise table.error(cause, row, self.column) from None
        return super().commands(replace(table, values=table.values | {self.column: lists}), ids, zone)

    def rows(self, command: Command, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        yield vars(command) | {self.column: " ".join(map(str, getattr(command, self.column))) or None}


class Offers(Layout):
    """Rows of the same time, group, unit and period are the steps of one offer."""

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        names, values = ("at", "group", "area", "unit", "start"), table.values
        offers: dict[tuple[Any, ...], list[int]] = {}
        for row, key in enumerate(zip(*map(values.__getitem__, names), strict=True)):
            offers.setdefault(key, []).append(row)
        for key, rows in offers.items():
            if len(rows) > MAX_STEPS:
                raise table.error(f"an offer has at most {MAX_STEPS} steps", rows[MAX_STEPS], "mw")
            steps = [given.OutputStep(mw=values["mw"][row], price=values["price"][row]) for row in rows]
            yield given.OfferUnitOutput(id=ids[rows[0]], steps=steps, **dict(zip(names, key, strict=True)))

    def rows(self, command: given.OfferUnitOutput, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        return (vars(command) | vars(step) for step in command.steps)


def _power(column: str) -> Number:
    return Number(column, unit="MW")


_LOAD = (period("bus"), Number("factor"), *optional(BUS, AT))
LAYOUTS: tuple[Layout, ...] = (
    RowByRow(
        "grid_units",
        (
            UNIT,
            *optional(
                GROUP, choice("kind", given.UnitKind), Number("must_run_share"), Number("startup_cost")
            ),
            *optional(*(Integer(f"min_{way}_minutes", fits=given.Duration) for way in ("up", "down"))),
            *optional(Integer("initial_minutes", fits=given.SignedDuration), _power("ramp_mw")),
            *optional(_power("up_mw"), Number("up_price"), _power("down_mw"), Number("down_price"), AREA, AT),
        ),
        {"add": given.DescribeUnit},
    ),
    RowByRow("grid_consumers", (BUS, GROUP, *optional(AREA, AT)), {"add": given.AssignBusLoad}),
    WithList(
        "grid_interfaces",
        (name("interface"), Text("lines"), MW, *optional(AT)),
        {"add": given.LimitInterface},
        "lines",
    ),
    RowByRow(
        "grid_line_costs", (Integer("line", fits=Serial), PRICE, *optional(AT)), {"add": given.PriceLine}
    ),
    RowByRow("grid_load", _LOAD, {"add": given.ForecastGridLoad}),
    RowByRow("grid_actual_load", _LOAD, {"add": given.ReportGridLoad}),
    RowByRow(
        "grid_reserves",
        (period(), *optional(_power("up_mw"), _power("down_mw"), AT)),
        {"add": given.RequireNodalReserve},
    ),
    Offers(
        "grid_offers",
        (GROUP, UNIT, period("unit", "price", regular=False), MW, PRICE, *optional(AREA, AT)),
        {"add": given.OfferUnitOutput},
    ),
    WithList(
        "grid_contracts",
        (
            *(name("contract"), Text("seller", fits=GroupReference), Text("buyer", fits=GroupReference)),
            *(
                Integer("from_bus", fits=Serial),
                Integer("to_bus", fits=Serial),
                period("contract"),
                MW,
                PRICE,
            ),
            *optional(Text("path"), AT),
        ),
        {"add": given.DeclareNodalContract},
        "path",
    ),
    RowByRow(
        "grid_plans",
        (GROUP, UNIT, period("unit", regular=False), MW, *optional(AREA, AT)),
        {"add": given.PlanUnitOutput},
    ),
    RowByRow(
        "redispatch_orders",
        (UNIT, period("unit", regular=False), MW, *optional(AT)),
        {"add": given.OrderRedispatch},
    ),
)
