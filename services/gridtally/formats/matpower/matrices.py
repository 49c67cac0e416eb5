"""The matrices of a case file, as they stand once its last statement is through."""

import re
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

import numpy as np

from gridtally.formats.matpower.arithmetic import CONSTANTS, Matrix, NotUnderstood, Workspace
from gridtally.formats.matpower.statements import Statement, breaks, statements
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

NEEDED = ("baseMVA", "bus", "gen", "branch", "gencost")
_HEADER = re.compile(r"function\b\s*(?:\[?\s*(\w+)\s*\]?\s*=)?")
_ASSIGNMENT = re.compile(r"(([A-Za-z][\w.]*)\s*(\(.*?\))?)\s*=(?!=)\s*(.*)", re.DOTALL)
_LITERAL = re.compile(r"\[([^\[\]]*)\]('?)")
_BLOCK = re.compile(r"(if|elseif|else|for|while|switch|try|end|endif|endfor|endwhile)\b\s*(.*)", re.DOTALL)
_INLINE_ASSIGNMENT = re.compile(r"(?<![\w.])[A-Za-z][\w.]*+\s*+(?:\([^()]*+\)\s*+)?=(?!=)")


class Placed(NamedTuple):
    matrix: Matrix
    # The line of each row.
    lines: list[int]


def read_matrices(source: str, file: object) -> dict[str, Placed]:
    """By the name of their field. Code that would change a needed one is carried out, or else named."""
    reader = _Reader(file)
    for index, statement in enumerate(statements(source, file)):
        if header := _HEADER.match(statement.text):
            if index:
                break
            # The first version of the format returned its matrices one by one.
            reader.prefix = f"{header[1]}." if header[1] else "" if "," in statement.text else "mpc."
        elif statement.text == "return" and all(reader.blocks):
            break
        else:
            reader.run(statement)
    return {
        name.removeprefix(reader.prefix): Placed(reader.workspace.values[name], lines)
        for name, lines in reader.lines.items()
        if name.startswith(reader.prefix) and name in reader.workspace.values
    }


class _Reader:
    def __init__(self, file: object) -> None:
        self.workspace, self.prefix, self._file = Workspace(), "mpc.", file
        self.lines: dict[str, list[int]] = {}
        # For each open `if` or loop, whether its statements run. None where that cannot be told.
        self.blocks: list[bool | None] = []

    def run(self, statement: Statement) -> None:
        if block := _BLOCK.match(statement.text):
            self._enter(block[1], block[2])
            # A statement may follow `else` or a condition with no comma between them.
            if inline := _INLINE_ASSIGNMENT.search(block[2]):
                self._assign(Statement(statement.line, block[2][inline.start() :]))
        else:
            self._assign(statement)

    def _assign(self, statement: Statement) -> None:
        if False not in self.blocks and (assignment := _ASSIGNMENT.fullmatch(statement.text)):
            target, name, cells, text = assignment.groups()
            is_needed = name in (self.prefix + each for each in NEEDED)
            try:
                if None in self.blocks or name == self.prefix[:-1]:
                    raise NotUnderstood
                line = statement.line + breaks(statement.text[: assignment.start(4)])
                value, lines = self._value(text, line, is_needed)
                self.workspace.assign(target, value)
                if not cells:
                    self.lines[name] = lines
            except NotUnderstood:
                if is_needed or (name == self.prefix[:-1] and text not in ("struct", "struct()", "[]")):
                    cause = f"{quoted(statement.text)} changes the network in a way that cannot be followed"
                    advice = "run the file in MATPOWER, and save the result with savecase"
                    raise InputError(f"{cause}; {advice}", self._file, statement.line) from None
                if name not in CONSTANTS:
                    self.workspace.values.pop(name, None)

    def _enter(self, word: str, condition: str) -> None:
        if word.startswith("end"):
            del self.blocks[-1:]
        elif word.startswith("else"):
            if self.blocks:
                is_known = word == "else" and self.blocks[-1] is not None
                self.blocks[-1] = not self.blocks[-1] if is_known else None
        else:
            try:
                self.blocks.append(bool(self.workspace.value(condition).all()) if word == "if" else None)
            except NotUnderstood:
                self.blocks.append(None)

    def _value(self, text: str, line: int, is_needed: bool) -> Placed:
        literal = _LITERAL.fullmatch(text)
        if not literal:
            value = self.workspace.value(text)
            return Placed(value, [line] * len(value))
        rows, lines = [], []
        for physical in literal[1].split("\n"):
            for cells in filter(None, (row.replace(",", " ").split() for row in physical.split(";"))):
                rows.append(
                    [self._number(cell, line, place, is_needed) for place, cell in enumerate(cells, 1)]
                )
                lines.append(line)
            line += 1 + breaks(physical)
        # Rows of costs are often written without the zeros that would make them equally long.
        width = max(map(len, rows), default=0)
        matrix = np.array([row + [None] * (width - len(row)) for row in rows], object).reshape(
            len(rows), width
        )
        return Placed(matrix.T, lines[:1] * width) if literal[2] else Placed(matrix, lines)

    def _number(self, cell: str, line: int, column: int, is_needed: bool) -> Decimal:
        try:
            return Decimal(cell)
        except InvalidOperation:
            try:
                number: Decimal = self.workspace.value(cell).item()
            except (NotUnderstood, ValueError):
                if is_needed:
                    raise InputError(f"{quoted(cell)} is not a number", self._file, line, column) from None
                raise NotUnderstood from None
            return number
