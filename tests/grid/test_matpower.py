import gzip
import random
from decimal import Decimal

import pytest

from gridtally.formats.cases import read_case, write_case
from gridtally.formats.matpower import read_matpower, write_matpower
from gridtally.model.errors import InputError
from tests.support import CASES, ROOT

PLAIN = """function mpc = small
mpc.baseMVA = 100;
mpc.bus = [
    1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
    7 1 50 0 2 0 4 1 0 230 1 1.1 0.9;
];
mpc.gen = [1 0 0 0 0 1 100 1 80 10];
mpc.branch = [
    1 7 0 0.1 0 60 0 0 0 0 1 -360 360;
];
mpc.gencost = [2 500 0 3 0.02 14 3];
"""
ORNATE = """% It's a case [with brackets; and 'quotes' in comments, by M\xfcller
function s = small()
%{
s.bus = [ 9 9 9 ];
%}
s.version = '2'; s.baseMVA = 1e2;  # Octave's comment
s.bus_name = { 'North ] % ;'; "it's"; 'it''s [' };
s.bus = [1, 3, 0, 0, 0, 0, 1, 1, 0, 230, 1, 1.1, 0.9  % no semicolon

%   8 1 99 0 0 0 1 1 0 230 1 1.1 0.9
    7.0 1 5e1 0 2 0 ... carried on
    4 1 0 400/sqrt(3) 1 1.1 .9];
s.gen = [1; 0; 0; Inf; -Inf; 1; 100; 1; 80; +10]';
s.branch = [1 7 0 0.1 0 60 NaN 0 0 0 1];
s.gencost = [2 500 0 4 0 0.02 14 3; 2 0 0 2 1 0];
s.areas = [1 1]; s.extra.note = sprintf('%d', 3);
return;
s.baseMVA = 1;
"""


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "grid.m").write_bytes(text if isinstance(text, bytes) else text.encode("latin-1"))
        return read_matpower(tmp_path / "grid.m")

    return read


def test_the_columns_of_the_dc_model_are_read(read):
    network, notices = read(PLAIN)
    bus, (line,), (unit,) = network.buses[1], network.lines, network.units
    assert (bus.bus, bus.load_mw, bus.shunt_mw, bus.area, notices) == (7, 50, 2, 4, [])
    assert (line.from_bus, line.to_bus, line.reactance, line.rating_mw) == (1, 7, Decimal("0.1"), 60)
    assert (unit.min_mw, unit.max_mw, unit.startup_cost, unit.polynomial) == (
        10,
        80,
        500,
        [3, 14, Decimal("0.02")],
    )


@pytest.mark.parametrize(
    "text",
    [
        ORNATE,
        ORNATE.replace("\n", "\r\n"),
        gzip.compress(PLAIN.encode()),
        PLAIN.encode("utf-8-sig"),
        PLAIN.partition("\n")[2],
        PLAIN.replace("mpc =", "[baseMVA, bus, gen, branch, areas, gencost] =").replace("mpc.", ""),
        PLAIN + "fixed = 0;\nif fixed\n  k = find(mpc.gen(:, 9));\n  mpc.gen(k, 10) = 0;\nend\nend\n",
    ],
    ids=["ornate", "crlf", "gzip", "bom", "script", "version 1", "dead code"],
)
def test_the_ways_of_writing_a_case_mean_the_same(read, text):
    assert read(text)[0] == read(PLAIN)[0]


def test_trailing_code_that_converts_units_is_carried_out(read):
    network, _ = read(
        PLAIN
        + """[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
            VA, BASE_KV] = idx_bus;
        volts = mpc.bus(1, BASE_KV) * 1e3;
        mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) * (volts^2 / 529e8) * 3;
        mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
        pf = 0.8; mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
        mpc.bus(2:end, 3) = mpc.bus(2:end, PD) .* pf;
        """
    )
    assert (network.buses[1].load_mw, network.lines[0].reactance) == (Decimal("0.04"), Decimal("0.3"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 7 0 0.1", "1 8 0 0.1", r"line 9: line 1 \(1-8\) leads to the unknown bus 8"),
        ("1 7 0 0.1", "1 7 0 0", r"line 9: line 1 \(1-7\) has zero reactance"),
        ("7 1 50", "1 1 50", "line 5: bus 1 is given twice"),
        ("7 1 50", "7 1 fifty", "line 5, column 3: 'fifty' is not a number"),
        ("7 1 50", "7 1 NaN", "line 5, column 3: NaN cannot be used"),
        ("7 1 50", "7 1 1e9", "line 5: load_mw should be less than"),
        ("[1 0 0", "[2 0 0", "line 7: unit 1 is at the unknown bus 2"),
        ("80 10]", "80]", "line 7, column 10: the row ends"),
        ("80 10]", "80 90]", "line 7: unit 1 has a minimum above"),
        ("0.02", "-0.02", "line 11: the cost of unit 1 is not convex"),
        ("3 0.02", "4 1 0.02", "line 11, column 5: .* quadratic at most"),
        ("mpc.gencost", "costs", "has no mpc.gencost"),
        ("14 3];", "14", "line 11: a bracket that opens here is never closed"),
        ("14 3];", "14 3];\nmpc = scale_load(2, mpc);", "line 12: .* cannot be followed"),
        ("14 3];", "14 3];\nfor k = 1:2\nmpc.bus(k, 3) = 0;\nend", "line 13: .* cannot be followed"),
    ],
)
def test_a_fault_is_named_with_its_place(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(PLAIN.replace(old, new))


def test_what_has_no_effect_gets_a_notice(read):
    _, notices = read(PLAIN.replace("-360 360", "-30 30") + "mpc.dcline = [1 7 1 10 10];")
    assert ["dcline" in notices[0], "angle" in notices[1]] == [True, True]


def test_interface_limits_are_not_dropped_in_silence(read):
    _, (notice,) = read(PLAIN + "mpc.if.map = [1 1];\nmpc.if.lims = [1 -10 10];")
    assert "mpc.if.map has no effect" in notice


def test_a_statement_on_the_line_of_its_block_is_carried_out_or_named(read):
    network, _ = read(PLAIN + "if 0\nelse mpc.gen(1, PMAX) = 77;\nend")
    assert network.units[0].max_mw == 77
    with pytest.raises(InputError, match="cannot be followed"):
        read(PLAIN + "if (cap) mpc.gen(1, PMAX) = 77; end")


def test_a_damaged_file_is_read_or_refused_and_never_crashes(read):
    chance, refused = random.Random(1), 0
    text = ORNATE.replace("return;", "s.bus(:, [3 4]) = s.bus(:, [3 4]) / 2^2;")
    for _ in range(400):
        place = chance.randrange(len(text))
        try:
            read(
                text[:place]
                + chance.choice([*"[]();'%\n-.:0e", "", "1e999"])
                + text[place + chance.randrange(3) :]
            )
        except InputError:
            refused += 1
    assert 50 < refused < 350


def test_a_written_network_reads_back_the_same(read):
    network, _ = read(PLAIN.replace("2 500 0 3 0.02 14 3", "1 0 0 2 0 0 80 900").replace("7 1 50", "7 4 50"))
    assert read(write_matpower(network))[0] == network


@pytest.mark.parametrize(
    "folder", [ROOT / "examples" / "grid-30-bus", CASES / "grid-two-stages", CASES / "grid-redispatch"]
)
def test_a_case_saved_again_has_the_same_commands(folder, tmp_path):
    case = read_case(folder)
    write_case(tmp_path, case.commands)
    before, after = (
        [each.model_dump(exclude={"id"}) for each in one.commands] for one in (case, read_case(tmp_path))
    )
    assert (before, case.notices) == (after, [])
