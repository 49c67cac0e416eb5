"""Tables, and result folders that hold a whole result or none."""

import csv
import io
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from gridtally.cli.summary import print_summary
from gridtally.cli.terminal import out, with_progress
from gridtally.model.errors import InputError
from gridtally.model.messages import Message

LOG_NAME = "events.jsonl.gz"


def print_table(rows: Iterable[Sequence[str]]) -> None:
    # A table is UTF-8 with plain line ends, whatever the terminal's locale.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="")
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    sys.stdout.flush()


def save_table(rows: Iterable[Sequence[str]], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once all are written. Other files there stay."""
    created = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".unfinished-", dir=folder))
    except FileExistsError:
        raise InputError("this is a file, and a folder is needed", folder) from None
    except OSError as error:
        raise InputError(f"cannot write here: {error.strerror}", folder) from None
    try:
        yield scratch
        for file in scratch.iterdir():
            _move(file, folder / file.name)
        created = []
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        for each in created:
            with suppress(OSError):
                each.rmdir()


def _move(source: Path, target: Path) -> None:
    if source.is_dir() and target.is_dir():
        for each in source.iterdir():
            _move(each, target / each.name)
    else:
        source.replace(target)


def publish(log: Iterable[Message], folder: Path, title: str, partitions: int) -> None:
    """Write a log with its tables and report, and print its summary."""
    from gridtally.reporting.results import write_results
    from gridtally.reporting.tables import TABLES
    from gridtally.runtime.logfile import LogWriter

    with staged(folder) as scratch, LogWriter(scratch / LOG_NAME, partitions) as writer:

        def logged() -> Iterator[Message]:
            for message in with_progress(log):
                writer.add(message)
                yield message

        summary = write_results(logged(), scratch, title)
        # What an earlier run wrote and this one does not must not pass for this one's.
        if (folder / LOG_NAME).exists():
            tables = [folder / f"{table.name}.csv" for table in TABLES]
            for stale in (*tables, *folder.glob("answers/????????T??????Z_*.xml")):
                stale.unlink(missing_ok=True)
    print_summary(summary)
    out.print(f"\nTables and log: {folder}\nReport:         {folder / 'report.html'}")
