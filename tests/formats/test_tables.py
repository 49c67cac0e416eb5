import gzip
import io
import zipfile
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from gridtally.formats.spreadsheet import as_text
from gridtally.formats.tables import Choice, Number, ReadOptions, Text, Time, limits, read_table
from gridtally.model.errors import InputError
from gridtally.model.periods import PERIOD

BERLIN = ZoneInfo("Europe/Berlin")
COLUMNS = (Text("group"), Number("mw", unit="MW", optional=True))


@pytest.fixture
def read(tmp_path):
    def read(content, columns=COLUMNS, **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, columns, BERLIN, ReadOptions(**options))

    return read


def workbook(*sheets):
    book = openpyxl.Workbook()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "group,mw\nMüller,1.5\n",
        "\ufeffgroup,mw\r\nMüller,1.5",
        "group,mw\rMu\u0308ller,1.5\r",
        "group\tmw\nMüller\t1,5\n".encode("utf-16"),
        "group\tmw\nMüller\t1,5\n".encode("utf-16-be"),
        "group;mw;\nMüller;1,5;\n;;\n".encode("windows-1252"),
        'sep=;\nPlan, June, final\n\n MW ;Group\n "1,5" ; "Müller" \n  \n',
        "group,mw\nMüller,15e-1\ngroup,mw\n",
        "group,kW\nMüller,1500\n",
        "group,Power [kW]\nMüller,1 500\n",
        "group,power in kW\nMüller,1500\n",
        "group,power\n,[kW]\nMüller,1500\n",
        "group,power\nMüller,1500 kW\n",
        "group,value,unit\nMüller,1500,kW\n",
        gzip.compress("group,mw\nMüller,1.5\n".encode(), mtime=0),
        workbook([["Plan"], [], [None, "group", "mw"], [None, "Müller", 1.5]], [["notes"]]),
    ],
    ids=range(16),
)
def test_an_ordinary_file_reads_as_a_clean_one(read, content):
    assert read(content).values == {"group": ["Müller"], "mw": [Decimal("1.5")]}


@pytest.mark.parametrize(
    ("content", "line", "column", "cause"),
    [
        ("", None, None, "is empty"),
        ("a,b\n1,2\n", 1, None, "found no header"),
        ("grop,mw\nA,2\n", 1, None, "no column group; is 'grop'"),
        ("group,mw,MW\nA,1,2\n", 1, "MW", "both stand for mw"),
        ("group,mw\nA,1\n\nB,1,5\n", 4, 3, "beyond the header"),
        ("group,mw,\nA,1,5\n", 2, 3, "beyond the header"),
        ('group,mw\n"A,1\nB,2\n', 2, None, "quote"),
        ("group,mw\nA,1\n,2\n", 3, "group", "missing"),
        ("group,mw\nA,NaN\n", 2, "mw", "not a number"),
        ("group,mw\nA,1_000\n", 2, "mw", "not a number"),
        ("group,mw\nA,1e999999\n", 2, "mw", "not a number"),
        ("group,mw\nA,10²\n", 2, "mw", "not a number"),
        ("group;mw\nA;1.5\nB;2,5\n", 3, "mw", "one format"),
        ("group;mw\nA;2\nB;9.737\n", 3, "mw", "--decimal"),
        ('group,mw\nA,"9,737"\n', 2, "mw", "--decimal"),
        ("group,power\nA,1\n", 1, "power", "no unit"),
        ("group,mw [kW]\nA,1\n", 1, "mw [kW]", "both"),
        ("group,mw,unit\nA,1,MW\nA,1,kW\n", 3, "unit", "both"),
        ("group,mw\n,kW\nA,1\n", 2, "mw", "both"),
        ("group,power\nA,1 MW\nB,1 kW\n", 3, "power", "both"),
        ("group,power [kWh]\nA,1\n", 1, "power [kWh]", "cannot be turned into MW"),
        ("group,mw\nМосква,1\n".encode("cp1251"), 2, 1, "--encoding"),
        ("group,mw\n서울,1\n".encode("cp949"), 2, 1, "--encoding"),
        ("group,mw\nŁódź,1\n".encode("cp1250"), 2, 1, "--encoding"),
        ("group,mw\nMüller,1\n".encode() + b"B\xe4r,2\n", 3, 2, "--encoding"),
        (gzip.compress(b"group,mw\nA,1\n", mtime=0)[:-5], None, None, "cut short"),
        (b"\xd0\xcf\x11\xe0....", None, None, "old or password-protected"),
        (workbook([["group", "mw"]])[:-40], None, None, "damaged"),
        (workbook([[], ["group", "mw"], ["A", "#DIV/0!"]]), 3, "mw", "not a number"),
        (workbook([["group", "mw"], ["A", "=1+1"]]), 2, "mw", "formula"),
        (workbook([["group", "mw"]], [["group", "mw"]]), None, None, "remove or hide"),
        (workbook([["group", "mw"], [1e17, 1]]), 2, "group", "lost digits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named_with_its_place(read, content, line, column, cause):
    with pytest.raises(InputError) as caught:
        read(content)
    assert cause in caught.value.cause
    assert (caught.value.file.name, caught.value.line, caught.value.column) == ("table", line, column)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("group;mw\nA;9.737\nB;10.148,25", {}, ["9737", "10148.25"]),
        ("group;mw\nA;9,737\nB;10,148.25", {}, ["9737", "10148.25"]),
        ("group;mw\nA;9.737\nB;0.125", {}, ["9.737", "0.125"]),
        ("group;mw\nA;9.737\nB;1.000.000", {}, ["9737", "1000000"]),
        ("group,mw\nA,5.628", {}, ["5.628"]),
        ("group;mw\nA;9.737", {"decimal": "comma"}, ["9737"]),
        ("group;mw\nA;9.737", {"decimal": "point"}, ["9.737"]),
        ("group;mw\nA;−1\xa0234,5", {}, ["-1234.5"]),
        (
            workbook([["group", "mw"], ["A", 9.737], ["B", "1,5"], ["C", 0.1 + 0.2]]),
            {},
            ["9.737", "1.5", "0.3"],
        ),
    ],
    ids=range(9),
)
def test_one_number_format_holds_for_a_file(read, content, options, expected):
    assert read(content, **options).values["mw"] == [Decimal(each) for each in expected]


def test_an_option_meant_for_another_file_does_not_change_a_clear_one(read):
    table = read("group,mw\nMüller,5.628\n", decimal="comma", encoding="cp1251")
    assert table.values == {"group": ["Müller"], "mw": [Decimal("5.628")]}
    assert len(table.notices) == 2


def test_an_accountants_negative_numbers_are_read(read):
    assert read("group,mw\nA,(1.5)\nB,2-\n").values["mw"] == [Decimal("-1.5"), -2]


def test_a_row_of_totals_is_skipped_and_a_group_called_total_is_not(read):
    columns = [Text("group"), Time("start"), Number("mw")]
    table = read("group,start,mw\nA,2026-06-15,1\nTotal,2026-06-15,2\nTotal,,3\n", columns)
    assert table.values["group"] == ["A", "Total"]
    assert "line 4: this row of totals" in table.notices[0]
    assert read("group,mw\nA,1\nTotal,1\n").values["group"] == ["A", "Total"]


@pytest.mark.parametrize("content", ["start\n46188.51042\n", "date;time\n46188;0,5104167\n"])
def test_a_spreadsheets_serial_numbers_are_local_times(read, content):
    assert read(content, [Time("start")]).values["start"] == [datetime(2026, 6, 15, 10, 15, tzinfo=UTC)]


def test_missing_values_are_not_zero(read):
    assert read("group;mw\nA;-\nB;N.A.\nC;N.E.\nD;\nE\nF;0\n").values["mw"] == [None] * 5 + [0]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("华能山东", "gb18030"),
        ("风电", "gb18030"),
        ("Größe", "windows-1252"),
        ("Électricité d’Île", "windows-1252"),
    ],
)
def test_a_code_page_that_is_found_is_reported(read, name, encoding):
    table = read(f"group,mw\n{name},1\n".encode(encoding))
    assert table.values["group"] == [name]
    assert encoding in table.notices[0]


def test_a_named_code_page_is_used(read):
    assert read("group,mw\nМосква,1\n".encode("cp1251"), encoding="cp1251").values["group"] == ["Москва"]


@pytest.mark.parametrize(
    ("heading", "column", "expected"),
    [
        ("kw", Number("kwh", unit="kWh", interval=PERIOD), "2"),
        ("MWh", Number("mw", unit="MW", interval=PERIOD), "32"),
        ("energy (MWh)", Number("kwh", unit="kWh"), "8000"),
        ("PRICE_[EUR/MWh]", Number("price", unit="/MWh"), "8"),
        ("price in ct/kWh", Number("price", unit="/MWh"), "80"),
        ("price (€/kWh)", Number("price", unit="/MWh"), "8000"),
    ],
)
def test_units_are_converted(read, heading, column, expected):
    assert read(f"{heading}\n8\n", [column]).values[column.name] == [Decimal(expected)]


def test_lines_count_blank_rows_and_breaks_within_cells(read):
    assert read('title\n\ngroup,mw,note\nA,1,"two\nlines"\n\nB,2\n').lines == [4, 7]


def test_an_unknown_column_gets_a_notice_with_a_guess(read):
    (notice,) = read("group,aera\nA,B\n", [Text("group"), Text("area", optional=True)]).notices
    assert "'aera'" in notice
    assert "did you mean area?" in notice


def test_keywords_may_have_any_case(read):
    columns = [Choice("direction", words=("feed_in", "aFRR"))]
    assert read("direction\nFeed-In\nAFRR\n", columns).values["direction"] == ["feed_in", "aFRR"]


@pytest.mark.parametrize("name", ["=1+1", "+49", "-", "@x", "'=1", "''@", "'s-Hertogenbosch", "plain"])
def test_guarded_text_is_no_formula_and_reads_back(read, name):
    assert as_text(name)[0] not in "=+-@"
    assert read(f"group\n{as_text(name)}\n").values["group"] == [name]


def test_a_workbooks_own_dates_and_clock_times_are_read(read):
    day = datetime.fromisoformat("2026-06-15")
    rows = [["date", "time"], [day, time(12, 15)], [day, timedelta(days=1)]]
    expected = [datetime(2026, 6, 15, 10, 15, tzinfo=UTC), datetime(2026, 6, 15, 22, tzinfo=UTC)]
    assert read(workbook(rows), [Time("start")]).values["start"] == expected


def test_expansion_is_limited(read):
    filler = b"group,mw\n" + b"\n" * limits.FREE_BYTES
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", filler)
    for content in (gzip.compress(filler), data.getvalue()):
        with pytest.raises(InputError, match="unpacks to more than"):
            read(content)


def rewritten(content, changes):
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(data := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for before, after in changes.items():
                part = part.replace(before, after)
            new.writestr(name, part)
    return data.getvalue()


def test_cells_without_a_position_count_towards_a_workbooks_span(read):
    rows = b"<row>" + b"<c><v>1</v></c>" * 5000 + b"</row>" + b"<row><c><v>1</v></c></row>" * 5000
    with pytest.raises(InputError, match="span more than"):
        read(rewritten(workbook([["group"]]), {b"</sheetData>": rows + b"</sheetData>"}))


def with_shared_strings(strings, rows):
    data = io.BytesIO(rewritten(workbook([["group"]]), {b"</sheetData>": rows + b"</sheetData>"}))
    with zipfile.ZipFile(data, "a") as archive:
        archive.writestr("xl/sharedStrings.xml", strings)
    return data.getvalue()


def test_a_shared_text_counts_each_time_that_it_is_used(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10**6)
    strings, row = b"<sst><si><t>" + b"x" * 10_000 + b"</t></si></sst>", b'<row><c t="s"><v>0</v></c></row>'
    assert len(read(with_shared_strings(strings, row * 10)).lines) == 10
    with pytest.raises(InputError, match="texts come to more than"):
        read(with_shared_strings(strings, row * 200))


def test_a_workbooks_own_count_of_texts_is_not_trusted(read):
    strings = b'<sst uniqueCount="999999999999999"><si><t>A</t></si></sst>'
    assert read(with_shared_strings(strings, b'<row><c t="s"><v>0</v></c></row>')).values["group"] == ["A"]


def test_a_far_cell_in_a_workbook_is_refused_before_the_space_is_filled(read):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "group", 1
    book.save(data := io.BytesIO())
    with pytest.raises(InputError, match="span more than"):
        read(data.getvalue())


@pytest.mark.parametrize(("limit", "value"), [("MAX_BYTES", 10), ("MAX_CELLS", 3), ("MAX_COLUMNS", 1)])
def test_size_is_limited(read, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"limit of {value} "):
        read("group,mw\nA,1\nB,2\n")


@pytest.mark.parametrize("field", ["encoding", "decimal", "date_order", "time_zone"])
@pytest.mark.parametrize("value", ["", "base64", "../x", "a\0", "idna"])
def test_a_bad_option_is_named_by_its_flag(field, value):
    with pytest.raises(InputError, match="--" + field.replace("_", "-")):
        ReadOptions(**{field: value})
