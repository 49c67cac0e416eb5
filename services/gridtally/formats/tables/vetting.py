"""Looks through a workbook before the library does.

The library fills the whole rectangle between a sheet's cells and copies each shared text into every cell
that uses it. If memory runs out there, the process ends with no message.
"""

import io
import re
import zipfile
from collections import Counter
from typing import cast

from gridtally.formats.tables import limits
from gridtally.formats.tables.sheet import UNCALCULATED
from gridtally.formats.tables.unpacking import read_at_most, too_expansive
from gridtally.model.errors import InputError

_REFERENCE = re.compile(rb"""r\s*=\s*["']([A-Za-z]*+[0-9]++)["']""")
_CELL = re.compile(rb"[<:]c[\s>/]")
_ROW = re.compile(rb"<(?:\w++:)?row[\s>/]")
_SHARED_TEXT = re.compile(rb"<(?:\w++:)?si[\s>/]")
_SHARED_USE = re.compile(rb"""t\s*=\s*["']s["'][^<>]*+>\s*+<(?:\w++:)?v>\s*+([0-9]{1,9})""")
_DECLARED_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'][0-9]*["']""")
_ERROR_TYPE = re.compile(rb"""t=["']e["']""")
_NO_RESULT = re.compile(rb'<c (r="\w++")(?: s="\d++")?(?: t="n")?><f>[^<]*+</f>(?:<v ?/>|<v></v>)?</c>')
_DIGITS = b"0123456789"


def vetted(data: bytes, file: object, packed_bytes: int) -> bytes:
    """The workbook, within the limits, and with its errors turned into text."""
    parts = _parts(data, file, packed_bytes)
    pages = [name for name, part in parts.items() if b"sheetData" in part]
    if sum(_span(parts[name]) for name in pages) > limits.MAX_WORKBOOK_CELLS:
        raise InputError(f"its sheets span more than the limit of {limits.MAX_WORKBOOK_CELLS:,} cells", file)
    for name in [name for name in parts if "sharedstrings" in name.lower()]:
        parts[name] = _DECLARED_COUNT.sub(b"", parts[name])
        if _shared_bytes(parts[name], [parts[page] for page in pages]) > limits.MAX_BYTES:
            raise InputError(f"its texts come to more than the limit of {limits.MAX_BYTES:,} bytes", file)

    with zipfile.ZipFile(stored := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), _errors_as_text(part) if name in pages else part)
    return stored.getvalue()


def _parts(data: bytes, file: object, packed_bytes: int) -> dict[str, bytes]:
    room_bytes = limits.unpacked_limit(packed_bytes)
    parts = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("is an archive but no XLSX workbook; unpack it, or save it as XLSX or CSV", file)
        for member in archive.infolist():
            with archive.open(member) as stream:
                part = read_at_most(cast(io.BufferedIOBase, stream), room_bytes)
            if part is None:
                raise too_expansive(packed_bytes, file)
            room_bytes -= len(part)
            # The library would take the package for a workbook of another format, which is not vetted.
            if not member.filename.lower().endswith((".bin", "content.xml")):
                parts[member.filename] = part
    return parts


def _span(page: bytes) -> int:
    """The cells up to the farthest one. The size that a sheet declares cannot be trusted."""
    references = _REFERENCE.findall(page)
    letters = Counter(reference.rstrip(_DIGITS).upper() for reference in references)
    width = 0
    for letter in max(letters, key=lambda each: (len(each), each), default=b"")[:9]:
        width = width * 26 + letter - ord("A") + 1
    numbers = {reference.upper().lstrip(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ") for reference in references}
    height = max(map(int, numbers), default=0)
    if letters.total() - letters[b""] < len(_CELL.findall(page)):
        # A cell or a row without a position follows the one before it.
        rows = _ROW.split(page)
        width += max(len(_CELL.findall(row)) for row in rows)
        height += max(0, len(rows) - letters[b""])
    return width * height


def _shared_bytes(texts: bytes, pages: list[bytes]) -> int:
    sizes = dict(enumerate(map(len, _SHARED_TEXT.split(texts)[1:])))
    return sum(sizes.get(int(index), 0) for page in pages if sizes for index in _SHARED_USE.findall(page))


def _errors_as_text(page: bytes) -> bytes:
    """The library reads #DIV/0! and a formula that was never calculated as empty, like a value left out."""
    if b"<f>" in page:
        page = _NO_RESULT.sub(rb'<c \1 t="str"><v>%b</v></c>' % UNCALCULATED.encode(), page)
    return _ERROR_TYPE.sub(b't="str"', page)
