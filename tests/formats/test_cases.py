import gzip
import shutil
from datetime import date, datetime
from decimal import Decimal

import pytest

from gridtally.formats.cases import read_case, write_case
from gridtally.formats.cases.catalogue import LAYOUTS
from gridtally.formats.cases.layouts import RowByRow
from gridtally.model import messages
from gridtally.model.errors import InputError
from gridtally.model.messages.metering import BATCH_ROWS
from gridtally.model.rulebook import Rulebook
from tests.support import ROOT
from tests.whole_market import whole_market

QUARTER_HOUR = ROOT / "tests/cases/quarter-hour"
AT, NOON = "2026-06-15T09:00Z", "2026-06-15T10:00Z"
ORDERS = "at,action,order,group,side,start,minutes,price,mw,restriction\n"
SCHEDULES = "at,group,version,series,counterparty,start,mw\n"
METERS = "at,meter,group,direction,start,kwh,version\n"


@pytest.fixture
def read(tmp_path):
    def read(**tables):
        for name, text in {"groups": "group,area\nA,North\n", **tables}.items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        return read_case(tmp_path)

    return read


def of_kind(case, kind):
    return [command for command in case.commands if isinstance(command, kind)]


def meaning(case):
    return [command.model_dump(exclude={"id", "sources"}) for command in case.commands]


def test_the_market_opens_two_days_ahead_and_commands_follow_in_time_order():
    case = read_case(QUARTER_HOUR)
    assert [command.id for command in case.commands[:6]] == [
        *("rules.toml", "days:2026-06-15", "groups.csv:2", "groups.csv:3", "groups.csv:4", "schedules.csv:2")
    ]
    assert {command.at for command in case.commands[:5]} == {datetime.fromisoformat("2026-06-12T22:00Z")}
    assert [each.at for each in case.commands] == sorted(each.at for each in case.commands)
    assert (len(case.commands), case.notices) == (24, [])


def test_the_market_opens_no_later_than_the_first_row(read):
    case = read(mfrr_requests=f"at,start,mw\n2026-01-01T00:00Z,{NOON},5\n")
    assert {command.at for command in case.commands} == {datetime.fromisoformat("2026-01-01T00:00Z")}
    assert case.commands[-1].type == "RequestMfrr"


def test_each_run_of_local_days_is_opened(read):
    rows = "".join(f"{AT},2026-06-{day}T22:00Z,5\n" for day in (20, 15, 16))
    opened = of_kind(read(mfrr_requests="at,start,mw\n" + rows), messages.OpenDays)
    assert [(each.first_day.day, each.last_day.day) for each in opened] == [(16, 17), (21, 21)]


def test_rows_of_one_instant_keep_their_order_whatever_their_action(read):
    add = f"{AT},ADD,o,A,Buy,{NOON},15,1,1\n"
    case = read(orders=ORDERS + f"{NOON},cancel,o,A\n" + add + f"{AT},modify,o,A,,,,2,2\n" + add)
    assert [each.id for each in case.commands[3:]] == [f"orders.csv:{line}" for line in (3, 4, 5, 2)]


def test_what_the_rules_refuse_is_left_to_the_services(read):
    order = read(orders=ORDERS + f"{AT},add,o,NOBODY,buy,2026-06-15T10:07Z,45,90.005,-1,ioc\n").commands[-1]
    assert (order.group, order.start.minute, order.minutes) == ("NOBODY", 7, 45)
    assert (order.price, order.mw, order.restriction) == (Decimal("90.005"), -1, "IOC")


@pytest.mark.parametrize(
    ("table", "text", "column", "cause"),
    [
        ("orders", ORDERS + f"{AT},add,o,A,hold,{NOON},15,1,1", "side", "not buy or sell"),
        ("orders", ORDERS + f"{AT},add,o,A,buy,{NOON},15,,1", "price", "missing"),
        ("orders", ORDERS + f"{AT},add,o,A,buy,{NOON},15.5,1,1", "minutes", "whole number"),
        ("orders", f"at,action,order,group,mw\n{AT},modify,o,A,1", "price", "no such column"),
        ("orders", ORDERS + f"{AT},cancel,{'o' * 129},A", "order", "longer than 128"),
        ("meters", METERS + f"{AT},m,A,feed_in,{NOON},N.A.,1", "kwh", "missing"),
        ("meters", METERS + f"{AT},m,A,feed_in,{NOON},1,-1", "version", "greater than or equal to 0"),
        ("groups", "group,area\nA,North@South", "area", "character"),
    ],
)
def test_a_row_that_forms_no_command_stops_the_reading(read, table, text, column, cause):
    with pytest.raises(InputError, match=f"{table}.csv, line 2, column {column}: .*{cause}"):
        read(**{table: text})


def test_a_missing_value_is_found_among_rows_of_other_actions(read):
    with pytest.raises(InputError, match="line 4, column mw"):
        read(orders=ORDERS + f"{AT},cancel,o,A\n{AT},modify,o,A,,,,2,2\n{AT},modify,o,A,,,,2,\n")


def test_a_value_that_the_action_does_not_use_gets_a_notice(read):
    (notice,) = read(orders=ORDERS + f"{AT},modify,o,A,,,,2,2,IOC\n").notices
    assert notice.endswith("line 2: restriction is ignored where the action is modify")


def test_an_area_in_another_letter_case_gets_a_notice(read):
    (notice,) = read(system=f"at,area,mw\n{AT},North,1\n{NOON},north,2\n").notices
    assert notice.endswith("system.csv, line 3: the area 'north' is not taken to be 'North'")


def test_a_schedule_is_cut_by_day_and_into_runs(read):
    clocks = ["10:15", "10:00", "10:15", "11:00", "11:07", "22:00"]
    rows = "".join(f"{AT},A,1,production,,2026-06-15T{clock}Z,{mw}\n" for mw, clock in enumerate(clocks))
    today, tomorrow = of_kind(read(schedules=SCHEDULES + rows), messages.SubmitSchedule)
    runs = [(f"{series.start:%H:%M}", series.mw) for series in today.series]
    assert runs == [("10:00", [1, 0]), ("10:15", [2]), ("11:00", [3]), ("11:07", [4])]
    assert (today.id, tomorrow.id, tomorrow.day) == ("schedules.csv:2", "schedules.csv:7", date(2026, 6, 16))


def test_readings_are_batched_in_file_order_with_their_sources(read):
    rows = "".join(f"{AT},m{row},A,feed_in,{NOON},1,1\n" for row in range(BATCH_ROWS + 1))
    full, rest = of_kind(read(meters=METERS + rows), messages.SubmitReadings)
    assert full.meters == [f"m{row}" for row in range(BATCH_ROWS)]
    assert rest.sources == [rest.id] == [f"meters.csv:{BATCH_ROWS + 2}"]


def test_given_rules_replace_the_file_and_set_the_local_clock(tmp_path):
    (tmp_path / "groups.csv").write_text("group,area\n")
    (tmp_path / "rules.toml").write_text("broken")
    (tmp_path / "system.csv").write_text("at,area,mw\n2026-06-15 08:00,East,1\n")
    rules = Rulebook(market={"time_zone": "Asia/Shanghai"})
    case = read_case(tmp_path, rules)
    assert case.rules == case.commands[0].rules == rules
    assert case.commands[-1].at == datetime.fromisoformat("2026-06-15T00:00Z")


def test_a_table_has_one_file_of_any_format(tmp_path):
    shutil.copytree(QUARTER_HOUR, tmp_path, dirs_exist_ok=True)
    (tmp_path / "Orders.CSV.gz").write_bytes(gzip.compress((tmp_path / "orders.csv").read_bytes()))
    with pytest.raises(InputError, match=r"Orders\.CSV\.gz and orders\.csv"):
        read_case(tmp_path)
    (tmp_path / "orders.csv").unlink()
    assert meaning(read_case(tmp_path)) == meaning(read_case(QUARTER_HOUR))


@pytest.mark.parametrize(
    ("name", "text", "notice"),
    [
        ("order.csv", "", "did you mean orders.csv?"),
        ("energy-bids (1).csv", "", "did you mean energy_bids.csv?"),
        ("meters.xls", "", "did you mean meters.csv?"),
        ("rules.toml.txt", "", "did you mean rules.toml?"),
        ("schedules/notes.txt", "to do", "is ignored"),
        ("schedule/a.xml", "<a/>", "did you mean schedules/?"),
        ("a.xml", "<a/>", "move it to schedules/"),
        ("weather.csv", "start,temperature\n", None),
        ("README.md", "", None),
        ("~$orders.xlsx", "", None),
        ("expected/trades.csv", "", None),
    ],
)
def test_a_file_that_may_have_been_meant_to_count_gets_a_notice(tmp_path, read, name, text, notice):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text(text)
    assert [notice in each for each in read().notices] == ([True] if notice else [])


def test_a_case_needs_a_folder_with_groups(tmp_path):
    with pytest.raises(InputError, match=r"needs groups\.csv"):
        read_case(tmp_path)
    with pytest.raises(InputError, match="folder"):
        read_case(tmp_path / "nowhere")


@pytest.mark.parametrize("name", ["quarter-hour", "long-day", "short-day-2022"])
def test_a_written_case_reads_back(shared, tmp_path, name):
    case = read_case(shared / "cases" / name)
    write_case(tmp_path, iter(case.commands))
    assert meaning(read_case(tmp_path)) == meaning(case)


def test_both_passes_of_the_autumn_hour_are_written_apart(read, tmp_path):
    case = read(system="at,area,mw\n2025-10-26T00:15Z,N,1\n2025-10-26T01:15Z,N,2\n")
    write_case(tmp_path / "copy", case.commands)
    assert meaning(read_case(tmp_path / "copy")) == meaning(case)


def test_optional_tables_and_columns_read_back(read, tmp_path):
    case = read(
        groups='group,area,kind,manager\n=1+1,North,Trading,"Wind, Ltd"\nB,South\n',
        meter_registry="meter,group,area\nm,=1+1,North\n",
        fcr=f"at,group,start,mw\n{AT},B,{NOON},3\n",
        energy_bids=f"at,bid,group,price,mw,action\n{AT},b,B,-1,2,replace\n{AT},b,B,,,withdraw\n",
        meters=METERS.strip() + f",area\n{AT},m,B,feed_in,{NOON},1,1,South\n{AT},n,B,feed_in,{NOON},1,1\n",
    )
    assert [each.kind for each in of_kind(case, messages.RegisterGroup)] == ["trading", "mixed"]
    assert [each.type for each in case.commands[4:]] == [
        *("RegisterMeter", "ReplaceBid", "WithdrawBid", "HoldFcr", "SubmitReadings")
    ]
    write_case(tmp_path / "copy", case.commands)
    assert "\n'=1+1," in (tmp_path / "copy/groups.csv").read_text()
    assert meaning(read_case(tmp_path / "copy")) == meaning(case)


def test_an_empty_schedule_is_written_as_a_zero(tmp_path):
    empty = messages.SubmitSchedule(id="s", at=AT, group="A", day="2026-06-16", schedule_version=2, series=[])
    write_case(tmp_path, [empty])
    schedule = read_case(tmp_path).commands[-1]
    assert (schedule.day, schedule.schedule_version, schedule.series[0].mw) == (empty.day, 2, [0])


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (messages.SetRules(id="r", rules=Rulebook(preset="germany-2022")), "one rulebook"),
        (messages.RegisterGroup(id="g", group="N.A.", area="North"), "read as something else"),
        (messages.OpenDays(id="d", first_day="2026-06-15", last_day="2026-06-15"), "no row names 2026-06-15"),
    ],
)
def test_what_a_case_cannot_hold_is_refused(tmp_path, command, cause):
    with pytest.raises(InputError, match=cause):
        write_case(tmp_path, [messages.SetRules(id="first", rules=Rulebook()), command])


def test_commands_built_column_by_column_are_what_validating_each_row_gives():
    for layout in LAYOUTS:
        for kind in layout.actions.values() if isinstance(layout, RowByRow) else ():
            checks = kind.__pydantic_decorators__
            assert checks.model_validators | checks.field_validators == {}, "a column would not run these"
    for command in whole_market():
        assert repr(type(command).model_validate(vars(command))) == repr(command)
