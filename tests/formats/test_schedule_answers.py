import gzip
from decimal import Decimal
from functools import cache

import pytest
from lxml import etree

from gridtally.formats.schedules import read_schedule
from gridtally.formats.schedules.codes import CONSUMPTION, PRODUCTION
from gridtally.model.errors import InputError
from gridtally.model.messages import MESSAGE_TYPES, DealMatched, ScheduleAccepted
from gridtally.reporting.documents import Documents
from tests.formats.market_files import (
    AMPRION,
    AMPRION_TSO,
    DAY,
    TENNET,
    TENNET_TSO,
    of_type,
    period,
    play,
    refusals,
    schedule,
    series,
)

GROUPS = "group,area\nWIND,Amprion\nCITY,Amprion\nWIND,TenneT\n"
SCHEMAS = {
    "Acknowledgement_MarketDocument": "iec62325-451-1-acknowledgement_v8_1.xsd",
    "AnomalyReport_MarketDocument": "iec62325-451-2-anomaly_v5_3.xsd",
    "Confirmation_MarketDocument": "iec62325-451-2-confirmation_v5_2.xsd",
}
ESS_ROOTS = ("AcknowledgementMessage", "AnomalyReport", "ConfirmationReport")


@cache
def schema(path):
    return etree.XMLSchema(etree.parse(path))


@pytest.fixture(params=["ess", "iec"])
def dialect(request):
    return request.param


@pytest.fixture
def market(tmp_path, shared, dialect):
    """Runs schedules. Every answer must be in the dialect and, for IEC, valid."""

    def run(*documents, groups=GROUPS, **tables):
        files = {f"schedules/{number}.xml": data for number, data in enumerate(documents, 1)}
        tables = {f"{name}.csv": text for name, text in tables.items()}
        _, log = play(tmp_path / "case", {"groups.csv": groups, **files, **tables})
        writer = Documents()
        for message in log:
            # As a replay would see it.
            logged = MESSAGE_TYPES[message.type].model_validate_json(message.model_dump_json())
            if document := writer.answer_to(logged):
                document.write(tmp_path, message.at)
        for path in tmp_path.glob("answers/*"):
            root = etree.parse(path).getroot()
            if dialect == "iec":
                schema(shared / "data" / "xsd" / SCHEMAS[etree.QName(root).localname]).assertValid(root)
            else:
                assert root.tag in ESS_ROOTS
        return log, lambda pattern: [
            path.read_bytes() for path in sorted(tmp_path.glob(f"answers/*{pattern}*"))
        ]

    return run


def fields(xml, *tags):
    return [
        each.get("v") or each.text for each in etree.fromstring(xml).iter(*(f"{{*}}{tag}" for tag in tags))
    ]


def codes(xml):
    return fields(xml, "ReasonCode", "code")


def flows(xml):
    return [(each.out_party, each.in_party, set(each.mw)) for each in read_schedule(xml, "answer").series]


def test_the_schedules_of_these_tests_are_valid_themselves(shared):
    data = schedule("iec", "WIND", series("WIND", "CITY", agreement="C1", curve="A03"))
    schema(shared / "data/xsd/iec62325-451-2-schedule_v5_2.xsd").assertValid(etree.fromstring(data))


def test_a_matched_deal_is_acknowledged_and_confirmed_twice(market, dialect):
    log, answers = market(
        schedule(dialect, "WIND", series(PRODUCTION, "WIND", 5, "A01"), series("WIND", "CITY", 5), version=3),
        gzip.compress(
            schedule(dialect, "CITY", series("WIND", "CITY", 5), series("CITY", CONSUMPTION, 5, "A04"))
        ),
    )
    assert [deal.power_kw for deal in of_type(log, DealMatched)] == [[5000] * 96]
    (receipt,) = answers("WIND_ACK")
    assert codes(receipt) == ["A01"]
    assert fields(receipt, "ReceivingMessageIdentification", "received_MarketDocument.mRID") == ["PLAN-7"]
    assert fields(receipt, "ReceivingMessageVersion", "received_MarketDocument.revisionNumber") == ["3"]
    confirmations = answers("WIND_CNF")
    assert [fields(each, "MessageType", "type") for each in confirmations] == [["A07"], ["A08"]]
    final = read_schedule(confirmations[1], "answer")
    assert (final.sender, final.receiver, f"{final.created:%d %H:%M}") == (AMPRION_TSO, "WIND", "16 14:00")
    assert [(each.id, each.version, each.business_type) for each in final.series] == [
        ("S1", 3, "A01"),
        ("S2", 3, "A02"),
    ]
    assert flows(confirmations[1]) == [(PRODUCTION, "WIND", {5}), ("WIND", "CITY", {5})]
    assert codes(confirmations[1]) == ["A06"]


def test_both_sides_hear_of_a_difference_and_the_lower_is_confirmed(market, dialect):
    _, answers = market(
        schedule(dialect, "WIND", series("WIND", "CITY", 5)),
        schedule(
            dialect, "CITY", series("WIND", "CITY", [period([5] * 95 + [3])]), created="2026-06-14T09:00:00Z"
        ),
    )
    assert codes(answers("WIND_ACK")[0]) == ["A01", "A54"]
    missing, differing = answers("WIND_ANO")
    assert (codes(missing), flows(missing)) == (["A28"], [("WIND", "CITY", {5})])
    assert (codes(differing), flows(differing)) == (
        ["A09"] * 2,
        [("WIND", "CITY", {5}), ("WIND", "CITY", {5, 3})],
    )
    assert [codes(each) for each in answers("CITY_ANO")] == [["A09"] * 2]
    final = answers("WIND_CNF")[1]
    assert (codes(final), read_schedule(final, "a").series[0].mw) == (["A07", "A63"], [5] * 95 + [3])


def test_a_deal_that_one_side_drops_after_the_gate_is_imposed(market, dialect):
    _, answers = market(
        *(schedule(dialect, group, series("WIND", "CITY", 5)) for group in ("WIND", "CITY")),
        schedule(dialect, "WIND", version=2, created="2026-06-16T08:00:00Z"),
    )
    final = answers("WIND_CNF")[1]
    assert (codes(final), flows(final)) == (["A07", "A30"], [("WIND", "CITY", {5})])
    assert (codes(answers("WIND_ANO")[-1]), flows(answers("WIND_ANO")[-1])) == (
        ["A28"],
        [("WIND", "CITY", {5})],
    )


def test_parts_of_one_deal_add_up_and_are_confirmed_in_order(market, dialect):
    parts = (
        series("WIND", "CITY", 2),
        series("WIND", "CITY", 3, "A85"),
        series("WIND", "CITY", 4, agreement="C1"),
    )
    log, answers = market(
        schedule(dialect, "WIND", *parts), schedule(dialect, "CITY", series("WIND", "CITY", 4))
    )
    assert of_type(log, ScheduleAccepted)[0].series[0].power_kw == [9000] * 96
    assert [mw for _, _, mw in flows(answers("WIND_CNF")[1])] == [{2}, {2}, {0}]


def test_a_transfer_between_namesakes_is_matched_and_each_operator_answers(market, dialect):
    transfer = series("WIND", "WIND", 7, "A06", (TENNET, AMPRION))
    log, answers = market(
        schedule(dialect, "WIND", transfer),
        schedule(dialect, "WIND", transfer, receiver=TENNET_TSO, area=TENNET),
    )
    assert [(deal.seller, deal.buyer) for deal in of_type(log, DealMatched)] == [
        ("WIND@TenneT", "WIND@Amprion")
    ]
    finals = [read_schedule(each, "a") for each in answers("WIND_CNF")[2:]]
    assert {each.sender for each in finals} == {AMPRION_TSO, TENNET_TSO}
    assert {(each.series[0].out_area, each.series[0].in_area, each.series[0].mw[0]) for each in finals} == {
        ("TenneT", "Amprion", 7)
    }


def test_a_difference_from_the_exchanges_record_is_an_anomaly(market, dialect):
    orders = "at,action,order,group,side,start,minutes,price,mw\n" + "".join(
        f"2026-06-15T06:00Z,add,{side},{group},{side},2026-06-15T10:00Z,15,50,2\n"
        for group, side in (("CITY", "buy"), ("SUN", "sell"))
    )
    _, answers = market(
        schedule(dialect, "CITY", series("CITY", "EXCHANGE", 1)),
        groups=GROUPS + "SUN,Amprion\n",
        orders=orders,
    )
    assert [flows(each) for each in answers("ANO")] == [
        [("CITY", "EXCHANGE", {1}), ("EXCHANGE", "CITY", {0, 2})]
    ]


UTC_DAY = ("2026-06-15T00:00Z", "2026-06-16T00:00Z")


def deal(*periods, **more):
    return series("WIND", "CITY", list(periods), **more)


@pytest.mark.parametrize(
    ("lines", "header", "reason", "code"),
    [
        ([deal(period([1] * 96, interval=UTC_DAY))], {"day": UTC_DAY}, "bad_period", "A04"),
        ([deal(period([1] * 96, interval=UTC_DAY))], {}, "bad_period", "A04"),
        ([], {"day": DAY[::-1]}, "bad_period", "A04"),
        ([deal(period([1] * 288, "PT5M"))], {}, "bad_period", "A41"),
        ([deal(period([1] * 4, "PT7H"))], {}, "bad_period", "A41"),
        ([deal(period([1] * 95))], {}, "bad_period", "A49"),
        ([deal(period([1] * 97))], {}, "bad_period", "A49"),
        ([deal(period([*[1] * 96, (5, 1)]))], {}, "bad_period", "A49"),
        ([deal(period([(2, 1)]), curve="A03")], {}, "bad_period", "A49"),
        ([deal(period([1] * 96), period([1] * 96))], {}, "bad_period", "A49"),
        ([series("WIND", "CITY")], {"receiver": TENNET_TSO}, "bad_group", "A53"),
        ([series("WIND", "NOBODY")], {"receiver": TENNET_TSO}, "unknown_group", "A22"),
        ([series("WIND", "CITY"), series("CITY", "EXCHANGE")], {}, "bad_group", "A22"),
        ([series("WIND", PRODUCTION, business="A01")], {}, "bad_group", "A22"),
        ([series("WIND", "CITY", business="A06")], {}, "bad_group", "A23"),
        ([series("WIND", "CITY", business="Z99")], {}, "bad_contract", "A62"),
        ([series("WIND", "CITY", -1)], {}, "bad_quantity", "A46"),
        ([series("WIND", "CITY", "0.0005")], {}, "bad_quantity", "A42"),
        ([series("WIND", "CITY", "1,500")], {}, "bad_quantity", "A42"),
        ([series("WIND", "CITY", "NaN")], {}, "bad_quantity", "A42"),
        ([series("WIND", "CITY", unit="MWH")], {}, "bad_quantity", "A42"),
        ([series("WIND", "CITY")] * 2, {}, "bad_quantity", "A42"),
        ([series("WIND", "CITY")], {"created": "2026-06-14T21:15:00Z"}, "gate_closed", "A57"),
    ],
)
def test_a_fault_is_refused_with_its_code_and_the_run_goes_on(market, dialect, lines, header, reason, code):
    log, answers = market(schedule(dialect, "WIND", *lines, **header), schedule(dialect, "CITY"))
    assert refusals(log) == [("schedules/1.xml", reason, code)]
    assert [codes(each) for each in answers("_WIND_")] == [["A02", code]]
    assert len(answers("_CITY_")) == 3


def test_a_refused_version_leaves_the_last_accepted_to_be_confirmed(market, dialect):
    plans = [schedule(dialect, "CITY", series(PRODUCTION, "CITY", mw, "A01")) for mw in ("1.001", 2)]
    log, answers = market(*plans, received="file,at\n2.xml,2026-06-14T09:00Z\n")
    assert refusals(log) == [("schedules/2.xml", "stale_version", "A51")]
    assert flows(answers("CNF")[1]) == [(PRODUCTION, "CITY", {Decimal("1.001")})]


def test_a_version_from_a_table_ends_the_answers(market, dialect):
    table = "at,group,version,series,start,mw\n2026-06-14T09:00Z,CITY,2,production,2026-06-15T10:00Z,1\n"
    _, answers = market(schedule(dialect, "CITY"), schedules=table)
    assert (len(answers("_")), len(answers("ACK"))) == (1, 1)


def test_any_name_and_area_give_valid_answers_in_safe_files(market, dialect, tmp_path):
    name = "../../a <very> long name & more"
    escaped = name.replace("&", "&amp;").replace("<", "&lt;")
    plan = schedule(
        dialect, escaped, series(escaped, "B", areas=("North", "North")), area="North", receiver="GRID"
    )
    log, answers = market(plan, groups=f"group,area\n{name},North\nB,North\n")
    assert (refusals(log), len(answers("_______a__very__long"))) == ([], 4)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["answers", "case"]


def test_no_schedule_is_held_once_its_day_is_final(tmp_path):
    late = schedule("ess", "CITY", version=2, created="2026-06-17T08:00:00Z")
    later = schedule("ess", "WIND", created="2026-06-30T08:00:00Z")
    files = {"schedules/1.xml": schedule("ess", "CITY"), "schedules/2.xml": late, "schedules/3.xml": later}
    writer = Documents()
    for message in play(tmp_path / "case", {"groups.csv": GROUPS, **files})[1]:
        writer.answer_to(message)
    assert not any(writer.standing.values())


def test_the_real_schedule_runs_in_a_case_beside_the_other_real_documents(tmp_path, shared):
    files = {f"schedules/{path.stem}": path.read_bytes() for path in (shared / "data/schedules").iterdir()}
    groups = "group,area\n11XSWSE-DBA-VZRL,Amprion\n11XENDANET-----6,Amprion\n11XSWSE-KWKG---2,Amprion\n"
    case, log = play(tmp_path, {"groups.csv": groups, **files})
    assert [event.group for event in of_type(log, ScheduleAccepted)] == ["11XSWSE-DBA-VZRL@Amprion"]
    assert refusals(log) == [("schedules/iec-schedule-header", "unknown_group", "A22")]
    assert sum("it is ignored" in notice for notice in case.notices) == 4


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"schedules/a.xml": ""}, "a.xml: is empty"),
        ({"schedules/a.xml": schedule("ess", "CITY")[:-5]}, "a.xml, line .* not well-formed"),
        (
            {"schedules/a.xml": schedule("ess", "CITY"), "received.csv": "file,at\nb.xml,2026-06-14T09:00Z"},
            "did you mean a.xml",
        ),
    ],
)
def test_a_file_that_cannot_be_read_stops_the_case(tmp_path, files, cause):
    with pytest.raises(InputError, match=cause):
        play(tmp_path, {"groups.csv": GROUPS, **files})
