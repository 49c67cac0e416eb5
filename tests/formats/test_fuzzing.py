"""Whatever a file holds, it is read or refused with a place, and what is read is what was written."""

import csv
import io
import os
import tempfile
import zipfile
from pathlib import Path
from zoneinfo import ZoneInfo

import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from gridtally.formats.cases import read_case
from gridtally.formats.spreadsheet import as_text, from_text
from gridtally.formats.tables import Number, convert, open_sheet
from gridtally.model.errors import InputError
from tests.support import ROOT

EFFORT = settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "150")))
SAMPLES = {path.name: path.read_bytes() for path in sorted((ROOT / "tests/cases/quarter-hour").glob("*.csv"))}
SAMPLES["rules.toml"] = b'preset = "cost-based"\n[price]\nmin_gap = 1.5\n[market]\ntime_zone = "UTC"\n'
PIECES = [
    *(bytes([byte]) for byte in b"\"',;\t\r\n\0 .-+:[]()=/09eZAB\xff\xe4"),
    *(b"24:00", b"CET", b"9999", b"2024-10-27 02:15", b"2024-03-31 02:15", b"[kW]", b"unit", b"zone", b"end"),
]
EDITS = st.lists(
    st.tuples(st.integers(0, 2000), st.integers(0, 26), st.sampled_from(PIECES) | st.binary(max_size=4)),
    min_size=1,
    max_size=3,
)


def edited(data, edits):
    for position, length, piece in edits:
        position %= len(data) + 1
        data = data[:position] + piece + data[position + length :]
    return data


def assert_read_or_refused(name, data):
    with tempfile.TemporaryDirectory() as folder:
        if not name.startswith("groups"):
            Path(folder, "groups.csv").write_bytes(SAMPLES["groups.csv"])
        Path(folder, name).write_bytes(data)
        try:
            outcome = read_case(Path(folder))
        except InputError as error:
            outcome = error
    if isinstance(outcome, InputError):
        assert outcome.file.name == name
        assert str(outcome).isprintable()
    else:
        assert len({command.id for command in outcome.commands}) == len(outcome.commands)


@EFFORT
@given(st.sampled_from(list(SAMPLES)), EDITS)
def test_a_damaged_file_is_read_or_refused(name, edits):
    assert_read_or_refused(name, edited(SAMPLES[name], edits))


@EFFORT
@given(st.sampled_from([b"", b"\xff\xfe", b"\x1f\x8b", b"PK\x03\x04", b"group,area\n"]), st.binary())
def test_any_bytes_are_read_or_refused(beginning, rest):
    assert_read_or_refused("groups.csv", beginning + rest)


def workbook_parts():
    book = openpyxl.Workbook()
    for row in (["at", "area", "mw"], [46188.5, "North", 1.5], [46188.75, "South", 2]):
        book.active.append(row)
    book.active["A2"].number_format = book.active["A3"].number_format = "yyyy-mm-dd hh:mm"
    book.save(data := io.BytesIO())
    with zipfile.ZipFile(data) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


PARTS = workbook_parts()


@EFFORT
@given(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"]), EDITS)
def test_a_damaged_workbook_is_read_or_refused(damaged, edits):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, part in PARTS.items():
            archive.writestr(name, edited(part, edits) if name == damaged else part)
    assert_read_or_refused("system.xlsx", data.getvalue())


@EFFORT
@given(
    st.lists(st.decimals(-(10**7), 10**7, places=3) | st.integers(-99999, 99999), min_size=1, max_size=4),
    st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
    st.sampled_from(";\t"),
)
def test_numbers_are_read_as_written_or_called_ambiguous(numbers, marks, separator):
    rows = [("A", f"{number:,}".translate(str.maketrans(",.", marks))) for number in numbers]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([("group", "mw"), *rows])
    try:
        outcome = convert(open_sheet(text.getvalue().encode(), "f"), [Number("mw")], ZoneInfo("UTC")).values
    except InputError as error:
        outcome = error.cause
    assert outcome == {"mw": numbers} or "--decimal" in outcome


@given(st.text("'=+-@ \ta1"))
def test_the_spreadsheet_guard_is_undone_exactly(text):
    assert from_text(as_text(text)) == text
