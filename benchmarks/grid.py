"""Times nodal clearing against PyPSA: 24 hours of the IEEE 118-bus network, with prices, both on HiGHS.

    python benchmarks/grid.py [--runs N]

Each side builds its model from figures in memory, solves it on one thread, and reads out dispatch, flows and
prices. The exit status is 1 if the two disagree, or the target is missed.
"""

import argparse
import logging
import math
import time
import warnings
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pypsa
from pypower.case118 import case118

from gridtally.grid.nodal.clearing import clear
from gridtally.grid.problem import BILLION, Assets, Outcome, Period, Problem
from gridtally.grid.solver.topology import Grid
from gridtally.model.messages.grid_network import Bus, Generator, Line, Network
from gridtally.model.rules.grid import GridRules

FIRST = datetime(2026, 6, 15, tzinfo=UTC)
# All different, so that no hour's answer serves for another.
FACTORS = [round(0.85 + 0.2 * math.sin((hour - 8.3) * math.pi / 12), 4) for hour in range(24)]
# The network is published without ratings that bind. Ours differ, since a bus between two full
# lines of one rating would have a range of prices.
RATING_MW, RATING_STEP_MW = 160, Decimal("0.1")
LEAST_SPEED_UP = 3


def ieee_118(quadratic: bool) -> Network:
    case = case118()
    costs = [
        # Without the square, its mean over the unit's range keeps the units' prices apart.
        (0, row[5], row[4]) if quadratic else (0, round(row[5] + row[4] * unit[8] + index / 100, 2))
        for index, (row, unit) in enumerate(zip(case["gencost"].tolist(), case["gen"].tolist(), strict=True))
    ]
    return Network(
        buses=[Bus(bus=row[0], load_mw=row[2]) for row in case["bus"].tolist()],
        lines=[
            Line(
                from_bus=row[0],
                to_bus=row[1],
                reactance=row[3],
                tap=row[8],
                rating_mw=RATING_MW + index * RATING_STEP_MW,
            )
            for index, row in enumerate(case["branch"].tolist())
        ],
        units=[
            Generator(bus=row[0], max_mw=row[8], polynomial=cost)
            for row, cost in zip(case["gen"].tolist(), costs, strict=True)
        ],
    )


def by_gridtally(network: Network) -> np.ndarray:
    periods = {
        FIRST + timedelta(hours=hour): Period(factors={"day_ahead": round(factor * BILLION)})
        for hour, factor in enumerate(FACTORS)
    }
    problem = Problem(GridRules(), Assets(network), periods)
    outcomes = clear(problem, Grid(problem.assets)).values()
    return np.array([each.price_cents for each in outcomes if isinstance(each, Outcome)]) / 100


def by_pypsa(network: Network) -> np.ndarray:
    model, buses = pypsa.Network(), [str(bus.bus) for bus in network.buses]
    model.set_snapshots(range(len(FACTORS)))
    model.add("Bus", buses)
    loads = np.outer(FACTORS, [float(bus.load_mw) for bus in network.buses])
    model.add("Load", buses, bus=buses, p_set=pd.DataFrame(loads, model.snapshots, buses))
    model.add(
        "Line",
        [f"line {index}" for index in range(len(network.lines))],
        bus0=[str(line.from_bus) for line in network.lines],
        bus1=[str(line.to_bus) for line in network.lines],
        x=[float(line.reactance * (line.tap or 1)) for line in network.lines],
        s_nom=[float(line.rating_mw) for line in network.lines],
    )
    model.add(
        "Generator",
        [f"unit {index}" for index in range(len(network.units))],
        bus=[str(unit.bus) for unit in network.units],
        p_nom=[float(unit.max_mw) for unit in network.units],
        marginal_cost=[float(unit.polynomial[1]) for unit in network.units],
        marginal_cost_quadratic=[float(sum(unit.polynomial[2:])) for unit in network.units],
    )
    # The direct interface is PyPSA's fastest: it writes no file.
    options = {"threads": 1, "output_flag": False}
    _, condition = model.optimize(solver_name="highs", io_api="direct", solver_options=options)
    if condition != "optimal":
        raise SystemExit(f"PyPSA ended with: {condition}")
    return np.asarray(model.buses_t.marginal_price[buses])


def timed(
    work: Callable[[Network], np.ndarray], network: Network, runs: int
) -> tuple[np.ndarray, float, float]:
    """The prices, and the least wall and CPU seconds."""
    times = []
    for _ in range(runs):
        began = time.perf_counter(), time.process_time()
        prices = work(network)
        times.append((time.perf_counter() - began[0], time.process_time() - began[1]))
    return prices, *np.min(times, axis=0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=3, help="the best of so many counts")
    runs, is_met = parser.parse_args().runs, True
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    for costs in ("linear", "quadratic"):
        network = ieee_118(costs == "quadratic")
        ours, wall, cpu = timed(by_gridtally, network, runs)
        theirs, their_wall, their_cpu = timed(by_pypsa, network, runs)
        difference, congested = np.abs(ours - theirs).max(), (np.ptp(ours, axis=1) > 0).sum()
        print(
            f"{costs} costs: {congested} of 24 hours congested, prices within {difference:.4f} of each other"
        )
        print(f"  Gridtally {wall:7.3f} s, {cpu:7.3f} s of CPU")
        print(f"  PyPSA     {their_wall:7.3f} s, {their_cpu:7.3f} s of CPU")
        print(f"  {their_wall / wall:.1f} times as fast, {their_cpu / cpu:.1f} times by CPU", flush=True)
        is_met &= bool(difference < 0.01 and their_wall >= LEAST_SPEED_UP * wall)
    return 0 if is_met else 1


if __name__ == "__main__":
    raise SystemExit(main())
