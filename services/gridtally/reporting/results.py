"""Writes the result tables and the report of a log, as it streams past."""

from collections.abc import Iterable
from pathlib import Path

from gridtally.model.messages import InvoicesIssued, Message, PeriodSettled, RulesSet
from gridtally.model.rulebook import Rulebook
from gridtally.reporting.documents import Documents
from gridtally.reporting.imbalances import FinalLines, PeriodLines
from gridtally.reporting.report import Report
from gridtally.reporting.summary import Summary
from gridtally.reporting.tables.writing import TableFiles


def write_results(log: Iterable[Message], folder: Path, title: str) -> Summary:
    with TableFiles(folder) as tables:
        results = _Results(folder, title, tables)
        for message in log:
            results.add(message)
        results.add_lines(results.lines.take_all())
        tables.finish()
    results.report.write(folder / "report.html")
    return results.summary


class _Results:
    def __init__(self, folder: Path, title: str, tables: TableFiles) -> None:
        self.report, self.summary, self.lines = Report(title), Summary(), FinalLines()
        self._folder, self._documents, self._zone = folder, Documents(), Rulebook().zone
        self._tabulate = tables.add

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
