"""Tables as text, with commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import cast

from gridtally.formats.tables import limits
from gridtally.formats.tables.encodings import find_encoding
from gridtally.formats.tables.headings import find_header
from gridtally.formats.tables.sheet import BLANKS, Row, Sheet, build_sheet, no_header
from gridtally.model.errors import InputError

_SEPARATORS = ",;\t"
_HEAD_CHARACTERS = 2**18


def read_delimited(data: bytes, file: object, names: Collection[str], given_encoding: str | None) -> Sheet:
    encoding, notices = find_encoding(data, given_encoding, file)

    def text() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(data), encoding, newline="")

    head = text().read(_HEAD_CHARACTERS).lstrip("\ufeff")
    heads = {separator: _first_rows(head, separator, file) for separator in _SEPARATORS}
    headers = {each: find_header([cells for _, cells in rows], names) for each, rows in heads.items()}
    separator = max(headers, key=lambda each: headers[each][0])
    score, title_rows = headers[separator]
    if not score:
        # Broken quotes in the first row are a better explanation than a missing header.
        next(_rows(text(), separator, file), None)
        raise no_header(file, heads[separator], names)

    stream = text()
    if stream.read(1) != "\ufeff":
        stream.seek(0)
    sheet = build_sheet(file, _rows(stream, separator, file), title_rows, separator)
    sheet.notices[:0] = notices
    return sheet


def _first_rows(head: str, separator: str, file: object) -> list[Row]:
    rows: list[Row] = []
    # The wrong separator makes quotes look broken. With the right one, the full reading reports them.
    with suppress(InputError):
        for line, cells in _rows(io.StringIO(head, newline=""), separator, file):
            rows.append((line, cells[: limits.MAX_COLUMNS]))
            if len(rows) > limits.MAX_TITLE_ROWS:
                break
    return rows


def _rows(text: Iterator[str], separator: str, file: object) -> Iterator[Row]:
    """Each row that holds anything, with the line on which it begins."""
    reader = csv.reader(_tidied(text, separator), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if "".join(cells).strip(BLANKS):
                yield cast(Row, (line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            cause = f"a quote is never closed, or a cell has over {csv.field_size_limit():,} characters"
        else:
            cause = 'a quote is not closed at the end of its cell; a quote within quotes is written ""'
        raise InputError(cause, file, line) from None


def _tidied(lines: Iterator[str], separator: str) -> Iterator[str]:
    """Strict quoting finds the quote that would swallow rows, but also minds spaces after a closing one."""
    padded = re.compile(rf'(?:^|(?<={separator})) *+("(?:[^"]|"")*+") *+(?={separator}|[\r\n]|$)')
    for line in lines:
        yield padded.sub(r"\1", line) if '" ' in line else line
