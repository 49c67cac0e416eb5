"""`gridtally compare-priority`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from gridtally.cli import options, terminal
from gridtally.cli.output import staged
from gridtally.cli.reading_flags import reading_flags
from gridtally.model.errors import InputError
from gridtally.model.units import grouped, grouped_mwh

if TYPE_CHECKING:
    from gridtally.formats.tables import ReadOptions


@reading_flags(without=("lenient",))
def compare_priority(
    case: Annotated[Path, Argument(metavar="CASE", help="A folder of tables, with auction_bids.csv.")],
    out: options.Out,
    *,
    reading: "ReadOptions",
) -> None:
    """Clear a case's auction bids under each of the five rules of clean-energy priority."""
    from gridtally.formats.cases import read_case
    from gridtally.studies.clean_priority.outcomes import compare
    from gridtally.studies.clean_priority.writing import write_report, write_table

    with terminal.err.status("Clearing under five rules"):
        read = read_case(case, None, reading)
        trials = compare(read.commands, read.rules)
    terminal.notify(read.notices)
    if refusals := set.intersection(*(set(trial.refusals) for trial in trials.values())):
        first = next(each for each in trials["open"].refusals if each in refusals)
        count = terminal.counted(len(refusals), "row")
        terminal.notify([f"every rule refuses {count}, first {first.source}: {first.detail}"])
    if not any(trial.outcomes for trial in trials.values()):
        raise InputError("there is nothing to compare: no auction has a bid from auction_bids.csv", case)
    with staged(out) as scratch:
        write_table(trials, scratch / "priority.csv")
        write_report(trials, case.resolve().name, scratch / "priority.html")

    table = terminal.figures("Rule", "Price", "Clean", "Other", "Buyers", "Clean sellers", "Other sellers")
    for rule, trial in trials.items():
        total = trial.total
        price = "none" if total.price_cents is None else grouped(total.price_cents, 2)
        energies = (grouped_mwh(energy_wh, 1) for energy_wh in total.energies_wh[:2])
        table.add_row(rule, price, *energies, *(grouped(each, 2) for each in total.surpluses_cents[:3]))
    terminal.out.print(f"Mean price, MWh sold, and surplus in {read.rules.market.currency}", style="bold")
    terminal.out.print(table)
    terminal.out.print(f"\nTable:  {out / 'priority.csv'}\nCurves: {out / 'priority.html'}")
