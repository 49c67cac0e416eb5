import gzip

import pytest

from gridtally.model.errors import InputError
from gridtally.model.messages import PeriodMetered
from tests.formats.market_files import (
    NOON,
    interchange,
    location,
    of_type,
    play,
    profile,
    refusals,
    register,
    values,
)

GROUPS = {"groups.csv": "group,area\nWIND,Amprion\nCITY,Amprion\n"}
REGISTERED = GROUPS | {"meter_registry.csv": "meter,group\nM1,CITY\n"}
ROW = (
    "at,meter,group,direction,start,kwh,version\n2026-06-15T11:00Z,M1,WIND,withdrawal,2026-06-15T10:00Z,9,1\n"
)
NAMING_WIND = interchange(["NAD+DP", "LOC+237+WIND", "LOC+172+M1", *register(), *values(2)])


def metered(log):
    """The Wh that finally stand, by group and period."""
    return {
        (group.partition("@")[0], event.start): energy_wh
        for event in of_type(log, PeriodMetered)
        for group, energy_wh in zip(event.groups, event.metered_wh, strict=True)
    }


@pytest.mark.parametrize(
    ("files", "group"),
    [
        (REGISTERED | {"meters/a.edi": NAMING_WIND}, "CITY"),
        (GROUPS | {"meters/a.edi": NAMING_WIND, "meters.csv": ROW.replace("WIND", "CITY")}, "WIND"),
        (GROUPS | {"meters/june/a.txt": gzip.compress(profile(2)), "meters.csv": ROW}, "WIND"),
        (GROUPS | {"meters/a.edi": profile(2, meter="CITY")}, "CITY"),
        ({"groups.csv": "group,area\nSOLE,North\n", "meters/a.edi": profile(2)}, "SOLE"),
    ],
)
def test_a_location_finds_its_group(tmp_path, files, group):
    _, log = play(tmp_path, files)
    assert refusals(log) == []
    assert {key: energy_wh for key, energy_wh in metered(log).items() if energy_wh} == {(group, NOON): -2000}


@pytest.mark.parametrize(
    ("first", "second", "stands_wh", "refused"),
    [
        (profile(1), profile(2, created="202606170600"), -2000, 0),
        (profile(1, created="202606170600"), profile(2), -1000, 0),
        (profile(1), profile(2), -2000, 0),
        (profile(1, status="Z18"), profile(2), -2000, 0),
        (profile(1), profile(2, status="67", created="202606170600"), -2000, 0),
        (profile(1), profile(2, status="Z18", created="202606170600"), -1000, 1),
    ],
    ids=range(6),
)
def test_a_later_file_corrects_an_earlier_unless_it_is_only_provisional(
    tmp_path, first, second, stands_wh, refused
):
    _, log = play(tmp_path, REGISTERED | {"meters/1.edi": first, "meters/2.edi": second})
    assert metered(log)["CITY", NOON] == stands_wh
    assert refusals(log) == [("meters/2.edi:1", "stale_version", None)] * refused


def test_a_file_that_is_received_late_does_not_undo_its_correction(tmp_path):
    files = {"meters/1.edi": profile(1), "meters/2.edi": profile(2, created="202606170600")}
    _, log = play(
        tmp_path, REGISTERED | files | {"received.csv": "file,at\nmeters/1.edi,2026-06-20T00:00Z\n"}
    )
    assert (metered(log)["CITY", NOON], refusals(log)) == (-2000, [("meters/1.edi:1", "stale_version", None)])


def test_registers_add_up_in_their_own_units_and_an_unknown_one_is_reported(tmp_path):
    registers = {"1-1?:1.29.0": "1", "1-2?:1.29.0": "8:KWT", "1-1?:2.29.0": "0.01:MWH", "1-1?:3.29.0": "5:K3"}
    body = [segment for code, value in registers.items() for segment in (*register(code), *values(value))]
    case, log = play(tmp_path, REGISTERED | {"meters/a.edi": interchange([*location(), *body])})
    assert metered(log)["CITY", NOON] == 10_000 - 1000 - 2000
    assert len(case.notices) == 2
    assert "'1-1:3.29.0' has no known direction" in case.notices[0]


def test_a_long_or_odd_file_name_still_makes_an_id(tmp_path):
    files = {f"meters/{'x' * 200}\t{number}": profile(number) for number in (1, 2)}
    assert metered(play(tmp_path, REGISTERED | files)[1])["CITY", NOON] == -2000


def test_the_real_file_says_what_it_lacks_until_it_has_it(tmp_path, shared):
    files = GROUPS | {"meters/a.edi": (shared / "data/meters/two-locations-2022-03.edi").read_bytes()}
    with pytest.raises(
        InputError, match=r"'AUA' .* registers.csv.*'00000000001', '00000000002' .* meter_registry.csv"
    ):
        play(tmp_path, files)
    files["registers.csv"] = "register,direction\nAUA,feed_in\n"
    files["meter_registry.csv"] = "meter,group\n00000000001,WIND\n00000000002,CITY\n"
    case, log = play(tmp_path, files)
    assert "after the last invoice run for 2022-03" in case.notices[0]
    assert {reason for _, reason, _ in refusals(log)} == {"gate_closed"}

    case, log = play(tmp_path, {"received.csv": "file,at\na.edi,2022-04-02T00:00Z\n"})
    sums = [sum(wh for (group, _), wh in metered(log).items() if group == name) for name in ("WIND", "CITY")]
    assert (sums, case.notices, refusals(log)) == ([709_500, 1_117_900], [], [])


def test_a_case_takes_a_faulty_file_only_on_request(tmp_path):
    files = REGISTERED | {"meters/a.edi": profile(1).replace(b"UNT+12", b"UNT+3")}
    with pytest.raises(InputError, match="--lenient"):
        play(tmp_path, files)
    case, log = play(tmp_path, files, lenient=True)
    assert (len(case.notices), metered(log)["CITY", NOON]) == (1, -1000)
