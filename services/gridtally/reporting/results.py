"""Writes the result tables and the report of a log, as it streams past."""

import csv
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from gridtally.model.messages import InvoicesIssued, Message, PeriodSettled, RulesSet
from gridtally.model.rulebook import Rulebook
from gridtally.reporting.documents import Documents
from gridtally.reporting.imbalances import FinalLines, PeriodLines
from gridtally.reporting.report import Report
from gridtally.reporting.summary import Summary
from gridtally.reporting.tables import TABLES, Rows


def write_results(log: Iterable[Message], folder: Path, title: str) -> Summary:
    with ExitStack() as files:
        results = _Results(folder, title, files)
        for message in log:
            results.add(message)
        results.add_lines(results.lines.take_all())
    results.report.write(folder / "report.html")
    return results.summary


class _Results:
    def __init__(self, folder: Path, title: str, files: ExitStack) -> None:
        self.report, self.summary, self.lines = Report(title), Summary(), FinalLines()
        self._folder, self._documents, self._zone = folder, Documents(), Rulebook().zone
        self._tables: dict[type, tuple[Callable[[Any], Rows], Callable[[Rows], None]]] = {}
        for table in TABLES:
            file = files.enter_context((folder / f"{table.name}.csv").open("w", encoding="utf-8", newline=""))
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(table.columns.split(","))
            self._tables[table.source] = table.rows, writer.writerows

    def add(self, message: Message) -> None:
        self._tabulate(message)
        self.report.add(message)
        self.summary.add(message)
        if document := self._documents.answer_to(message):
            document.write(self._folder, message.at)
        if type(message) is PeriodSettled:
            self.lines.add(message)
        elif type(message) is RulesSet:
            self._zone = message.rules.zone
        elif type(message) is InvoicesIssued and message.final:
            self.add_lines(self.lines.take_month(message.month, self._zone))

    def add_lines(self, periods: Iterable[PeriodLines]) -> None:
        for lines in periods:
            self._tabulate(lines)
            self.report.add_lines(lines)
            self.summary.add_lines(lines)

    def _tabulate(self, source: object) -> None:
        if type(source) in self._tables:
            rows, write = self._tables[type(source)]
            write(rows(source))
