"""From a network to a case file."""

from collections.abc import Iterable
from itertools import chain

from gridtally.formats.matpower.reading import ISOLATED, PIECEWISE, POLYNOMIAL
from gridtally.model.messages.grid_network import Generator, Line, Network


def write_matpower(network: Network) -> str:
    """A case file with what the DC model needs, and neutral figures in the other columns."""
    reference = next((bus for bus in network.buses if bus.in_service), None)
    kinds = [3 if bus is reference else 1 if bus.in_service else ISOLATED for bus in network.buses]
    matrices: dict[str, Iterable[tuple[object, ...]]] = {
        "bus": (
            (bus.bus, kind, bus.load_mw, 0, bus.shunt_mw, 0, bus.area, 1, 0, 1, 1, 1, 1)
            for bus, kind in zip(network.buses, kinds, strict=True)
        ),
        "gen": (
            (each.bus, 0, 0, 0, 0, 1, 100, int(each.in_service), each.max_mw, each.min_mw)
            for each in network.units
        ),
        "branch": map(_line_row, network.lines),
        "gencost": _cost_rows(network.units),
    }
    text = f"function mpc = grid\nmpc.version = '2';\nmpc.baseMVA = {network.base_mva};\n"
    for name, rows in matrices.items():
        text += (
            f"mpc.{name} = [\n" + "".join("\t" + "\t".join(map(str, row)) + ";\n" for row in rows) + "];\n"
        )
    return text


def _line_row(line: Line) -> tuple[object, ...]:
    ends, transformer = (line.from_bus, line.to_bus), (line.tap, line.shift_degrees)
    return *ends, 0, line.reactance, 0, line.rating_mw, 0, 0, *transformer, int(line.in_service), -360, 360


def _cost_rows(units: list[Generator]) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = [
        (PIECEWISE, unit.startup_cost, 0, len(unit.points), *chain(*unit.points))
        if unit.points
        else (POLYNOMIAL, unit.startup_cost, 0, len(unit.polynomial), *unit.polynomial[::-1])
        for unit in units
    ]
    width = max(map(len, rows), default=0)
    return [row + (0,) * (width - len(row)) for row in rows]
