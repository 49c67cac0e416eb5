"""Turns columns of dates, clock times and zones into instants."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import partial
from typing import Any, get_args

from gridtally.formats.tables.clock_changes import ending_instants, instants, settle_by_order
from gridtally.formats.tables.columns import Time
from gridtally.formats.tables.headings import Cell
from gridtally.formats.tables.options import DateOrder, ReadOptions
from gridtally.formats.tables.serials import serial_clock, serial_date
from gridtally.formats.tables.sheet import BLANKS, Sheet, Unreadable, is_missing
from gridtally.formats.tables.stamps import Stamp, parse_stamp
from gridtally.formats.tables.zones import CENTRAL_EUROPE, WINTER_LABELS, zone_named
from gridtally.formats.wording import either, quoted

# The instants that a cell may mean: none in the missing hour, two in the repeated one. None if it is blank.
Choices = tuple[datetime, ...] | None

_WINTER = timezone(timedelta(hours=1))
_MIDWINTER = datetime(2024, 1, 15, tzinfo=UTC)
_SERIAL_ROWS = 100
_LOCAL = ("local", "local time", "ortszeit", "lokal")


def read_times(
    sheet: Sheet, columns: Sequence[Time], values: dict[str, list[Any]], options: ReadOptions, zone: tzinfo
) -> dict[int, Time]:
    """Add the columns to `values`. Returns the rows that lie in the missing hour, and where they do."""
    texts = {column: _texts(sheet, column) for column in columns}
    stamps = {each: sheet.distinct(each.positions[0], texts[each], _stamp) for each in columns}
    order = _date_order(sheet, texts, stamps, options.date_order)
    given_zone = zone_named(options.time_zone) if options.time_zone else None
    unreal: dict[int, Time] = {}
    for column in columns:
        position = column.positions[0]
        zones = _zones(sheet, column, texts[column], stamps[column], order, given_zone)
        if not _heading_zone(sheet, column):
            zones[None] = given_zone or zone
        read = partial(_choices, stamps[column], order, zones, column.ends)
        choices = sheet.distinct(position, texts[column], read)
        if all(each is None or len(each) == 1 for each in choices.values()):
            plain = {text: each and each[0] for text, each in choices.items()}
            moments: list[Any] = list(map(plain.__getitem__, texts[column]))
        else:
            by_row = [choices[text] for text in texts[column]]
            if column.ends:
                _extend_padding(by_row)
            unreal |= {row: column for row, each in enumerate(by_row) if each == ()}
            moments = _settled(sheet, column, texts[column], by_row, values)
        if column.ends and column.interval:
            moments = [moment and moment - column.interval for moment in moments]
        values[column.name] = moments
    return unreal


def _texts(sheet: Sheet, column: Time) -> Sequence[Cell]:
    parts = [sheet.columns[position] for position in column.positions]
    for index, cells in enumerate(parts[:2]):
        spell = serial_clock if index else serial_date
        if any(map(spell, cells[:_SERIAL_ROWS])):
            parts[index] = [spell(cell) or cell for cell in cells]
            label = sheet.label(column.positions[index])
            sheet.notice(f"the numbers in column {label} are read as a spreadsheet's dates and times", None)
    if len(parts) == 1:
        return parts[0]
    return sheet.each(column.positions[0], list(zip(*parts, strict=True)), _joined)


def _joined(cells: tuple[Cell, ...]) -> str:
    day, *others = (str(cell).strip(BLANKS) for cell in cells)
    if is_missing(day):
        return ""
    if ":" not in day and not any(":" in other for other in others) and any(map(is_missing, others)):
        raise Unreadable(f"the date {quoted(day)} has no time of day")
    return " ".join([day, *(other for other in others if not is_missing(other))])


def _stamp(cell: Cell) -> Stamp | None:
    if isinstance(cell, float):
        raise Unreadable(f"{cell:g} is a number; format the cell as a date and time")
    text = cell.strip(BLANKS)
    return None if is_missing(text) else parse_stamp(text)


def _date_order(
    sheet: Sheet,
    texts: Mapping[Time, Sequence[Cell]],
    stamps: Mapping[Time, Mapping[Cell, Stamp | None]],
    given: DateOrder | None,
) -> DateOrder:
    """The one order of day and month that fits every date of the file."""
    orders: list[DateOrder] = list(get_args(DateOrder))
    open_stamps = [
        (column, cell, stamp)
        for column, found in stamps.items()
        for cell, stamp in found.items()
        if stamp and None not in stamp.clocks
    ]
    for column, cell, stamp in open_stamps:
        orders = [order for order in orders if order in stamp.clocks]
        if not orders:
            cause = f"{quoted(stamp.text)} has day and month in another order than the file's other dates"
            raise sheet.error(cause, texts[column].index(cell), column.positions[0])
    if given in orders:
        return given
    for column, cell, stamp in open_stamps:
        if len({stamp.clocks[order] for order in orders}) > 1:
            readings = either(f"{stamp.clocks[order]:%Y-%m-%d}" for order in orders)
            cause = f"{quoted(stamp.text)} may be {readings}; give --date-order {either(orders)}"
            raise sheet.error(cause, texts[column].index(cell), column.positions[0])
    if given:
        sheet.notice(f"this file's dates are {orders[0]}, so --date-order {given} is not applied to it", None)
    return orders[0]


def _heading_zone(sheet: Sheet, column: Time) -> str | None:
    """The zone in a heading such as `start (UTC)`."""
    labels = (sheet.headings[position].unit for position in column.positions)
    return next((label for label in labels if label and label.lower() not in _LOCAL), None)


def _zones(
    sheet: Sheet,
    column: Time,
    texts: Sequence[Cell],
    stamps: Mapping[Cell, Stamp | None],
    order: DateOrder,
    given: tzinfo | None,
) -> dict[str | None, tzinfo | None]:
    """What each label in the column stands for. None is the label of times that have none."""
    heading = _heading_zone(sheet, column)
    labels = {label for stamp in stamps.values() if stamp and (label := stamp.zone or heading)}
    zones: dict[str | None, tzinfo | None] = {label: zone_named(label) for label in labels}
    if heading in zones:
        zones[heading] = zones[heading] or given

    # CET is winter time to some, and the local clock all year to others. Only summer shows the difference.
    winter = {label for label in labels if label.upper() in WINTER_LABELS}
    zones |= dict.fromkeys(winter, _WINTER)
    for cell, stamp in stamps.items() if winter else ():
        if stamp and (stamp.zone or heading) in winter and _is_summer(stamp.clock(order), stamp):
            if not given or _MIDWINTER.astimezone(given).utcoffset() != _WINTER.utcoffset(None):
                cause = (
                    f"{quoted(stamp.text)} is marked as winter time in summer; give --time-zone "
                    "Europe/Berlin if it is the local clock, or --time-zone +01:00 if it never changes"
                )
                raise sheet.error(cause, texts.index(cell), column.positions[0])
            zones |= dict.fromkeys(winter, given)
            break
    return zones | {None: zones.get(heading)}


def _is_summer(clock: datetime, stamp: Stamp) -> bool:
    """A label in the row tells the passes of the repeated hour apart. One in the heading cannot."""
    local, (winter,) = ending_instants(clock, CENTRAL_EUROPE), instants(clock, _WINTER)
    return winter not in local if stamp.zone else local != (winter,)


def _choices(
    stamps: Mapping[Cell, Stamp | None],
    order: DateOrder,
    zones: Mapping[str | None, tzinfo | None],
    ends: bool,
    cell: Cell,
) -> Choices:
    if (stamp := stamps[cell]) is None:
        return None
    if (zone := zones[stamp.zone]) is None:
        if stamp.zone is None:
            raise Unreadable("the heading names no known time zone; give --time-zone")
        raise Unreadable(f"{quoted(stamp.zone)} is no known time zone; use UTC, CET, CEST or an offset")
    found = (ending_instants if ends else instants)(stamp.clock(order), zone)
    return (found[stamp.fold],) if stamp.fold is not None and len(found) == 2 else found


def _extend_padding(choices: list[Choices]) -> None:
    """Where rows are stamped with their end, the padding includes the one that ends at 03:00."""
    last_real: Choices = None
    for row, each in enumerate(choices):
        if each and each == last_real and choices[row - 1] == ():
            choices[row] = ()
        last_real = each or last_real


def _settled(
    sheet: Sheet, column: Time, texts: Sequence[Cell], choices: list[Choices], values: Mapping[str, list[Any]]
) -> list[datetime | None]:
    keys = [values[name] for name in column.series or () if name in values]
    series: dict[tuple[Any, ...], dict[int, tuple[datetime, ...]]] = defaultdict(dict)
    for row, each in enumerate(choices):
        if each:
            series[tuple(key[row] for key in keys)][row] = each
    moments = [each[0] if each else None for each in choices]
    settled_rows = []
    for rows in series.values():
        doubtful = next((row for row, each in rows.items() if len(each) > 1), None)
        if doubtful is None:
            continue
        path = None if column.series is None else settle_by_order(list(rows.values()), column.regular)
        if path is None:
            cause = (
                f"{quoted(texts[doubtful])} comes twice as the clocks go back, and the order of the rows "
                "does not tell which is meant; add its offset, or -A for the first and -B for the second, "
                "or give --time-zone if the file's clock does not change"
            )
            raise sheet.error(cause, doubtful, column.positions[0])
        settled_rows.append(doubtful)
        for row, moment in zip(rows, path, strict=True):
            moments[row] = moment
    if settled_rows:
        sheet.notice(
            f"the order of the rows tells the repeated hour of {column.name} apart", min(settled_rows)
        )
    return moments
