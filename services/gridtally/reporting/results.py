"""Writes the result tables and the report of a log, as it streams past."""

from collections.abc import Iterable
from pathlib import Path

from gridtally.model.messages import Message
from gridtally.reporting.dispatch import Handlers, dispatch, marked
from gridtally.reporting.documents import Documents
from gridtally.reporting.imbalances import FinalLines
from gridtally.reporting.report import Report
from gridtally.reporting.summary import Summary
from gridtally.reporting.tables.writing import TableFiles


def write_results(log: Iterable[Message], folder: Path, title: str) -> Summary:
    report, summary = Report(title), Summary()
    with TableFiles(folder) as tables:
        dispatch(
            FinalLines().among(log), tables.handlers(), report.handlers(), marked(summary), _answers(folder)
        )
        tables.finish()
    report.write(folder / "report.html")
    return summary


def _answers(folder: Path) -> Handlers:
    documents = Documents()

    def write(message: Message) -> None:
        if document := documents.answer_to(message):
            document.write(folder, message.at)

    return ((kind, write) for kind in Documents.READS)
