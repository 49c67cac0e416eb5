"""From a file to the values of its columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from itertools import compress, count, repeat
from operator import is_
from pathlib import Path
from typing import Any

from gridtally.formats.tables.columns import Choice, Column, Integer, Number, Text, Time
from gridtally.formats.tables.delimited import read_delimited
from gridtally.formats.tables.locating import heading_names, locate
from gridtally.formats.tables.margins import trim_margins
from gridtally.formats.tables.numbers import read_numbers
from gridtally.formats.tables.options import NO_OPTIONS, ReadOptions
from gridtally.formats.tables.sheet import Sheet
from gridtally.formats.tables.texts import read_choices, read_texts, whole_numbers
from gridtally.formats.tables.times import read_times
from gridtally.formats.tables.unpacking import read_bytes, unpack
from gridtally.model.errors import InputError

_ZIP = b"PK\x03\x04"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    b"%PDF-": "a PDF document",
    b"PAR1": "a Parquet file",
    b"\xfd7zXZ": "an xz archive",
    b"7z\xbc\xaf": "a 7z archive",
}


@dataclass(frozen=True)
class Table:
    """Equally long lists by column name, with None for what is missing. Times are in UTC."""

    file: object
    lines: list[int]
    values: dict[str, list[Any]]
    # The file's own heading for each column that it has.
    labels: dict[str, str | int]
    notices: list[str]
    # Where each row stands in the sheet, which may have had more.
    rows: Sequence[int] = ()

    def error(self, cause: str, row: int, name: str) -> InputError:
        return InputError(cause, self.file, self.lines[row], self.labels.get(name, name))


def first_missing(cells: Sequence[object]) -> int | None:
    # `None in cells` would ask each decimal to compare itself, which is slow.
    return next(compress(count(), map(is_, cells, repeat(None))), None)


def read_table(
    path: Path, columns: Sequence[Column], zone: tzinfo, options: ReadOptions = NO_OPTIONS
) -> Table:
    """Read declared columns. Local times are in `zone`, unless the options name another."""
    return convert(
        open_sheet(read_bytes(path), path, heading_names(columns), options), columns, zone, options
    )


def open_sheet(
    data: bytes, file: object, names: Collection[str] = (), options: ReadOptions = NO_OPTIONS
) -> Sheet:
    """Find the format and the header. `names` are headings to expect, and `file` is named in messages."""
    unpacked = unpack(data, file)
    if unpacked.startswith(_ZIP):
        from gridtally.formats.tables.workbook import read_workbook

        return trim_margins(read_workbook(unpacked, file, names, len(data)))
    for signature, kind in _OTHER_FORMATS.items():
        if unpacked.startswith(signature):
            raise InputError(f"is {kind}; save the table as CSV or XLSX", file)
    return trim_margins(read_delimited(unpacked, file, names, options.encoding))


def convert(
    sheet: Sheet,
    columns: Sequence[Column],
    zone: tzinfo,
    options: ReadOptions = NO_OPTIONS,
    report_unknown: bool = True,
) -> Table:
    layout = locate(sheet, columns, report_unknown)
    numbers = [column for column in layout.columns if isinstance(column, Number)]
    times = [column for column in layout.columns if isinstance(column, Time)]
    values: dict[str, list[Any]] = dict(read_numbers(sheet, numbers, layout.unit_position, options.decimal))
    for column in layout.columns:
        if isinstance(column, Text):
            values[column.name] = read_texts(sheet, column)
        elif isinstance(column, Choice):
            values[column.name] = read_choices(sheet, column)
        elif isinstance(column, Integer):
            values[column.name] = whole_numbers(sheet, column, values[column.name])
    unreal = read_times(sheet, times, values, options, zone)

    lines = sheet.lines
    rows: Sequence[int] = range(len(lines))
    if unreal:
        _check_padding(
            sheet, unreal, [values[each.name] for each in numbers if not isinstance(each, Integer)]
        )
        rows = [row for row in rows if row not in unreal]
        lines = [lines[row] for row in rows]
        for name, cells in values.items():
            values[name] = [cell for row, cell in enumerate(cells) if row not in unreal]
    labels = {column.name: sheet.label(column.positions[0]) for column in layout.columns}
    table = Table(sheet.file, lines, values, labels, sheet.notices, rows)
    for column in columns:
        cells = values.setdefault(column.name, [None] * len(lines))
        blank = None if column.optional else first_missing(cells)
        if blank is not None:
            raise table.error("the value is missing", blank, column.name)
    return table


def _check_padding(sheet: Sheet, unreal: dict[int, Time], figures: list[list[Any]]) -> None:
    """A row in the missing hour can be dropped only if it fills a series with nothing."""
    for row, column in sorted(unreal.items()):
        if not column.regular or any(values[row] for values in figures):
            cause = (
                "this local time does not exist, as the clocks go forward then; "
                "give --time-zone if the file keeps another clock"
            )
            raise sheet.error(cause, row, column.positions[0])
    sheet.notice(f"{len(unreal)} row(s) of zeros in the hour that the clocks skip are dropped", min(unreal))
