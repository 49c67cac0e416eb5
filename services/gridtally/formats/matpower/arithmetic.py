"""The little MATLAB that case files use to convert their units: sums and products of numbers and columns."""

import ast
import math
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Every value is a matrix of decimals, as in MATLAB.
Matrix = NDArray[np.object_]

_COLUMNS = (
    "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
    "MODEL STARTUP SHUTDOWN NCOST COST",
    "PQ PV REF NONE",
    "PW_LINEAR POLYNOMIAL",
)
CONSTANTS = {name: Decimal(index) for names in _COLUMNS for index, name in enumerate(names.split(), 1)}
CONSTANTS |= {"pi": Decimal(math.pi), "Inf": Decimal("Inf"), "true": Decimal(1), "false": Decimal(0)}
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.MatMult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {"abs": abs, "sqrt": Decimal.sqrt}
_FUNCTIONS |= {name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")}
_LONGEST = 1000


class NotUnderstood(Exception):
    pass


class Workspace:
    def __init__(self) -> None:
        self.values: dict[str, Matrix] = {name: _scalar(value) for name, value in CONSTANTS.items()}

    def value(self, text: str) -> Matrix:
        return self._guarded(self._value, text)

    def assign(self, target: str, value: Matrix) -> None:
        """To a name, or to some rows and columns of one."""

        def store(node: ast.expr) -> Matrix:
            if not isinstance(node, ast.Call):
                raise NotUnderstood
            matrix = self.values[ast.unparse(node.func)]
            matrix[self._cells(matrix, node)] = value
            return value

        if "(" in target:
            self._guarded(store, target)
        else:
            # Not parsed, since `mpc.if.map` is no name in Python.
            self.values[target.strip()] = value.copy()

    def _guarded(self, work: Callable[[ast.expr], Matrix], text: str) -> Matrix:
        if len(text) > _LONGEST:
            raise NotUnderstood
        text = re.sub(r"\[([^\[\]]*)\]", lambda row: f"[{','.join(row[1].replace(',', ' ').split())}]", text)
        text = re.sub(r"([(,\[]\s*)(\w+)\s*:\s*(\w+)", r"\1span(\2,\3)", text).replace(":", "span(1,end)")
        for matlab, python in (".*", "@"), ("./", "//"), (".^", "^"), ("^", "**"):
            text = text.replace(matlab, python)
        try:
            return work(ast.parse(" ".join(text.split()), mode="eval").body)
        except (
            SyntaxError,
            ValueError,
            ArithmeticError,
            LookupError,
            TypeError,
            RecursionError,
            MemoryError,
        ):
            raise NotUnderstood from None

    def _value(self, node: ast.expr, end: int = 0) -> Matrix:
        match node:
            case ast.Constant(value=int() | float()):
                return _scalar(Decimal(repr(node.value)))
            case ast.Name(id="end") if end:
                return _scalar(Decimal(end))
            case ast.Name() | ast.Attribute():
                return self.values[ast.unparse(node)]
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                return np.asarray(
                    self._value(node.operand, end) * (-1 if isinstance(node.op, ast.USub) else 1)
                )
            case ast.List():
                return np.hstack([self._value(each, end) for each in node.elts])
            case ast.BinOp():
                left, right = self._value(node.left, end), self._value(node.right, end)
                # Without the dot, these are the products and quotients of linear algebra.
                if right.size > 1 and (type(node.op), left.size > 1) in ((ast.Mult, True), (ast.Div, True)):
                    raise NotUnderstood
                return np.asarray(_OPERATORS[type(node.op)](left, right))
            case ast.Call():
                return self._call(node, end)
        raise NotUnderstood

    def _call(self, node: ast.Call, end: int) -> Matrix:
        name = ast.unparse(node.func)
        if name in self.values:
            return np.asarray(self.values[name][self._cells(self.values[name], node)])
        arguments = [self._value(each, end) for each in node.args]
        if name == "span":
            first, last = (min(max(each.item(), 0), end + 1) for each in arguments)
            return np.array([list(map(Decimal, range(int(first), int(last) + 1)))], object)
        (argument,), function = arguments, _FUNCTIONS[name]
        return np.array([[Decimal(function(cell)) for cell in row] for row in argument], object)

    def _cells(self, matrix: Matrix, node: ast.Call) -> Any:
        places = [self._value(each, size).ravel() for each, size in zip(node.args, matrix.shape, strict=True)]
        if not all(1 <= cell <= max(matrix.shape) and cell == int(cell) for each in places for cell in each):
            raise NotUnderstood
        return np.ix_(*([int(cell) - 1 for cell in each] for each in places))


def _scalar(value: Decimal) -> Matrix:
    return np.array([[value]], object)
