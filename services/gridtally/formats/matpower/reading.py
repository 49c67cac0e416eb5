"""From a case file's matrices to a network."""

from collections.abc import Callable, Iterator
from decimal import Context, Decimal
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from gridtally.formats.matpower.matrices import NEEDED, Placed, read_matrices
from gridtally.formats.tables.unpacking import read_bytes, unpack
from gridtally.model.errors import InputError
from gridtally.model.messages.grid_network import FIGURE_PLACES, MAX_MW, Bus, Generator, Line, Network

Built = TypeVar("Built")

ISOLATED, PIECEWISE, POLYNOMIAL = 4, 1, 2
MATRIX_OF = {"buses": "bus", "lines": "branch", "units": "gen", "costs": "gencost"}
_WIDE = Context(prec=60)


class _Row:
    """Columns count from 1, as in MATPOWER's manual."""

    def __init__(self, cells: list[Decimal | None], file: object, line: int) -> None:
        self._cells, self._file, self._line = cells, file, line

    def error(self, cause: str, column: int | None = None) -> InputError:
        return InputError(cause, self._file, self._line, column)

    def figure(self, column: int, beyond: int | None = None) -> Decimal:
        """`beyond` stands for a limit so large that it is none."""
        cell = self._cells[column - 1] if column <= len(self._cells) else None
        if cell is None:
            raise self.error("the row ends before this column", column)
        if beyond is not None and not cell.is_nan() and cell.copy_abs() > MAX_MW:
            return Decimal(beyond).copy_sign(cell)
        if not cell.is_finite() or cell.copy_abs() > 10**10:
            raise self.error(f"{cell} cannot be used here", column)
        is_too_fine = -int(cell.as_tuple().exponent) > FIGURE_PLACES
        return _WIDE.quantize(cell, Decimal(1).scaleb(-FIGURE_PLACES)) if is_too_fine else cell

    def whole(self, column: int) -> int:
        figure = self.figure(column)
        if figure != int(figure):
            raise self.error(f"{figure} is not a whole number", column)
        return int(figure)

    def built(self, kind: Callable[..., Built], **fields: Any) -> Built:
        try:
            return kind(**fields)
        except ValidationError as error:
            fault = error.errors()[0]
            raise self.error(f"{fault['loc'][0]} {fault['msg'].removeprefix('Input ')}") from None


def read_matpower(path: Path) -> tuple[Network, list[str]]:
    """The network, and notices of what the file holds that has no effect."""
    data = unpack(read_bytes(path), path)
    is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    found = read_matrices(data.decode("utf-16" if is_wide else "utf-8-sig", errors="replace"), path)
    for name in NEEDED:
        if name not in found or (not found[name].lines and name in ("baseMVA", "bus")):
            raise InputError(f"has no mpc.{name}, which a MATPOWER case needs for clearing", path)
    rows = {name: _rows(found[name], path) for name in NEEDED}
    if len(rows["gencost"]) not in (len(rows["gen"]), 2 * len(rows["gen"])):
        raise InputError(f"mpc.gen has {len(rows['gen'])} rows, and mpc.gencost {len(rows['gencost'])}", path)
    network = rows["baseMVA"][0].built(
        Network,
        base_mva=rows["baseMVA"][0].figure(1),
        buses=list(map(_bus, rows["bus"])),
        lines=list(map(_line, rows["branch"])),
        units=list(map(_unit, rows["gen"], rows["gencost"])),
    )
    if flaw := next(network.flaws(), None):
        raise rows[MATRIX_OF[flaw.part]][flaw.row].error(flaw.cause)
    return network, [f"{path}: {notice}" for notice in _unused(found)]


def _rows(placed: Placed, file: object) -> list[_Row]:
    return [_Row(cells, file, line) for cells, line in zip(placed.matrix.tolist(), placed.lines, strict=True)]


def _bus(row: _Row) -> Bus:
    loads = {"load_mw": row.figure(3), "shunt_mw": row.figure(5)}
    return row.built(Bus, bus=row.whole(1), in_service=row.whole(2) != ISOLATED, area=row.whole(7), **loads)


def _line(row: _Row) -> Line:
    return row.built(
        Line,
        from_bus=row.whole(1),
        to_bus=row.whole(2),
        reactance=row.figure(4),
        rating_mw=row.figure(6, beyond=0),
        tap=row.figure(9),
        shift_degrees=row.figure(10),
        in_service=row.figure(11) > 0,
    )


def _unit(row: _Row, cost: _Row) -> Generator:
    model, count = cost.whole(1), cost.whole(4)
    if model not in (PIECEWISE, POLYNOMIAL):
        raise cost.error("the cost model is 1 (piecewise linear) or 2 (polynomial)", 1)
    if not 0 <= count <= 200:
        raise cost.error("a cost has up to 200 points or coefficients", 4)
    figures = [cost.figure(5 + place) for place in range(count * (2 if model == PIECEWISE else 1))]
    if model == POLYNOMIAL and any(figures[:-3]):
        raise cost.error("a polynomial cost can be quadratic at most", 5)
    return row.built(
        Generator,
        bus=row.whole(1),
        in_service=row.figure(8) > 0,
        max_mw=row.figure(9, beyond=MAX_MW),
        min_mw=row.figure(10, beyond=MAX_MW),
        startup_cost=cost.figure(2),
        polynomial=figures[::-1][:3] if model == POLYNOMIAL else [],
        points=list(zip(figures[::2], figures[1::2], strict=True)) if model == PIECEWISE else [],
    )


def _unused(found: dict[str, Placed]) -> Iterator[str]:
    for name in ("dcline", "if.map", "reserves.req"):
        if name in found and found[name].lines:
            yield f"mpc.{name} has no effect on the results"
    angles = found["branch"].matrix[:, 11:13].ravel()
    if any(angle and angle.is_finite() and angle.copy_abs() < 360 for angle in angles):
        yield "limits on angle differences have no effect on the results"
