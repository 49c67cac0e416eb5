"""Networks for tests: small ones by hand or by chance, and the IEEE ones that PYPOWER carries."""

import tempfile
from copy import deepcopy
from datetime import UTC, datetime
from decimal import Decimal
from importlib import import_module
from pathlib import Path

from gridtally.formats.matpower import read_matpower
from gridtally.grid.nodal.clearing import clear
from gridtally.grid.problem import BILLION, Assets, Period, Problem
from gridtally.grid.solver.topology import Grid
from gridtally.model.messages.grid_inputs import UnitDescribed
from gridtally.model.messages.grid_network import Bus, Generator, Line, Network
from gridtally.model.periods import PERIOD
from gridtally.model.rules.grid import GridRules

FIRST = datetime(2026, 6, 15, 10, tzinfo=UTC)


def unit(bus, max_mw, price, min_mw=0, constant=0, quadratic=0, **more):
    polynomial = [str(each) for each in (constant, price, quadratic)]
    return Generator(bus=bus, max_mw=str(max_mw), min_mw=str(min_mw), polynomial=polynomial, **more)


def line(from_bus, to_bus, rating_mw=0, reactance="0.1", **more):
    return Line(from_bus=from_bus, to_bus=to_bus, rating_mw=str(rating_mw), reactance=reactance, **more)


def network(loads, lines, units):
    """`loads` has the MW of buses 1, 2, ..."""
    buses = [Bus(bus=bus, load_mw=str(mw)) for bus, mw in enumerate(loads, 1)]
    return Network(buses=buses, lines=lines, units=units)


def random_network(chance, buses=8):
    """Meshed, with cheap power far from the load, and at each bus a dear unit that can always serve it."""
    loads = [chance.choice([0, 20, 45.5, 80]) for _ in range(buses)]
    ends = [(chance.randint(1, bus - 1), bus) for bus in range(2, buses + 1)]
    ends += [chance.sample(range(1, buses + 1), 2) for _ in range(buses // 2)]
    lines = [line(*each, chance.choice([0, 25, 60]), str(chance.randint(5, 40) / 100)) for each in ends]
    cheap = [
        unit(chance.randint(1, buses), 150, chance.choice([10, 20, 30]), quadratic=chance.choice([0, 0.03]))
        for _ in range(3)
    ]
    return network(loads, lines, [*cheap, *(unit(bus, 120, 50 + bus) for bus in range(1, buses + 1))])


def period(factor=1, **given):
    return Period(factors={"day_ahead": round(Decimal(str(factor)) * BILLION)}, **given)


def problem_of(grid, periods=None, units=(), rules=None, **assets):
    """`units` are the fields of each described unit, which may be off unless they say otherwise."""
    described = {each["unit"]: UnitDescribed(**{"must_run_ppm": None} | each) for each in units}
    by_start = {FIRST + slot * PERIOD: each for slot, each in enumerate(periods or [period()])}
    return Problem(GridRules(**rules or {}), Assets(grid, described, **assets), by_start)


def cleared(*arguments, **options):
    """Each period's outcome, or its faults."""
    problem = problem_of(*arguments, **options)
    return list(clear(problem, Grid(problem.assets)).values())


def from_pypower(case):
    """By way of a file, so that the reader is checked too."""
    text = f"mpc.baseMVA = {case['baseMVA']};\n"
    for name in ("bus", "gen", "branch", "gencost"):
        rows = ";\n".join(" ".join(map(repr, row)) for row in case[name].tolist())
        text += f"mpc.{name} = [\n{rows}\n];\n"
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "grid.m").write_text(text)
        return read_matpower(path)[0]


def reference_solution(case):
    from pypower.api import ppoption, rundcopf

    tolerances = {f"PDIPM_{name}TOL": 1e-9 for name in ("GRAD", "COMP", "COST")}
    solved = rundcopf(deepcopy(case), ppoption(VERBOSE=0, OUT_ALL=0, **tolerances))
    assert solved["success"]
    return solved


def ieee_case(buses):
    case = getattr(import_module(f"pypower.case{buses}"), f"case{buses}")()
    case["gen"] = case["gen"].astype(float)
    return case


def congested(case, count=4):
    """The case with its busiest lines rated below what they would like to carry, each by its own share."""
    flows = abs(reference_solution(case)["branch"][:, 13])
    for row in flows.argsort()[::-1]:
        tighter = deepcopy(case)
        tighter["branch"][row, 5] = round((0.8 + count / 50) * flows[row], 1)
        if not isinstance(cleared(from_pypower(tighter), [period(1.02)])[0], list):
            case, count = tighter, count - 1
        if not count:
            return case
    raise AssertionError("too few lines can be limited")
