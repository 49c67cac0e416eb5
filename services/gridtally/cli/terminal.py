"""What the commands print. Users' text is never read as markup."""

from collections.abc import Iterable, Iterator

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Table

from gridtally.model.messages import Message, Tick

out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)


def complain(error: object) -> None:
    err.print(f"error: {error}", style="red")


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        err.print(f"notice: {notice}", style="yellow")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def figures(first: str, *others: str) -> Table:
    """A table of one name and some numbers a row."""
    table = Table(box=None, pad_edge=False, header_style="dim")
    table.add_column(first, overflow="fold")
    for heading in others:
        table.add_column(heading, justify="right", no_wrap=True)
    return table


def with_progress(log: Iterable[Message]) -> Iterator[Message]:
    """Pass a log through, showing on a terminal how far it is."""
    columns = SpinnerColumn(), TextColumn("{task.description}"), TimeElapsedColumn()
    with Progress(*columns, console=err, transient=True, disable=not err.is_terminal) as progress:
        task = progress.add_task("Starting")
        for count, message in enumerate(log):
            if type(message) is Tick and count:
                progress.update(task, description=f"{message.at:%Y-%m-%d %H:%M} UTC, {count:,} messages")
            yield message
