import gzip
import socket
from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridtally.formats.schedules import limits, parse_document, read_schedule, recognises, schedule_command
from gridtally.formats.schedules.codes import CONSUMPTION, PRODUCTION, check_character, is_mistyped
from gridtally.model.errors import InputError
from gridtally.model.messages import SubmitSchedule
from gridtally.scheduling.documents import AREA_CODES
from tests.formats.market_files import AMPRION, DAY, TENNET, TENNET_TSO, period, schedule, series

BERLIN = ZoneInfo("Europe/Berlin")
PLAIN = schedule("ess", "WIND", series("WIND", "CITY"))
both_dialects = pytest.mark.parametrize("dialect", ["ess", "iec"])


def sample(shared, name):
    return read_schedule((shared / "data" / "schedules" / name).read_bytes(), name)


def command(data):
    return schedule_command(parse_document(data, "a.xml"), "a", BERLIN)


def test_the_real_schedule_has_five_series_of_96_and_is_balanced(shared):
    document = sample(shared, "ess-schedule.xml")
    plan = schedule_command(document, "a", BERLIN)
    assert (plan.group, plan.area, plan.day) == ("11XSWSE-DBA-VZRL", "Amprion", date(2024, 11, 14))
    assert [len(each.mw) for each in document.series] == [96] * 5
    assert [each.kind for each in plan.series] == ["buy", "sell", "production", "consumption", "buy"]
    assert plan.series[0].mw[0] == Decimal("0.7")
    for slot in range(96):
        assert (
            sum(each.mw[slot] * (1 if each.kind in ("buy", "production") else -1) for each in plan.series)
            == 0
        )
    assert (plan.document.fault, document.notices) == (None, [])


@pytest.mark.parametrize(
    ("name", "kind", "count"),
    [
        ("ess-confirmation.xml", "confirmation", 5),
        ("iec-anomaly.xml", "anomaly", 4),
        ("iec-schedule-header.xml", "schedule", 0),
    ],
)
def test_the_other_real_documents_give_their_series(shared, name, kind, count):
    document = sample(shared, name)
    assert (document.kind, [len(each.mw) for each in document.series]) == (kind, [96] * count)


@pytest.mark.parametrize("name", ["ess-acknowledgement.xml", "iec-acknowledgement.xml"])
def test_an_acknowledgement_is_named_as_one(shared, name):
    with pytest.raises(InputError, match="is an acknowledgement"):
        sample(shared, name)


def test_the_check_character_fits_every_published_code():
    for code in [PRODUCTION, CONSUMPTION, *(code for codes in AREA_CODES.values() for code in codes)]:
        assert check_character(code) == code[15]
    assert is_mistyped("10YDE-RWENET---J")
    assert not is_mistyped("STADTWERKE-NORD1")


def test_a_mistyped_code_gets_a_notice():
    document = read_schedule(schedule("iec", "WIND", series("WIND", "11XENDANET-----7")), "a.xml")
    assert document.notices == ["a.xml: 11XENDANET-----7 is no valid EIC, as its check character would be 6"]


@both_dialects
def test_resolution_is_per_period_and_curve_a03_runs_to_the_periods_end(dialect):
    noon = "2026-06-15T10:00Z"
    periods = [
        period([(3, 2), (1, 1)], "PT15M", (noon, DAY[1])),
        period([(1, 5), (12, 7)], "PT1H", (DAY[0], noon)),
    ]
    (read,) = read_schedule(
        schedule(dialect, "WIND", series("WIND", "CITY", periods, curve="A03")), "a"
    ).series
    assert read.mw == [5] * 44 + [7] * 4 + [1] * 2 + [2] * 46
    assert read.starts[48] == datetime(2026, 6, 15, 10, tzinfo=UTC)


@both_dialects
@pytest.mark.parametrize(
    ("day", "count", "meant"),
    [
        (("2026-03-28T23:00Z", "2026-03-29T22:00Z"), 92, date(2026, 3, 29)),
        (("2026-10-24T22:00Z", "2026-10-25T23:00Z"), 100, date(2026, 10, 25)),
    ],
)
def test_days_on_which_the_clocks_change_have_their_own_count(dialect, day, count, meant):
    plan = command(
        schedule(dialect, "WIND", series("WIND", "CITY", [period(range(count), interval=day)]), day=day)
    )
    assert (plan.day, plan.series[0].mw, plan.document.fault) == (meant, list(range(count)), None)


def test_what_no_period_covers_is_zero_and_is_reported():
    data = schedule(
        "iec",
        "WIND",
        series("WIND", "CITY", [period([4], "PT60M", ("2026-06-14T23:00Z", "2026-06-15T00:00Z"))]),
    )
    assert command(data).series[0].mw == [0] * 4 + [4] * 4 + [0] * 88
    assert "covers only 4 quarter-hours" in read_schedule(data, "a").notices[0]


@both_dialects
def test_energy_flows_from_the_out_party_to_the_in_party(dialect):
    plan = command(
        schedule(
            dialect,
            "WIND",
            series("WIND", "WIND", business="A06", areas=(TENNET, AMPRION)),
            series("WIND", "WIND", business="A03", areas=(AMPRION, "10YCH-SWISSGRIDZ")),
            series(PRODUCTION, "WIND", business="A01"),
            series("WIND", CONSUMPTION, business="A04"),
            series("GRID", "WIND", business="A85"),
            series("WIND", "EXCHANGE"),
        )
    )
    assert plan.area == "Amprion"
    assert [(each.kind, each.counterparty, each.counterparty_area) for each in plan.series] == [
        ("buy", "WIND", "TenneT"),
        ("sell", "WIND", "10YCH-SWISSGRIDZ"),
        ("production", None, None),
        ("consumption", None, None),
        ("buy", "GRID", "Amprion"),
        ("sell", "EXCHANGE", None),
    ]


def test_the_receiver_tells_which_namesake_sent_a_bare_transfer():
    transfer = series("WIND", "WIND", business="A06", areas=(TENNET, AMPRION))
    plan = command(schedule("ess", "WIND", transfer, receiver=TENNET_TSO))
    assert (plan.area, plan.series[0].kind) == ("TenneT", "sell")
    assert command(schedule("ess", "WIND", transfer, receiver="SOMEONE")).document.fault.code == "A53"


def test_values_that_cannot_be_placed_stop_a_plain_reading():
    with pytest.raises(
        InputError, match=r"a.xml, line \d+: in the series 'S1', position 96 of 96 is missing \(A49\)"
    ):
        read_schedule(schedule("ess", "WIND", series("WIND", "CITY", [period([1] * 95)])), "a.xml")


def declared(encoding, saved_as):
    return (f'<?xml version="1.0" encoding="{encoding}"?>\n' + PLAIN.decode().replace("CITY", "KÖLN")).encode(
        saved_as
    )


@pytest.mark.parametrize(
    "data",
    [
        declared("UTF-8", "utf-8-sig"),
        declared("UTF-8", "utf-16"),
        declared("UTF-16", "utf-16-be"),
        declared("UTF-16", "utf-8"),
        declared("ISO-8859-1", "latin-1"),
        b"\n\n" + declared("UTF-8", "utf-8").replace(b"\n", b"\r\n"),
        gzip.compress(declared("UTF-8", "utf-8")),
        declared("UTF-8", "utf-8").replace(
            b"<ScheduleMessage", b"<!-- ] > --><!DOCTYPE a [<!ENTITY b ']>'><!-- ' -->]><ScheduleMessage"
        ),
    ],
    ids=range(8),
)
def test_an_ordinary_file_reads_as_a_clean_one(data):
    assert recognises(data)
    (read,) = read_schedule(data, "a").series
    assert (read.in_party, read.mw) == ("KÖLN", [1] * 96)


def test_other_files_are_not_recognised():
    assert not any(map(recognises, [b"", b"start,mw\n", b"UNA:+.? '", b"\x1f\x8b broken", b"<5 MW;x\n"]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_reaches_neither_the_disk_nor_the_network(tmp_path, encoding):
    (tmp_path / "secret.txt").write_text("SECRET")
    (tmp_path / "schedule.dtd").write_text('<!ENTITY id "SECRET"> and then no DTD at all')
    body = schedule("iec", "WIND").decode()
    with socket.create_server(("127.0.0.1", 0)) as server:
        served = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        for place in (served, (tmp_path / "secret.txt").as_uri(), (tmp_path / "schedule.dtd").as_uri()):
            for doctype in (
                f'<!DOCTYPE a SYSTEM "{place}">',
                f'<!DOCTYPE a [<!ENTITY id SYSTEM "{place}">]>',
                f'<!DOCTYPE a [<!ENTITY % more SYSTEM "{place}"> %more;]>',
            ):
                assert read_schedule((doctype + body).encode(encoding), "a").id == "PLAN-7"
                with pytest.raises(InputError, match="entities are never expanded"):
                    read_schedule((doctype + body.replace("PLAN-7", "&id;")).encode(encoding), "a")
            include = f'<include xmlns="http://www.w3.org/2001/XInclude" parse="text" href="{place}"/>'
            assert read_schedule(body.replace("PLAN-7", f"P{include}").encode(encoding), "a").id == "P"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


CENTURY = ("2000-01-01T00:00Z", "2100-01-01T00:00Z")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<!DOCTYPE a [<!ENTITY x "WIND">]>' + PLAIN.replace(b"WIND", b"&x;"), "never expanded"),
        (b'<!DOCTYPE a><!DOCTYPE a [<!ENTITY x "W">]>' + PLAIN, "DOCTYPE is malformed"),
        (b"<!DOCTYPE a [" + b"<!-- " * 20000 + PLAIN, "DOCTYPE is malformed"),
        (b"<a>" * 300 + b"</a>" * 300, "deeper than the limit"),
        (b"<a/>" * (limits.MAX_TAGS + 1), "limit of 3,000,000 tags"),
        (b" " * (limits.MAX_BYTES + 1), "larger than the limit"),
        (gzip.compress(b" " * 2**25), "unpacks to more than"),
        (
            schedule("iec", "A", series("A", "B", [period([1], interval=CENTURY)], curve="A03"), day=CENTURY),
            "limit of 1,000,000",
        ),
        (schedule("iec", "A", *[series("A", "B", [period([1], "PT24H")])] * 2001), "limit of 2,000 series"),
        (PLAIN[:-30], "not well-formed"),
        (b"<html/>", "not an ESS or IEC"),
        (PLAIN.replace(b"ScheduleTimeSeries", b"TimeSeries"), "'TimeSeries' is unknown"),
        (PLAIN.replace(b"<MessageVersion", b"<Version"), "lacks MessageVersion"),
        (PLAIN.replace(b'MessageVersion v="1"', b'MessageVersion v="1000"'), "line 3: .* from 1 to 999"),
        (PLAIN.replace(b"<Qty", b'<Qty v="2"/><Qty', 1), "has Qty twice"),
        (PLAIN.replace(b"08:00:00Z", b"08:00:00"), "a time with its zone"),
        (PLAIN.replace(b"2026-06-14T08", b"0001-01-01T00"), "a time with its zone"),
        (PLAIN.replace(b"CITY", b"CI&#10;TY"), "on one line"),
        (PLAIN.replace(AMPRION.encode(), b"a@b"), "has an @"),
        (declared("rot13", "utf-8"), "unknown encoding"),
        (declared("UTF-8", "latin-1"), "line 21.* not valid utf-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_document_that_cannot_be_answered_is_an_error_with_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        parse_document(data, "a.xml")


SMALL = [
    schedule(
        dialect,
        "WIND",
        series("WIND", "CITY", [period([1, 2], "PT12H")]),
        series("CITY", "WIND", [period([1])], curve="A03"),
    )
    for dialect in ("ess", "iec")
]
SCRAPS = [
    b"",
    b"<",
    b"&x;",
    b"&#0;",
    b"-",
    b"9" * 30,
    b"@",
    b"\xff",
    b"\xef\xbf\xbf",
    b"T",
    b"/",
    b"0",
    b"1",
    b"9",
    b"<a/>",
]


@settings(max_examples=600)
@given(
    st.sampled_from(SMALL),
    st.lists(
        st.tuples(st.integers(0, 2600), st.integers(0, 4), st.sampled_from(SCRAPS)), min_size=1, max_size=2
    ),
)
def test_damage_gives_an_error_or_a_command_that_the_log_can_hold(data, edits):
    for place, length, scrap in edits:
        data = data[:place] + scrap + data[place + length :]
    try:
        plan = command(data)
    except InputError as error:
        assert error.file == "a.xml"  # noqa: PT017
    else:
        assert SubmitSchedule.model_validate_json(plan.model_dump_json()) == plan
