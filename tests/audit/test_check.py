"""`check`: a group's bill from its own files, and why the TSO's differs."""

import csv
import os
from datetime import date
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridtally.audit.check import Files, bill_rows, check_bill
from gridtally.audit.report import write_report
from gridtally.formats.schedules import read_schedule
from gridtally.formats.tables import ReadOptions
from gridtally.model.errors import InputError
from gridtally.model.periods import periods_of, utc_text
from gridtally.model.rulebook import Rulebook
from tests.support import CASES, ROOT, gridtally, rows

EXAMPLE = ROOT / "examples/check"
T, NEXT = "2026-06-15T10:00:00Z", "2026-06-15T10:15:00Z"
# 1 MWh bought and 1.2 MWh withdrawn, at 100.
PLAIN = {
    "schedules": [f"start,buy A [MW]\n{T},4\n"],
    "meters": [f"start,withdrawal [kWh]\n{T},1200\n"],
    "prices": [f"start,price\n{T},100\n"],
}


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    folder = tmp_path_factory.mktemp("check")

    def check(group=None, directions=(), **contents):
        paths = {}
        for kind, texts in (PLAIN | contents).items():
            paths[kind] = [folder / f"{kind}{index}" for index in range(len(texts))]
            for path, text in zip(paths[kind], texts, strict=True):
                path.write_text(text, encoding="utf-8")
        return check_bill(Files(**paths), Rulebook(), ReadOptions(), group, directions)

    return check


def test_the_example_gives_its_bill_and_the_four_planted_differences(tmp_path):
    meters = sorted(EXAMPLE.glob("meter-*"))
    files = "--schedule", EXAMPLE / "schedule.csv", "--prices", EXAMPLE / "rebap.csv", "--out", tmp_path
    plain = gridtally("check", "--meters", meters[0], *files, f"--meters={meters[1]}")
    assert "-892.39 EUR" in plain.stderr
    assert list(csv.DictReader(plain.stdout.splitlines())) == rows(tmp_path / "bill.csv")

    compared = gridtally(
        "check", "--meters", *meters, *files, "--statement", EXAMPLE / "statement.csv", status=1
    )
    assert "-892.39 EUR" in compared.stderr
    found = [(row["cause"], row["difference"]) for row in rows(tmp_path / "differences.csv")]
    assert found == [("rounding", "0.01"), ("price", "0.32"), ("reading", "-52.67"), ("position", "-17.01")]
    assert "does not follow" in gridtally("check", *files, meters[0], status=2).stderr


def test_a_groups_own_files_give_what_the_market_settled():
    case = CASES / "quarter-hour"
    files = Files(
        [case / "schedules.csv"],
        [case / "meters.csv"],
        [case / "expected/prices.csv"],
        [case / "expected/imbalances.csv"],
    )
    for group, cents in (("CITY", -5360), ("WIND", -33500)):
        result = check_bill(files, Rulebook(), ReadOptions(), group)
        assert (result.amount_cents, result.differences) == (cents, [])
    with pytest.raises(InputError, match="give --group 'WIND' or 'CITY'"):
        check_bill(files, Rulebook(), ReadOptions())


def test_a_real_schedule_that_is_metered_as_planned_has_no_imbalance_and_its_latest_version_counts(
    check, shared
):
    text = (shared / "data/schedules/ess-schedule.xml").read_text(encoding="utf-8")
    plans = {series.business_type: series.mw for series in read_schedule(text.encode(), "f").series}
    starts = map(utc_text, periods_of(date(2024, 11, 14), ZoneInfo("Europe/Berlin")))
    readings = "".join(map("{},{},{}\n".format, starts, plans["A01"], plans["A04"]))
    older = text.replace('MessageVersion v="2"', 'MessageVersion v="1"').replace('v="0.700"', 'v="9.000"')
    given = {
        "meters": [f"start,feed-in [MW],withdrawal [MW]\n{readings}"],
        "prices": [(shared / "data/prices/rebap-2024-four-days.csv").read_text(encoding="utf-8")],
    }
    for schedules in ([text, older], [older, text, text]):
        lines = check(schedules=schedules, **given).lines
        assert [(line.imbalance_wh, line.missing) for line in lines] == [(0, ())] * 96
    assert check(schedules=[older], **given).amount_cents != 0


@pytest.mark.parametrize(
    "activation",
    [
        f"start,activation [MWh]\n{T},-0.2\n",
        f"start,aFRR down [MW]\n{T},0.8\n",
        f"start,bid,group,product,direction,mwh,amount\n{T},d1,G,aFRR,down,-0.2,-4.00\n",
    ],
)
def test_activated_energy_enters_the_position(check, activation):
    assert check(schedules=[*PLAIN["schedules"], activation]).lines[0].imbalance_wh == 0


def test_a_new_version_replaces_the_whole_day(check):
    schedule = f"version,series,counterparty,start,mw\n1,buy,A,{T},4\n1,buy,B,{T},4\n2,buy,EXCHANGE,{T},2\n"
    assert check(schedules=[schedule]).lines[0].position_wh == -500_000


def test_a_missing_reading_is_zero_and_a_missing_price_is_none_and_both_are_marked(check):
    result = check(schedules=[f"start,buy [MW]\n{T},4\n{NEXT},4\n"])
    assert list(bill_rows(result))[2] == [NEXT, "0.000000", "-1.000000", "1.000000", "", "", "reading price"]
    assert (result.amount_cents, len(list(result.gaps()))) == (-2000, 2)


@pytest.mark.parametrize(("kwh", "cents"), [(1200, -2000), (800, 600)])
def test_a_short_group_and_a_long_one_each_get_their_published_price(check, kwh, cents):
    prices = f"start,reBAP unterdeckt,reBAP ueberdeckt\n{T},100,30\n"
    assert check(meters=[f"start,Bezug [kWh]\n{T},{kwh}\n"], prices=[prices]).amount_cents == cents


@pytest.mark.parametrize(
    ("meters", "directions", "metered_wh"),
    [
        ([f"start,kwh\n{T},5\n"], ["feed_in"], 5000),
        ([f"start,A [kWh],B [kW],C [kWh]\n{T},5,4,9\n"], ["withdrawal", "A=feed_in", "C=ignore"], 4000),
        ([f"start,kwh\n{T},-5\n"], ["net"], -5000),
        ([f"start,1-1:1.29.0 [kWh],Q [kvarh]\n{T},5,9\n"], [], -5000),
        ([f"start,Bezug [kWh]\n{T},{kwh}\n" for kwh in (5, 7)], [], -12000),
        ([f"start,Bezug [kWh]\n{T},5\n"] * 2, [], -5000),
        ([f"meter,direction,start,kwh,version\nA,feed_in,{T},{v},{v}\n" for v in (2, 3, 1)], [], 3000),
        ([f"meter,group,direction,start,kwh,version\nA,G,feed_in,{T},5,1\nA,H,feed_in,{T},5,2\n"], [], 0),
    ],
    ids=range(8),
)
def test_meters_add_up_by_direction_at_their_latest_version(check, meters, directions, metered_wh):
    assert check("G", directions, meters=meters).lines[0].metered_wh == metered_wh


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ({"meters": [f"start,kwh\n{T},5\n"]}, "--direction"),
        ({"meters": [f"start,Bezug\n{T},5\n"]}, "no unit"),
        ({"meters": [f"start,Bezug [kWh]\n{T},-5\n"]}, "negative"),
        ({"meters": [f"start,Bezug [kWh]\n{T},1e30\n"]}, "beyond any real figure"),
        ({"meters": [f"meter,start,Bezug [kWh]\nA,{T},{kwh}\n" for kwh in (1, 2)]}, "no version tells"),
        ({"directions": ["nobody=feed_in"]}, "no meter"),
        ({"schedules": [f"start,mw\n{T},5\n"]}, "no known kind"),
        ({"schedules": [f"start,buy [MW]\n{T},{mw}\n" for mw in (1, 2)]}, "add a column version"),
        ({"schedules": [f"version,start,buy [MW]\n1,{T},{mw}\n" for mw in (1, 2)]}, "version 1 of"),
        ({"prices": [f"start,price\n{NEXT},5\n"]}, "cover none"),
        ({"prices": [f"start,A [€/MWh],B [€/MWh]\n{T},5,6\n"]}, "head its column price"),
        ({"prices": [f"start,price\n{T},{price}\n" for price in (1, 2)]}, "another price"),
    ],
    ids=range(12),
)
def test_what_is_in_doubt_is_refused_with_what_settles_it(check, contents, cause):
    with pytest.raises(InputError, match=cause):
        check(**contents)


@pytest.mark.parametrize(
    ("columns", "cells", "causes"),
    [
        ("imbalance_mwh,price,amount", "-0.2,100,-20", []),
        ("metered_mwh,position_mwh,amount", "-1.3,-1,-30", [("reading",)]),
        ("metered_mwh,imbalance_mwh", "-1.2,-0.1", [("position",)]),
        ("metered_mwh,position_mwh,price,amount", "-1.3,-1,110,-33", [("reading", "price")]),
        ("imbalance_kwh,amount", "-300,-30", [("imbalance",)]),
        ("imbalance_kwh,amount", "-200,-22", [("price",)]),
        ("imbalance_kwh,price,amount", "-200,100,-22", [("amount",)]),
        ("amount", "-20.01", [("rounding",)]),
    ],
)
def test_each_difference_from_the_tso_has_its_cause(check, columns, cells, causes):
    assert [
        each.causes for each in check(statement=[f"start,{columns}\n{T},{cells}\n"]).differences
    ] == causes


def test_whole_kwh_are_rounding_and_a_period_that_one_side_lacks_is_missing(check):
    statement = f"start,imbalance_kwh,amount\n{T},-200,-20\n{NEXT},5,1\n"
    result = check(meters=[f"start,Bezug [kWh]\n{T},1200.4\n"], statement=[statement])
    assert [(each.causes, each.amount_cents) for each in result.differences] == [
        (("rounding",), 4),
        (("missing",), 100),
    ]


def test_the_report_draws_offline_and_keeps_names_as_text(check, browser, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    schedule = f"group,start,buy [MW]\n{name},{T},4\n{name},2026-06-16T10:15:00Z,4\n"
    write_report(check(schedules=[schedule], statement=[f"start,amount\n{T},-25\n"]), tmp_path / "r.html")
    page, faults, requests = browser.new_page(), [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "r.html").as_uri())
    assert page.inner_text("h1") == f"Imbalance bill of {name}"
    assert page.locator("figure.chart:has(svg, canvas)").count() == 4
    page.select_option("#pick-day", "2026-06-16")
    assert "Tue 16 Jun" in page.inner_text("#periods tbody:visible")
    assert (faults, len(requests)) == ([], 1)


@settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "60")))
@given(
    st.sampled_from(["schedules", "meters", "prices", "statement"]),
    st.tuples(
        st.integers(0, 120), st.integers(0, 9), st.sampled_from([*",\n-0[] ", "", "1e99", "9999999", "[€]"])
    ),
)
def test_damaged_files_give_a_bill_that_adds_up_or_a_message(check, kind, edit):
    contents = PLAIN | {
        "meters": [f"meter,group,direction,start,kwh,version\nA,G,feed_in,{T},5,1\n"],
        "statement": [f"start,metered_mwh,imbalance_kwh,price,amount\n{T},1,2,3,4\n"],
    }
    (text,), (position, length, piece) = contents[kind], edit
    try:
        result = check(**contents | {kind: [text[:position] + piece + text[position + length :]]})
    except InputError:
        return
    assert all(line.imbalance_wh == line.metered_wh - line.position_wh for line in result.lines)
