import gzip
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridtally.formats.mscons import Assignment, read_mscons, reading_commands, recognises, syntax
from gridtally.formats.tables import ReadOptions
from gridtally.model.errors import InputError
from tests.formats.market_files import NOON, QUARTER, interchange, location, profile, register, stamp, values

PLAIN = profile("1.5", 2)
HEAD = [*location(), *register()]


def read(data, **options):
    return read_mscons(data, "a.edi", ReadOptions(**options))


def figures(data, **options):
    return [(each.location, each.register, each.starts, each.values) for each in read(data, **options).series]


def test_the_real_file_of_two_locations_has_its_known_sums(shared):
    file = read((shared / "data/meters/two-locations-2022-03.edi").read_bytes())
    assert [(len(each.values), sum(each.values)) for each in file.series] == [
        (2972, Decimal("709.500")),
        (2972, Decimal("1117.900")),
    ]
    first = file.series[0]
    assert (first.register, first.direction, first.unit, file.notices) == ("AUA", None, "kWh", [])
    assert first.starts[0] == datetime(2022, 2, 28, 23, tzinfo=UTC)


def test_the_real_file_with_70_irregular_intervals_is_taken_only_on_request(shared):
    data = (shared / "data/meters/irregular-intervals.edi").read_bytes()
    with pytest.raises(InputError, match=r"has 70 fault.*--lenient") as refused:
        read(data)
    assert str(refused.value).count("minutes long") == 70
    file = read(data, lenient=True)
    (only,) = file.series
    assert (len(only.values), sum(only.values), len(file.faults)) == (2976, Decimal("680.282"), 70)
    assert only.starts == [datetime(2015, 11, 30, 23, tzinfo=UTC) + slot * QUARTER for slot in range(2976)]


def wrapped(data, width):
    return b"\r\n".join(data[first : first + width] for first in range(0, len(data), width))


@pytest.mark.parametrize(
    "data",
    [
        PLAIN[9:],
        PLAIN[9:].replace(b"1.5", b"1,5"),
        PLAIN.replace(b"+.?", b"+,?").replace(b"1.5", b"1,5"),
        PLAIN.replace(b"?+", b"\0").replace(b"?:", b"\1").translate(bytes.maketrans(b":+?'\0\1", b"^*!~+:")),
        PLAIN.replace(b"'", b"'\n  "),
        PLAIN.replace(b"?:", b":"),
        PLAIN.replace(b"202606151000?+00", b"202606151200?+02"),
        PLAIN[:-1] + b"\n\x1a",
        b"\xef\xbb\xbf\n" + PLAIN,
        PLAIN.decode().encode("utf-16"),
        gzip.compress(PLAIN),
        wrapped(PLAIN, 1),
        PLAIN.replace(b"?+", b"+"),
        interchange(
            [*location(), f"DTM+163:{stamp(NOON)}", "DTM+672:15:806", *register(), "QTY+220:1.5", "QTY+220:2"]
        ),
        interchange([*HEAD, "QTY+220:1.5", f"DTM+163:{stamp(NOON)}", "DTM+672:15:806", "QTY+220:2:KWH"]),
        interchange([*HEAD, *values(2, first=NOON + QUARTER), *values("1.5")]),
        profile("1.5") + b"\n\xef\xbb\xbf" + profile(2, first=NOON + QUARTER).replace(b"'", b"~"),
    ],
    ids=range(17),
)
def test_an_ordinary_file_reads_as_a_clean_one(data):
    assert recognises(data)
    assert figures(data) == [("M1", "1-1:1.29.0", [NOON, NOON + QUARTER], [Decimal("1.5"), 2])]
    assert read(data).notices == []


def test_a_table_is_not_taken_for_edifact():
    assert not any(map(recognises, [b"", b"UNAVAILABLE;MW\n", b"<?xml?>"]))


@given(st.text("ab?+:'ü", min_size=1, max_size=12), st.integers(60, 200))
def test_escapes_are_read_from_left_to_right_wherever_a_block_ends(name, block):
    escaped = "".join(f"?{each}" if each in "?+:'" else each for each in f"{name}'UNZ+")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(syntax, "_BLOCK_CHARACTERS", block)
        assert figures(profile(1, 2, meter=escaped))[0][::3] == (f"{name}'UNZ+", [1, 2])


def test_a_series_is_a_location_and_a_register():
    first = [
        *HEAD,
        *values(1),
        *register("1-65?:2.29.0"),
        *values(2),
        *location("M2"),
        *register(),
        *values(3),
    ]
    file = read(interchange(first, [*location("M2"), *register("1-1?:3.29.0"), *values(4)]))
    assert [(each.location, each.direction, each.values) for each in file.series] == [
        ("M1", "withdrawal", [1]),
        ("M1", "feed_in", [2]),
        ("M2", "withdrawal", [3]),
        ("M2", None, [4]),
    ]


def test_later_values_stand_but_provisional_ones_replace_no_others():
    later = profile(7, created="202606170600", status="67")
    latest = profile(8, 8, 8, created="202606180600", status="Z18")
    (only,) = read(latest + later + profile(1, 2)).series
    assert (only.values, only.qualities) == ([7, 2, 8], ["substituted", "measured", "provisional"])


def test_an_unusable_value_is_left_out_and_the_gap_is_reported():
    file = read(interchange([*HEAD, *values(1), *values(9, first=NOON + QUARTER, status="20")]))
    assert file.series[0].values == [1]
    assert "no usable value for 1 quarter-hour" in file.notices[0]


def test_each_wrong_count_is_reported_with_its_line():
    data = interchange(*[[*HEAD, *values(1)]] * 2).replace(b"UNT+12", b"UNT+11").replace(b"UNZ+2", b"UNZ+3")
    data = data.replace(b"'", b"'\n")
    with pytest.raises(InputError, match="has 3 fault"):
        read(data)
    assert read(data, lenient=True).notices == [
        "a.edi, line 14, column 1: UNT counts '11' segments, and there are 12",
        "a.edi, line 26, column 1: UNT counts '11' segments, and there are 12",
        "a.edi, line 27, column 1: UNZ counts '3' messages, and there are 2",
    ]


def test_counted_values_must_reach_the_stated_end():
    times = [f"DTM+163:{stamp(NOON)}", f"DTM+164:{stamp(NOON + 2 * QUARTER)}", "DTM+672:15:806"]
    with pytest.raises(InputError, match="values run to 2026-06-15T10:15:00Z"):
        read(interchange([*location(), *times, *register(), "QTY+220:1"]))


def test_on_request_an_hour_is_divided_and_short_intervals_are_added():
    hour = profile("1.001", step=timedelta(hours=1))
    assert figures(hour, lenient=True)[0][3] == [Decimal("0.251"), *[Decimal("0.25")] * 3]
    assert figures(profile("8:KWT", step=timedelta(hours=1)), lenient=True)[0][3] == [8] * 4
    assert figures(profile(1, 2, 3, 4, step=timedelta(minutes=5)), lenient=True)[0][3] == [6, 4]


@given(st.lists(st.tuples(st.integers(0, 10**6), st.integers(1, 90)), min_size=1, max_size=8))
def test_irregular_intervals_keep_their_energy(intervals):
    body, start = list(HEAD), NOON
    for energy_wh, minutes in intervals:
        body += values(Decimal(energy_wh).scaleb(-3), first=start, step=timedelta(minutes=minutes))
        start += timedelta(minutes=minutes)
    (only,) = read(interchange(body), lenient=True).series
    assert sum(only.values) * 1000 == sum(energy_wh for energy_wh, _ in intervals)
    assert only.starts == [NOON + slot * QUARTER for slot in range(-((NOON - start) // QUARTER))]


def test_times_without_an_offset_are_local_unless_that_is_ambiguous():
    local = PLAIN.replace(b"?+00:303", b":203")
    assert figures(local)[0][2][0] == NOON - timedelta(hours=2)
    assert read(local).notices == ["a.edi: times without an offset are read in Europe/Berlin"]
    autumn = local.replace(b"2026061510", b"2026102502")
    with pytest.raises(InputError, match="--time-zone"):
        read(autumn)
    assert figures(autumn, time_zone="+01:00")[0][2][0] == datetime(2026, 10, 25, 1, tzinfo=UTC)


def test_a_decimal_mark_that_contradicts_una_needs_the_option():
    with pytest.raises(InputError, match="--decimal comma"):
        read(profile("1,500"))
    assert figures(profile("1,500"), decimal="comma")[0][3] == [Decimal("1.5")]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (PLAIN[: PLAIN.index(b"UNT")], "cut short: UNT"),
        (PLAIN[: PLAIN.index(b"UNZ")], "cut short: UNZ"),
        (PLAIN + b"trailing words", "should begin here"),
        (PLAIN.replace(b"UNA:+", b"UNA++"), "different separators"),
        (PLAIN.replace(b"MSCONS", b"UTILMD"), "not MSCONS"),
        (PLAIN.replace(b"BGM+7+X+9", b"BGM+7+X+1"), "cancels"),
        (PLAIN.replace(b"QTY+220:2", b"QTZ+220:2"), "no segment of MSCONS"),
        (PLAIN.replace(b"QTY+220:2'", b""), "a QTY may be missing"),
        (PLAIN.replace(b"LOC+172", b"LOC+107"), "needs a location"),
        (PLAIN.replace(b"DTM+137", b"DTM+138"), "when it was made"),
        (PLAIN.replace(b"1000?+00", b"1000"), "lacks the offset"),
        (PLAIN.replace(b"202606151000", b"202602301000"), "no such day"),
        (PLAIN.replace(b"202606151000", b"000106151000"), "no such time"),
        (PLAIN.replace(b"M1", b"M\x001"), "control character"),
        (profile("1e3"), "no number"),
        (profile("1.000,5"), "no number"),
        (profile(1, status="999"), "the status '999'"),
        (profile(1, "1:MWH"), "the unit changes"),
        (profile(1, meter="M" * 61), "1 to 60 characters"),
        (profile(1, meter="M" * 400_000), "longer than the limit"),
        (profile(1, step=timedelta(days=36500)), "limit of 2,000,000 quarter-hours"),
        (interchange([*HEAD, "QTY+220:1"]), "has no interval"),
        (interchange([*HEAD, *values(1), *values(2)]), "a second value for 2026-06-15T10:00:00Z"),
        (interchange(HEAD), "holds no MSCONS quantities"),
        (gzip.compress(PLAIN + b" " * 2**25), "unpacks to more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damage_is_an_error_even_on_request(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data, lenient=True)


SCRAPS = [
    b"",
    b"'",
    b"?",
    b"+",
    b":",
    b"-",
    b"0",
    b"9",
    b"9" * 30,
    b"\xff",
    b" ",
    b"'UNZ+1'",
    b"'LIN+2'",
    b"'DTM+672:15:806'",
]


@settings(max_examples=600)
@given(
    st.lists(st.tuples(st.integers(0, len(PLAIN)), st.integers(0, 4), st.sampled_from(SCRAPS)), max_size=3)
)
def test_damage_gives_an_error_or_commands_on_quarter_hours(edits):
    data = PLAIN
    for place, length, scrap in edits:
        data = data[:place] + scrap + data[place + length :]
    try:
        commands = reading_commands([read(data)], Assignment(default=("CITY", None)), ["a"]).commands
    except InputError as error:
        assert error.file == "a.edi"  # noqa: PT017
    else:
        assert commands
        assert not any((each.start - NOON) % QUARTER for each in commands)
