"""A table's cells under their headings, before they are given a meaning."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from gridtally.formats.tables import limits
from gridtally.formats.tables.headings import Cell, Heading, parse_heading
from gridtally.formats.tables.options import DecimalMark
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

Row = tuple[int, list[Cell]]
Given = TypeVar("Given", bound=Hashable)
Value = TypeVar("Value")

BLANKS = " \t\r\n\x00\x1a\xa0\u2007\u2009\u200b\u202f\u3000\ufeff"
UNCALCULATED = "#formula without a saved result"
_MISSING = frozenset({"", "-", "–", "—", "N.A.", "N.E.", "N/A", "N/E"})
_BLOCK_CELLS = 5000


class Unreadable(Exception):
    """A cell cannot be read. `Sheet.each` adds where it is."""


def is_missing(text: str) -> bool:
    return text.upper() in _MISSING


@dataclass
class Sheet:
    file: object
    header_line: int
    headings: list[Heading]
    # None for a workbook.
    separator: str | None
    lines: list[int] = field(default_factory=list)
    columns: list[list[Cell]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    # The publisher's decimal mark, for a file whose every number is like `9.737`, or like `9,737`.
    customs: dict[str, DecimalMark] = field(default_factory=dict)

    def error(self, cause: str, row: int | None, column: int | None) -> InputError:
        """An error in a row, counted from 0, or in the header."""
        return InputError(cause, self.file, self.line(row), None if column is None else self.label(column))

    def notice(self, text: str, row: int | None) -> None:
        self.notices.append(f"{self.file}, line {self.line(row)}: {text}")

    def line(self, row: int | None) -> int:
        return self.header_line if row is None else self.lines[row]

    def label(self, column: int) -> str | int:
        text = self.headings[column].text
        return text if text and text.isprintable() else column + 1

    def distinct(
        self, column: int, cells: Sequence[Given], read: Callable[[Given], Value]
    ) -> dict[Given, Value]:
        """Read each different cell once. Tables repeat themselves, so this is what makes reading fast."""
        values = {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = read(cell)
            except Unreadable as error:
                raise self.error(str(error), cells.index(cell), column) from None
        return values

    def each(self, column: int, cells: Sequence[Given], read: Callable[[Given], Value]) -> list[Value]:
        return list(map(self.distinct(column, cells, read).__getitem__, cells))


def no_header(file: object, rows: Sequence[Row], names: Collection[str]) -> InputError:
    if not rows:
        return InputError("is empty; a table needs at least its header", file)
    line, cells = rows[0]
    expected = f" with columns such as {', '.join(islice(names, 4))}" if names else ""
    beginning = quoted(" ".join(map(str, cells[:20])))
    return InputError(f"found no header{expected}; the file begins with {beginning}", file, line)


def build_sheet(file: object, rows: Iterator[Row], title_rows: int, separator: str | None) -> Sheet:
    """Turn rows, none of them empty, into columns."""
    titles = list(islice(rows, title_rows))
    header_line, header = next(rows)
    header = header[: max(index for index, cell in enumerate(header) if str(cell).strip(BLANKS)) + 1]
    if len(header) > limits.MAX_COLUMNS:
        raise InputError(f"has more than the limit of {limits.MAX_COLUMNS:,} columns", file, header_line)
    sheet = Sheet(file, header_line, [parse_heading(cell) for cell in header], separator)
    if titles:
        sheet.notice(f"this is taken as the header, and {len(titles)} title row(s) above are skipped", None)

    sheet.columns = [[] for _ in header]
    # Equal cells share one object, so that a large table takes little more than a pointer a cell.
    shared: dict[Cell, Cell] = {}
    while block := list(islice(rows, _BLOCK_CELLS // len(header) + 1)):
        kept = list(_fitted(sheet, header, block))
        for column, cells in zip(sheet.columns, zip(*kept, strict=True), strict=False):
            column.extend(map(shared.setdefault, cells, cells))
        if len(sheet.lines) * len(header) > limits.MAX_CELLS:
            raise InputError(f"has more than the limit of {limits.MAX_CELLS:,} cells", file)
    return sheet


def _fitted(sheet: Sheet, header: list[Cell], rows: Iterable[Row]) -> Iterator[list[Cell]]:
    width = len(header)
    for line, cells in rows:
        if len(cells) != width:
            for index, cell in enumerate(cells[width:], width + 1):
                if str(cell).strip(BLANKS):
                    cause = f"{quoted(cell)} stands beyond the header's {width} columns"
                    hint = "; a value that holds the separator needs quotes" if sheet.separator else ""
                    raise InputError(cause + hint, sheet.file, line, index)
            cells = cells[:width] + [""] * (width - len(cells))
        if cells[-1] == header[-1] and list(map(parse_heading, cells)) == sheet.headings:
            sheet.notices.append(f"{sheet.file}, line {line}: the header comes again, and is skipped")
            continue
        sheet.lines.append(line)
        yield cells
