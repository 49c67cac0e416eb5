"""Writes the tables into a folder, as their events stream past."""

import csv
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from gridtally.reporting.dispatch import Handlers
from gridtally.reporting.tables import TABLES
from gridtally.reporting.tables.base import Table

Row = tuple[object, ...]


class TableFiles(ExitStack):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder
        self._writers: dict[str, Callable[[Iterable[Row]], None]] = {}
        self._held: defaultdict[str, dict[Row, Row]] = defaultdict(dict)

    def handlers(self) -> Handlers:
        return ((table.source, partial(self._add, table)) for table in TABLES)

    def _add(self, table: Table, source: object) -> None:
        if table.key:
            key = [table.columns.split(",").index(name) for name in table.key.split(",")]
            self._held[table.name] |= {tuple(row[index] for index in key): row for row in table.rows(source)}
        elif rows := list(table.rows(source)):
            self._write(table, rows)

    def finish(self) -> None:
        for table in TABLES:
            held = self._held.pop(table.name, {})
            if held or table.always:
                self._write(table, held.values())

    def _write(self, table: Table, rows: Iterable[Row]) -> None:
        if table.name not in self._writers:
            path = self._folder / f"{table.name}.csv"
            writer = csv.writer(
                self.enter_context(path.open("w", encoding="utf-8", newline="")), lineterminator="\n"
            )
            writer.writerow(table.columns.split(","))
            self._writers[table.name] = writer.writerows
        self._writers[table.name](rows)
