"""Finds out which published list a file is."""

from pathlib import Path

from gridtally.formats.published.case_tables import CaseTables, Row
from gridtally.formats.published.order_history import is_order_history, read_order_history
from gridtally.formats.published.reserves import is_bid_list, read_bid_list
from gridtally.formats.series.tabular import raw_series
from gridtally.formats.tables import ReadOptions, Sheet, open_sheet, units
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.tables.zones import CENTRAL_EUROPE
from gridtally.model.periods import PERIOD_SECONDS

# The setpoint is for the four control areas together.
AREA = "Germany"


def read_published(path: Path, options: ReadOptions) -> CaseTables:
    sheet = open_sheet(read_bytes(path), path, options=options)
    if is_bid_list(sheet):
        return read_bid_list(sheet, options)
    if is_order_history(sheet):
        return read_order_history(sheet, options)
    return _read_setpoint(sheet, options)


def _read_setpoint(sheet: Sheet, options: ReadOptions) -> CaseTables:
    series = raw_series(sheet, CENTRAL_EUROPE, options)
    unit = series[0].unit if len(series) == 1 else ""
    if not units.is_quantity(unit) or units.is_additive(unit) or series[0].intervals[0][1] > PERIOD_SECONDS:
        cause = (
            "--to-case takes a bid list of regelleistung.net, an order history of EPEX, or one column of "
            "power at least every quarter-hour, such as the aFRR setpoint; this is none of them"
        )
        raise sheet.error(cause, None, None)
    factor = units.factor(unit, "MW")
    rows: list[Row] = [
        {"at": start, "area": AREA, "mw": units.times(value, factor)}
        for start, _, value in series[0].intervals
        if value is not None
    ]
    if not rows:
        raise sheet.error("every value is missing", None, series[0].position)
    if missing := len(series[0].intervals) - len(rows):
        sheet.notice(f"{missing:,} missing values are left out", None)
    return CaseTables({"system": rows}, [], sheet.notices)
