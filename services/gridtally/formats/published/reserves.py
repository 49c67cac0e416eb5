"""The anonymous bid lists of regelleistung.net."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache
from operator import itemgetter

from gridtally.formats.published.case_tables import CaseTables, Row
from gridtally.formats.tables import Choice, Column, Number, ReadOptions, Sheet, Table, Text, Time, convert
from gridtally.formats.tables.zones import CENTRAL_EUROPE
from gridtally.formats.wording import quoted
from gridtally.model.periods import DAY, PERIOD, day_of, day_start, local_time, period_count
from gridtally.model.units import nearest

# The lists name no bidders, so one group stands for them all.
GROUP, AREA = "RESERVES", "Amprion"

_PRODUCT = re.compile(r"(POS|NEG|NEGPOS)_(?:([0-9]{3})|([0-9]{2})_([0-9]{2}))", re.IGNORECASE)
_DIRECTIONS = {"POS": "up", "NEG": "down", "NEGPOS": "both"}
_HOUR = timedelta(hours=1)


def is_bid_list(sheet: Sheet) -> bool:
    return {"type_of_reserves", "product"} <= (names := _names(sheet)).keys() and bool(
        {"energy_price", "capacity_price"} & names.keys()
    )


def read_bid_list(sheet: Sheet, options: ReadOptions) -> CaseTables:
    names = _names(sheet)
    day_column = "delivery_date" if "delivery_date" in names else "date_from"
    columns: list[Column] = [
        Time("day", positions=(names[day_column],)) if day_column in names else Time("delivery_date"),
        Choice("type_of_reserves", words=("FCR", "aFRR", "mFRR")),
        Text("product"),
        Number("offered_capacity", unit="MW"),
        Number("allocated_capacity", unit="MW", optional=True),
        Text("country", optional=True),
    ]
    if "capacity_price" in names:
        columns.append(Number("capacity_price"))
    else:
        payers = ("GRID_TO_PROVIDER", "PROVIDER_TO_GRID")
        columns += [
            Number("energy_price", unit="/MWh"),
            Choice("energy_price_payment_direction", words=payers),
        ]
    table = convert(sheet, columns, CENTRAL_EUROPE, options, report_unknown=False)
    if not table.lines:
        raise sheet.error("the list has a header and no bids", None, None)
    if abroad := sum(country not in (None, "DE") for country in table.values["country"]):
        sheet.notice(f"{abroad:,} bids are from outside Germany, and are kept", None)
    if "capacity_price" in names:
        tables = _capacity_tables(sheet, table, sheet.headings[names["capacity_price"]].unit or "")
    else:
        tables = {"energy_bids": sorted(_energy_bids(table), key=itemgetter("start"))}
    return CaseTables(tables, [(GROUP, AREA)], sheet.notices)


def _names(sheet: Sheet) -> dict[str, int]:
    return {heading.name: position for position, heading in enumerate(sheet.headings)}


@cache
def _delivery(day: date, product: str) -> tuple[str, datetime, datetime] | None:
    """`POS_001` is upward in the day's first quarter-hour, and `NEG_00_04` downward in its first block."""
    if not (parts := _PRODUCT.fullmatch(product)):
        return None
    direction = _DIRECTIONS[parts[1].upper()]
    if parts[2]:
        start = day_start(day, CENTRAL_EUROPE) + (int(parts[2]) - 1) * PERIOD
        is_real = 1 <= int(parts[2]) <= period_count(day, CENTRAL_EUROPE)
        return (direction, start, start + PERIOD) if is_real else None
    if not int(parts[3]) < int(parts[4]) <= 24:
        return None
    start, end = (
        local_time(day + hour // 24 * DAY, time(hour % 24), CENTRAL_EUROPE)
        for hour in map(int, parts.group(3, 4))
    )
    return (direction, start, end) if start < end else None


def _deliveries(table: Table) -> Iterator[tuple[int, date, str, datetime, datetime]]:
    days = {moment: day_of(moment, CENTRAL_EUROPE) for moment in set(table.values["day"])}
    for row, (moment, product) in enumerate(zip(table.values["day"], table.values["product"], strict=True)):
        if (delivery := _delivery(days[moment], product)) is None:
            cause = f"{quoted(product)} is no product of {days[moment]}, such as POS_001 or NEG_00_04"
            raise table.error(cause, row, "product")
        yield row, days[moment], *delivery


def _energy_bids(table: Table) -> Iterator[Row]:
    values, count = table.values, 0
    for row, _, direction, start, end in _deliveries(table):
        allocated = values["allocated_capacity"][row]
        mw = values["offered_capacity"][row] if allocated is None else allocated
        # Ours is what the TSO pays for upward energy, and what it receives for downward energy.
        tso_pays = values["energy_price_payment_direction"][row] == "GRID_TO_PROVIDER"
        price = values["energy_price"][row] * (1 if tso_pays == (direction == "up") else -1)
        for slot in range((end - start) // PERIOD if mw else 0):
            count += 1
            yield {
                "at": start + slot * PERIOD - _HOUR,
                "bid": f"b{count}",
                "group": GROUP,
                "product": values["type_of_reserves"][row],
                "direction": direction,
                "start": start + slot * PERIOD,
                "price": price,
                "mw": mw,
            }
    if released := values["allocated_capacity"].count(0):
        table.notices.append(f"{table.file}: {released:,} bids with nothing allocated are left out")


def _capacity_tables(sheet: Sheet, table: Table, unit: str) -> dict[str, list[Row]]:
    values, is_hourly = table.values, unit.lower().endswith("h")
    bids: list[Row] = []
    awarded: dict[tuple[datetime, str, str, datetime], Decimal] = defaultdict(Decimal)
    for row, day, direction, start, end in _deliveries(table):
        at, product = local_time(day - DAY, time(7), CENTRAL_EUROPE), values["type_of_reserves"][row]
        hours = Fraction(1) if is_hourly else Fraction((end - start) // PERIOD, 4)
        # Only the block of three hours, as the clocks go forward, needs this rounding.
        price = Decimal(nearest(Fraction(values["capacity_price"][row]) * 10**9 / hours)).scaleb(-9)
        terms = {"product": product, "direction": direction, "start": start, "price": price}
        bids.append(
            {"at": at, "bid": f"c{row + 1}", "group": GROUP, **terms, "mw": values["offered_capacity"][row]}
        )
        awarded[at, product, direction, start] += values["allocated_capacity"][row] or 0
    if not is_hourly:
        sheet.notice("prices for a whole block become prices per MW and hour", None)
    demand: list[Row] = [
        {"at": at, "product": product, "direction": direction, "start": start, "mw": mw}
        for (at, product, direction, start), mw in awarded.items()
        if mw
    ]
    if not demand:
        sheet.notice("nothing is allocated in this list, so write capacity_demand.csv yourself", None)
        return {"capacity_bids": bids}
    return {"capacity_bids": bids, "capacity_demand": demand}
