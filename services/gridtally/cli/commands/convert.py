"""`gridtally convert`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from gridtally.cli import terminal
from gridtally.cli.output import print_table, staged
from gridtally.cli.reading_flags import reading_flags
from gridtally.cli.terminal import counted

if TYPE_CHECKING:
    from gridtally.formats.tables import ReadOptions


@reading_flags()
def convert(
    file: Annotated[Path, Argument(metavar="FILE", help="A table, an ESS or IEC schedule, or MSCONS.")],
    to_case: Annotated[
        Path | None,
        Option(metavar="DIR", help="Add a bid list, an order history or the aFRR setpoint to this case."),
    ] = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Print a file's series as series,start,value,unit: quarter-hours in UTC, in the file's own unit."""
    from gridtally.formats.series import read_series, series_rows

    if to_case:
        _add_to_case(file, to_case, reading)
        return
    with terminal.err.status("Reading the file"):
        read = read_series(file, reading)
    terminal.notify(read.notices)
    print_table(series_rows(read.series))


def _add_to_case(file: Path, case: Path, reading: "ReadOptions") -> None:
    from gridtally.formats.published import read_published, save_tables

    with terminal.err.status("Reading the file"):
        published = read_published(file, reading)
        with staged(case) as scratch:
            counts = save_tables(published, case, scratch)
    terminal.notify(published.notices)
    for name, count in counts.items():
        terminal.out.print(f"{case / name}: {counted(count, 'row')}")
