"""Finds the declared columns among a sheet's headings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gridtally.formats.tables.columns import Column, Number, Time
from gridtally.formats.tables.headings import parse_heading
from gridtally.formats.tables.sheet import BLANKS, Sheet
from gridtally.formats.tables.units import is_quantity, quantity_names
from gridtally.formats.wording import closest, did_you_mean, quoted

_ZONE_NAMES = ("zone", "time_zone", "timezone", "zeitzone")
_UNIT_NAMES = ("unit", "einheit")


@dataclass(frozen=True)
class Layout:
    # Those that are present, each with its positions.
    columns: list[Column]
    unit_position: int | None


def heading_names(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns] + [name for column in columns for name in _other_names(column)]


def _other_names(column: Column) -> Sequence[str]:
    if isinstance(column, Time):
        return f"{column.name}_date", f"{column.name}_time", "date", *(("end",) if column.interval else ())
    # `peak_mw` is also `Peak [kW]`, but it is not whatever column holds MW.
    if (heading := parse_heading(column.name)).unit:
        return (heading.name,)
    return quantity_names(column.unit, column.interval) if isinstance(column, Number) else ()


def locate(sheet: Sheet, columns: Sequence[Column], report_unknown: bool) -> Layout:
    times = [column.name for column in columns if isinstance(column, Time)]
    main_time = "start" if "start" in times else next(iter(times), None)
    located = [column if column.positions else _located(sheet, column, main_time) for column in columns]
    quantities = [each for each in located if isinstance(each, Number) and is_quantity(each.unit)]
    # Where the reader has a column `unit` of its own, that is a power plant's and no measure.
    has_measure = quantities and all(column.name != "unit" for column in located)
    unit_position = _position(sheet, _UNIT_NAMES) if has_measure else None

    used = {position for column in located for position in column.positions} | {unit_position}
    spare = {heading.name: index for index, heading in enumerate(sheet.headings) if index not in used}
    absent = [column for column in located if not column.positions]
    for column in absent:
        if not column.optional:
            slip = closest(column.name, spare)
            hint = f"; is {quoted(sheet.headings[spare[slip]].text)} meant to be it?" if slip else ""
            raise sheet.error(f"the header has no column {column.name}{hint}", None, None)
    for index, heading in enumerate(sheet.headings if report_unknown else ()):
        if index not in used and any(str(cell).strip(BLANKS) for cell in sheet.columns[index]):
            hint = did_you_mean(heading.name, (column.name for column in absent))
            label = quoted(heading.text) if heading.text else index + 1
            sheet.notice(f"the column {label} is not known, and is ignored{hint}", None)
    return Layout([column for column in located if column.positions], unit_position)


def _located(sheet: Sheet, column: Column, main_time: str | None) -> Column:
    if isinstance(column, Time):
        return _located_time(sheet, column, column.name == main_time)
    position = _position(sheet, (column.name,))
    if position is None:
        position = _position(sheet, _other_names(column))
    return column if position is None else replace(column, positions=(position,))


def _located_time(sheet: Sheet, column: Time, is_main: bool) -> Time:
    layouts: list[tuple[str, tuple[str, ...]]]
    layouts = [(column.name, (f"{column.name}_date", column.name, f"{column.name}_time"))]
    if column.interval:
        layouts.append(("end", ("end_date", "end", "end_time")))
    if is_main:
        layouts.append((column.name, ("date", "time")))
    for stem, names in layouts:
        parts = [position for name in names if (position := _position(sheet, (name,))) is not None]
        if parts:
            if _holds_only_clocks(sheet, parts[0]) and (day := _position(sheet, ("date",))) is not None:
                parts.insert(0, day)
            zones = (_position(sheet, (f"{stem}_zone",)), _position(sheet, _ZONE_NAMES))
            parts += [position for position in zones if position is not None][:1]
            return replace(column, positions=tuple(parts), ends=stem != column.name)
    return column


def _holds_only_clocks(sheet: Sheet, position: int) -> bool:
    first = next((text for cell in sheet.columns[position] if (text := str(cell).strip(BLANKS))), "")
    return ":" in first[:4]


def _position(sheet: Sheet, names: Sequence[str]) -> int | None:
    found = [index for index, heading in enumerate(sheet.headings) if heading.name in names]
    if len(found) > 1:
        cause = f"columns {found[0] + 1} and {found[1] + 1} both stand for {names[0]}; remove one"
        raise sheet.error(cause, None, found[1])
    return found[0] if found else None
