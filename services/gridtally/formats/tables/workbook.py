"""Tables in XLSX workbooks."""

import io
import zipfile
import zlib
from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import cast

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gridtally.formats.tables import limits
from gridtally.formats.tables.headings import Cell, find_header
from gridtally.formats.tables.sheet import BLANKS, Row, Sheet, build_sheet, no_header
from gridtally.formats.tables.vetting import vetted
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError


def read_workbook(data: bytes, file: object, names: Collection[str], packed_bytes: int) -> Sheet:
    try:
        data = vetted(data, file, packed_bytes)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        pages = [
            workbook.get_sheet_by_name(page.name)
            for page in workbook.sheets_metadata
            if page.typ == SheetTypeEnum.WorkSheet and page.visible == SheetVisibleEnum.Visible
        ]
        return _best_sheet([page for page in pages if page.start is not None], file, names)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError("the workbook is damaged, cut short or protected by a password", file) from None


def _best_sheet(pages: list[CalamineSheet], file: object, names: Collection[str]) -> Sheet:
    heads = [list(islice(_rows(page), limits.MAX_TITLE_ROWS + 1)) for page in pages]
    headers = [find_header([cells for _, cells in head], names) for head in heads]
    best = max((score for score, _ in headers), default=0)
    if not best:
        raise no_header(file, heads[0] if heads else [], names)
    chosen, *rivals = (index for index, (score, _) in enumerate(headers) if score == best)
    if rivals:
        both = f"{quoted(pages[chosen].name)} and {quoted(pages[rivals[0]].name)}"
        raise InputError(f"the sheets {both} could each be the table; remove or hide one", file)
    sheet = build_sheet(file, _rows(pages[chosen]), headers[chosen][1], None)
    if len(pages) > 1:
        sheet.notices.append(f"{file}: only the sheet {quoted(pages[chosen].name)} is read")
    return sheet


def _rows(page: CalamineSheet) -> Iterator[Row]:
    for line, values in enumerate(page.iter_rows(), 1):
        cells = [value if type(value) in (str, float) else _cell(value) for value in values]
        if any(str(cell).strip(BLANKS) for cell in cells):
            yield line, cast(list[Cell], cells)


def _cell(value: object) -> Cell:
    match value:
        case bool():
            return str(value).lower()
        case datetime() | date() | time():
            return value.isoformat()
        case timedelta():
            # 24:00 is stored as a duration.
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)
