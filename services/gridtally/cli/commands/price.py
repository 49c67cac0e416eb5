"""`gridtally price`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from gridtally.cli import options, terminal
from gridtally.cli.output import print_table
from gridtally.cli.reading_flags import reading_flags
from gridtally.model.errors import InputError

if TYPE_CHECKING:
    from gridtally.formats.tables import ReadOptions


@reading_flags(without=("lenient",))
def price(
    file: Annotated[Path, Argument(metavar="FILE", help="start, balance_mw, index, afrr_price, mfrr_price.")],
    rules: options.Rules = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Print imbalance prices under germany-2022, and how they differ from published ones."""
    from gridtally.audit.prices import price_file, price_rows, price_summary
    from gridtally.formats.rules import read_rules

    rulebook = read_rules(rules or "germany-2022", reading)
    if rulebook.price.rule != "germany-2022":
        raise InputError("published inputs give prices under the preset germany-2022 only", rules)
    with terminal.err.status("Working out the prices"):
        priced, notices = price_file(file, rulebook, reading)
    print_table(price_rows(priced))
    terminal.notify(notices)
    for line in price_summary(priced):
        terminal.err.print(line)
