from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from gridtally.formats.tables import Number, ReadOptions, Text, Time, convert, open_sheet
from gridtally.model.errors import InputError
from gridtally.model.periods import PERIOD, periods_of

BERLIN = ZoneInfo("Europe/Berlin")
COLUMNS = (
    Time("start", series=("meter",), regular=True, interval=PERIOD),
    Number("mw", optional=True),
    Text("meter", optional=True),
)
AUTUMN = list(periods_of(date(2024, 10, 27), BERLIN))
SPRING = list(periods_of(date(2024, 3, 31), BERLIN))


def read(*lines, **options):
    sheet = open_sheet("\n".join(lines).encode(), "table")
    return convert(sheet, COLUMNS, BERLIN, ReadOptions(**options))


def starts(*lines, **options):
    return read(*lines, **options).values["start"]


def wall(moment):
    return moment.astimezone(BERLIN).replace(tzinfo=None)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("start", "2026-06-15T00:00:00+02:00"),
        ("start", "2026-06-14T22:00:00.000Z"),
        ("start", "2026-06-15 03:30+0530"),
        ("start", "2026-06-14 18:00-04"),
        ("start", "20260614T220000Z"),
        ("start", "2026-06-15"),
        ("start", "2026/6/15 0:00"),
        ("start", "2026年6月15日 00:00"),
        ("start", "15.06.2026 00:00"),
        ("start", "14.06.26 24:00"),
        ("start", "15/06/2026 00:00"),
        ("start", "6/15/26 12:00 AM"),
        ("start;x", "Jun 15, 2026 12:00 AM;1"),
        ("start", "15-Jun-2026 00:00 CEST"),
        ("start (UTC)", "2026-06-14 22:00"),
        ("start_utc", "2026-06-14 22:00"),
        ("start [CET/CEST]", "2026-06-15 00:00"),
        ("start;zone", "2026-06-14 22:00;UTC"),
        ("start;zone", "2026-06-14 23:00;Europe/London"),
        ("date;time;Zeitzone", "15.06.2026;00:00;MESZ"),
        ("date;start", "15.06.2026;00:00"),
        ("Start date;Start time", "14.06.2026;24:00"),
        ("end", "2026-06-15 00:15"),
    ],
)
def test_every_spelling_gives_the_same_instant(header, row):
    assert starts(header, row) == [datetime.fromisoformat("2026-06-14T22:00Z")]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("2026-02-30 00:00", "date that does not exist"),
        ("2026-06-15 24:15", "time of day that does not exist"),
        ("0001-01-01T00:00+02:00", "outside the years"),
        ("9999-12-31 24:00", "outside the years"),
        ("188.5", "not a date"),
        ("2026-06-15 00:00 EST", "no known time zone"),
        ("01/02/2024 00:00", "--date-order dmy or mdy"),
        ("2026-06-15 12:00 CET", "--time-zone"),
        ("2024-10-27 02:15", "comes twice"),
    ],
)
def test_a_doubtful_time_is_refused(cell, cause):
    with pytest.raises(InputError, match=f"table, line 2, column start: .*{cause}"):
        read("start", cell)


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["01/02/2024", "13/02/2024"], {}, "2024-01-31T23:00Z"),
        (["01/02/2024", "01/13/2024"], {}, "2024-01-01T23:00Z"),
        (["01/02/2024"], {"date_order": "mdy"}, "2024-01-01T23:00Z"),
        (["2026-06-15 12:00"], {"time_zone": "UTC"}, "2026-06-15T12:00Z"),
        (["2026-06-15 12:00 CET"], {"time_zone": "+01:00"}, "2026-06-15T11:00Z"),
        (["2026-06-15 12:00 CET"], {"time_zone": "Europe/Berlin"}, "2026-06-15T10:00Z"),
        (["2026-01-15 12:00 CET"], {"time_zone": "UTC"}, "2026-01-15T11:00Z"),
        (["2026-06-15 12:00 CET"], {"time_zone": "UTC"}, None),
        (["01/13/2024", "13/01/2024"], {}, None),
    ],
)
def test_other_rows_or_an_option_settle_a_time(cells, options, expected):
    if expected:
        assert starts("start", *cells, **options)[0] == datetime.fromisoformat(expected)
    else:
        with pytest.raises(InputError):
            read("start", *cells, **options)


@pytest.mark.parametrize("moments", [AUTUMN, AUTUMN[::-1], AUTUMN[::4], AUTUMN[10:13]])
def test_order_settles_the_unmarked_autumn_hour(moments):
    assert starts("start", *(str(wall(each)) for each in moments)) == moments


@pytest.mark.parametrize(("header", "label"), [("start", " CET"), ("start (CET)", "")])
def test_a_file_that_says_cet_all_year_still_has_both_passes(header, label):
    assert starts(header, *(f"{wall(each)}{label}" for each in AUTUMN), time_zone="Europe/Berlin") == AUTUMN


def test_each_series_has_its_own_order():
    rows = [f"{meter},{wall(each)}" for each in AUTUMN for meter in "AB"]
    assert starts("meter,start", *rows) == [each for each in AUTUMN for _ in "AB"]


@pytest.mark.parametrize("moments", [AUTUMN[:12] + AUTUMN[16:], AUTUMN[8:16] + AUTUMN[:8], AUTUMN[8:16] * 2])
def test_a_single_pass_or_a_shuffle_does_not_settle_it(moments):
    with pytest.raises(InputError, match="comes twice"):
        read("start", *(str(wall(each)) for each in moments))


@pytest.mark.parametrize("pattern", ["02:15-{}", "02{}:15", "02:15 {}"])
def test_marks_settle_the_autumn_hour(pattern):
    assert starts("start", *(f"27.10.2024 {pattern.format(mark)}" for mark in "BA")) == [
        AUTUMN[13],
        AUTUMN[9],
    ]


@pytest.mark.parametrize("moments", [AUTUMN, SPRING])
@pytest.mark.parametrize("end_of", [lambda start: wall(start + PERIOD), lambda start: wall(start) + PERIOD])
def test_rows_may_be_stamped_with_their_end_by_either_clock(moments, end_of):
    assert starts("end", *(str(end_of(each)) for each in moments)) == moments


def test_a_mark_on_an_end_names_the_pass_of_its_interval():
    cells = ["02:00", "02:15-A", "03:00-A", "02:15-B", "03:00-B"]
    assert starts("end", *(f"27.10.2024 {cell}" for cell in cells)) == [AUTUMN[i] for i in (7, 8, 11, 12, 15)]


@pytest.mark.parametrize("meters", ["A", "AB"])
@pytest.mark.parametrize(("heading", "shift"), [("start", 0), ("end", 1)])
def test_zeros_in_the_missing_hour_are_dropped_with_a_notice(heading, shift, meters):
    midnight = wall(SPRING[0])
    rows = [
        f"{midnight + (slot + shift) * PERIOD},{0 if 8 <= slot < 12 else 5},{meter}"
        for slot in range(96)
        for meter in meters
    ]
    table = read(f"{heading},mw,meter", *rows)
    assert table.values["start"] == [each for each in SPRING for _ in meters]
    assert set(table.values["mw"]) == {5}
    assert f"{4 * len(meters)} row(s) of zeros" in table.notices[0]


def test_any_other_value_in_the_missing_hour_is_refused():
    with pytest.raises(InputError, match=r"line 3, column start: .*does not exist"):
        read("start,mw", "2024-03-31 02:00,0", "2024-03-31 02:15,0.1")
