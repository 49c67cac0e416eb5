"""`convert`: any table of values over time becomes quarter-hours in UTC."""

import os
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridtally.formats.series import read_series, series_rows
from gridtally.formats.series.resampling import quarter_hours
from gridtally.formats.tables import ReadOptions
from gridtally.model.errors import InputError
from gridtally.model.periods import PERIOD, day_of, periods_of

BERLIN = ZoneInfo("Europe/Berlin")
NOON = datetime(2024, 1, 15, 11, tzinfo=UTC)
FOUR_DAYS = {date(2024, 3, 31): 92, date(2024, 9, 1): 96, date(2024, 10, 27): 100, date(2024, 11, 14): 96}
EFFORT = settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "100")))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("series") / "file"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, ReadOptions(**options))

    return read


def from_noon(*values):
    return {NOON + slot * PERIOD: value and Decimal(value) for slot, value in enumerate(values)}


@pytest.mark.parametrize(
    ("name", "count", "first", "unit"),
    [
        ("prices/rebap-2024-four-days.csv", 2, "272.64", "EUR/MWh"),
        ("prices/index-2024-four-days.csv", 1, "94.5", "€/MWh"),
        ("profiles/smard-load-2024-four-days.csv", 4, "9616.25", "MWh"),
    ],
)
def test_published_days_have_92_96_100_and_96_periods(shared, name, count, first, unit):
    found = read_series(shared / "data" / name).series
    assert len(found) == count
    for series in found:
        assert Counter(day_of(start, BERLIN) for start in series.values) == FOUR_DAYS
        assert None not in series.values.values()
    assert (next(iter(found[0].values.values())), found[0].unit) == (Decimal(first), unit)


def test_a_publishers_wrong_end_date_is_reported(shared):
    notices = read_series(shared / "data/profiles/smard-load-2024-four-days.csv").notices
    assert [notice for notice in notices if "wrong date" in notice and "line 9:" in notice]


def test_the_english_export_has_its_repeated_hour_in_order_and_no_zero_for_a_dash(shared):
    found = {
        s.name: s.values for s in read_series(shared / "data/profiles/smard-english-2023-10-29.csv").series
    }
    assert list(found["Price"]) == list(periods_of(date(2023, 10, 29), BERLIN))
    assert list(found["Price"].values())[8:13:4] == [Decimal("-8.90"), Decimal("-20.32")]
    assert set(found["Volume (+)"].values()) == {None}


def test_schedules_and_meter_files_give_their_series(shared):
    schedule = read_series(shared / "data/schedules/ess-schedule.xml").series
    assert [(len(series.values), series.unit) for series in schedule] == [(96, "MW")] * 5
    meters = read_series(shared / "data/meters/two-locations-2022-03.edi").series
    assert [sum(series.values.values()) for series in meters] == [Decimal("709.5"), Decimal("1117.9")]


@pytest.mark.parametrize(
    "content",
    [
        "time,Load [kW]\n2024-01-15 12:00,1.5\n2024-01-15 12:15,2\n",
        "Load [kW],time\n2,2024-01-15 12:15\n1.5,2024-01-15 12:00\n",
        "Datum;bis;Load [kW]\n15.01.2024;12:15;1,500\n15.01.2024;12:30;2,000\n",
        "Datum;Anfang;Ende;Load [kW]\n15.01.2024;12:00;12:14:59;1,5\n15.01.2024;12:15;12:29:59;2\n",
        "Datum;von;Zeitzone von;bis;Zeitzone bis;Load (kW)\n2024-01-15;11:00;UTC;11:15;UTC;1,5\n"
        "2024-01-15;11:15;UTC;11:30;UTC;2\n",
        "MTU (UTC),Load [kW]\n15.01.2024 11:00 - 15.01.2024 11:15,1.5\n"
        "15.01.2024 11:15 - 15.01.2024 11:30,2\n",
        "date,time,Load [kW]\n2024-01-15,12:00-12:15,1.5\n2024-01-15,12:15-12:30,2\n",
        "series,start,value,unit\nLoad,2024-01-15T11:00:00Z,1.5,kW\nLoad,2024-01-15T11:15:00Z,2,kW\n",
        ",time,Load [kW],status\n0,2024-01-15 12:00,1.5,true\n1,2024-01-15 12:15,2,estimated\n",
        "Kunde;Muster\nVon;15.01.2024\n\nZeit;Load\n;kW\n15.01.2024 12:00;1,5\n"
        "15.01.2024 12:15;2\nSumme;3,5\n",
        "time,Load\n2024-01-15 12:00,1.5 kW\n2024-01-15 12:15,2 kW\n",
        "time,Load [kW]\n45306.5,1.5\n45306.51042,2\n",
        "date,time,Load [kW]\n45306,0.5,1.5\n45306,0.510416667,2\n",
        "时间,Load（kW）\n2024年1月15日 12:00,1.5\n2024年1月15日 12:15,2\n".encode("gb18030"),
        "time,Load [kW]\n2024-01-15 12:00,1.5\n2024-01-15 12:15,2\n2024-01-15 12:15,2\n",
    ],
    ids=range(15),
)
def test_an_ordinary_table_gives_what_a_clean_one_does(read, content):
    (series,) = read(content).series
    assert (series.name, series.unit, series.values) == ("Load", "kW", from_noon("1.5", "2"))


@pytest.mark.parametrize(
    ("heading", "quarter"),
    [("x [MW]", "1"), ("x [€/MWh]", "1"), ("price", "1"), ("x [kWh]", "0.25"), ("x [€]", "0.25")],
)
def test_an_hour_of_power_or_price_is_repeated_and_of_energy_divided(read, heading, quarter):
    (series,) = read(f"time,{heading}\n2024-01-15 12:00,1\n2024-01-15 13:00,-\n").series
    assert series.values == from_noon(*[quarter] * 4, *[None] * 4)


@pytest.mark.parametrize(("unit", "expected"), [("kWh", "4"), ("kW", "1.333333333")])
def test_finer_rows_are_summed_or_averaged_and_a_part_is_not_a_whole(read, unit, expected):
    rows = "".join(f"2024-01-15 12:{5 * step:02},{value}\n" for step, value in enumerate("11233"))
    assert read(f"time,{unit}\n{rows}").series[0].values == from_noon(expected, None)


@pytest.mark.parametrize("day", list(FOUR_DAYS))
@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("heading", ["start", "end", "time", "start,end"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_local_day_is_read_by_its_starts_or_its_ends(read, day, minutes, heading, order):
    starts, step = list(periods_of(day, BERLIN)), timedelta(minutes=minutes)
    shifts = {"start": [0], "end": [1], "time": [1], "start,end": [0, 1]}[heading]
    rows = [
        ",".join(f"{(start + shift * step).astimezone(BERLIN):%d.%m.%Y %H:%M}" for shift in shifts)
        + f",{row}"
        for row, start in enumerate(starts[:: minutes // 15])
    ]
    (series,) = read("\n".join([f"{heading},MW", *rows[::order]])).series
    assert series.values == {start: slot * 15 // minutes for slot, start in enumerate(starts)}


def test_a_series_may_change_from_hours_to_quarter_hours(read):
    times = [NOON + timedelta(hours=12 + hour) for hour in range(24)]
    times += [times[-1] + slot * PERIOD for slot in range(4, 8)]
    (series,) = read("start,kWh\n" + "".join(f"{time.isoformat()},4\n" for time in times)).series
    assert list(series.values.values()) == [1] * 96 + [4] * 4


def test_a_block_over_a_clock_change_has_its_real_length(read):
    rows = "31.03.2024;00:00;04:00;12\n31.03.2024;04:00;08:00;16\n31.03.2024;08:00;12:00;16\n"
    assert list(read(f"Datum;von;bis;MWh\n{rows}").series[0].values.values()) == [1] * 44


def test_a_row_for_each_day_is_unfolded(read):
    clocks = ",".join(f"{slot // 4 % 24:02}:{slot % 4 * 15:02}" for slot in range(1, 97))
    (series,) = read(f"date,unit,{clocks}\n2024-01-15,kWh,{','.join(map(str, range(96)))}\n").series
    assert series.values == {start: slot for slot, start in enumerate(periods_of(NOON.date(), BERLIN))}


def test_a_long_table_is_split_by_the_text_that_tells_its_rows_apart(read):
    rows = [f"2024-01-15 12:{minute},{site},note {minute},1" for site in "AB" for minute in ("00", "15")]
    assert [series.name for series in read("\n".join(["time,site,note,MW", *rows])).series] == ["A", "B"]


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Datum von;Netzlast [MWh] Originalauflösungen", "9.737", "9737"),
        ("Start date;Load [MWh] Original resolutions", "9,737", "9737"),
        ("Datum von;ID AEP in €/MWh", "94,500", "94.5"),
    ],
)
def test_a_publishers_custom_settles_a_mark_before_three_digits(read, header, cell, expected):
    assert read(f"{header}\n15.01.2024 12:00;{cell}\n").series[0].values == from_noon(expected)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time;MW\n15.01.2024 12:00;9.737\n", "--decimal"),
        ("time,MW\n01/02/2024 12:00,1\n", "--date-order"),
        ("time,load\n2024-01-15 12:00,1\n2024-01-15 13:00,1\n", r"as \[kWh\] or \[kW\]"),
        ("time,MW\n2024-01-15 12:00,1\n2024-01-15 12:00,2\n", "line 3.*another value in line 2"),
        ("time,MW\n2024-01-15 12:00,1\n2024-01-15 12:15,about 2\n", "line 3.*not a number"),
        ("time,MW\n2024-01-15 12:07,1\n", "does not start on a quarter-hour"),
        ("date,MW\n2024-01-15,1\n2024-01-16,1\n", "no time of day"),
        ("time,MW\n2024-01-15 12:00,1\n2024-01-16 12:00,1\n", "24 h apart"),
        ("date,von,bis,MW\n2024-01-15,12:00,13:00,1\n2024-01-15,12:15,12:30,1\n", "before the one before"),
        ("time,x [MW],unit\n2024-01-15 12:00,1,kW\n", "both"),
        ("15.01.2024;CET;12:00;1\n15.01.2024;CET;12:15;1\n", "column names"),
        ("time,MW\n", "no rows"),
        ("TYPE_OF_RESERVES,PRODUCT\naFRR,POS_001\n", "--to-case"),
    ],
    ids=range(13),
)
def test_a_doubtful_table_is_refused_with_what_settles_it(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_names_stay_text_and_the_output_reads_back(read):
    rows = list(series_rows(read("time,=1+1 [MW]\n2024-01-15 12:00,-1.50\n2024-01-15 12:15,N.A.\n").series))
    assert rows[1:] == [
        ("'=1+1", "2024-01-15T11:00:00Z", "-1.5", "MW"),
        ("'=1+1", "2024-01-15T11:15:00Z", "", "MW"),
    ]
    assert list(series_rows(read("\n".join(map(",".join, rows))).series)) == rows


@given(st.sampled_from([60, 300, 600, 1800, 3600]), st.lists(st.decimals(-999, 999, places=3), min_size=1))
def test_resampling_keeps_the_energy(seconds, values):
    values = (values * 180)[:180]
    intervals = [
        (NOON + timedelta(seconds=row * seconds), seconds, value) for row, value in enumerate(values)
    ]
    assert sum(quarter_hours(intervals, additive=True).values()) == sum(values)


SEEDS = [
    "Datum;Zeitzone;von;bis;Einheit;a\n31.03.2024;CET;01:45;03:00;EUR/MWh;1,5\n31.03.2024;CEST;03:00;03:15;MW;2\n",
    "meter,end,kWh,version\n,,kWh,\nA,2024-10-27 01:00,1,1\nA,2024-10-27 02:00,2 kWh,1\nTotal,,3,\n",
    "MTU,x [MW],note\n15.01.2024 11:00 - 15.01.2024 11:05,1.5,a\n15.01.2024 11:05 - 15.01.2024 11:10,2,b\n",
    "date,time,price\n45306,0.5,(1.5)\n45306,0.75,$2\n",
]
PIECES = [
    *"\"',;\n\0 .-:[]()09eZ€²٣",
    "24:00",
    "99:99",
    ":00.5",
    " - ",
    "CET",
    "1e99",
    "unit",
    "end",
    "zone",
    "",
]


@EFFORT
@given(
    st.sampled_from(SEEDS),
    st.lists(
        st.tuples(st.integers(0, 130), st.integers(0, 12), st.sampled_from(PIECES)), min_size=1, max_size=3
    ),
)
def test_a_damaged_table_is_read_or_refused(read, text, edits):
    for position, length, piece in edits:
        text = text[:position] + piece + text[position + length :]
    try:
        outcome = list(series_rows(read(text).series))
    except InputError as error:
        outcome = error
    if isinstance(outcome, InputError):
        assert outcome.file.name == "file"
    else:
        assert all(
            start.endswith((":00:00Z", ":15:00Z", ":30:00Z", ":45:00Z")) for _, start, _, _ in outcome[1:]
        )
