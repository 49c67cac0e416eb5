"""`gridtally compare-stages`."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from gridtally.cli import options, terminal
from gridtally.cli.output import staged
from gridtally.cli.reading_flags import reading_flags
from gridtally.model.errors import InputError
from gridtally.model.units import grouped

if TYPE_CHECKING:
    from gridtally.formats.tables import ReadOptions


@reading_flags(without=("date_order", "time_zone", "lenient"))
def compare_stages(
    population: Annotated[
        Path | None,
        Argument(
            metavar="[BUYERS]", help="from_percent,to_percent,buyers,mwh. Left out: Guangdong's of 2017."
        ),
    ] = None,
    out: options.Out = Path("out/stages"),
    rules: Annotated[
        str | None, Option(metavar="FILE", help="A rulebook with prices, and stages if any.")
    ] = None,
    shrink: Annotated[int, Option(min=0, max=100, help="Percent by which deviations fall each stage.")] = 15,
    draws: Annotated[int, Option(min=1, max=100_000, help="Months to draw.")] = 400,
    seed: Annotated[int, Option(min=0, help="The same seed gives the same draws.")] = 1,
    *,
    reading: "ReadOptions",
) -> None:
    """Run a population of buyers through the stages of deviation assessment, and draw their fees."""
    from gridtally.formats.rules import read_rules
    from gridtally.studies.deviation import guangdong
    from gridtally.studies.deviation.population import read_population
    from gridtally.studies.deviation.trials import run_trials
    from gridtally.studies.deviation.writing import Study, write_report, write_table

    buyers = read_population(population, reading) if population else guangdong.POPULATION
    rulebook = read_rules(rules, reading) if rules else guangdong.RULES
    terms = rulebook.deviation
    if not (terms.stages or terms.spread or terms.up_price or terms.down_price):
        raise InputError("[deviation] sets no spread, up_price or down_price, so every fee would be 0", rules)
    with terminal.err.status("Drawing deviations"):
        trials = run_trials(buyers, terms, Fraction(shrink, 100), draws, seed)
    is_published = not (population or rules) and shrink == guangdong.SHRINK_PERCENT
    title = population.stem if population else guangdong.TITLE
    study = Study(title, rulebook, buyers, trials, guangdong.PUBLISHED if is_published else {})
    with staged(out) as scratch:
        write_table(study, scratch / "stages.csv")
        write_report(study, shrink, scratch / "stages.html")

    beside = ("Published buyers", "Published fees") if is_published else ()
    table = terminal.figures("Stage", "Buyers charged", f"Fees, {rulebook.market.currency}", *beside)
    for trial in trials:
        count, cents = study.beside(trial)
        table.add_row(
            trial.stage + (", shrunk" if trial.is_shrunk else ""),
            grouped(trial.charged_tenths, 1),
            grouped(trial.mean_cents, 2),
            *(() if cents is None else (str(count), grouped(cents, 2))),
        )
    terminal.out.print(f"{title}: means of {terminal.counted(draws, 'draw')}", style="bold")
    terminal.out.print(table)
    terminal.out.print(f"\nTable:  {out / 'stages.csv'}\nCharts: {out / 'stages.html'}")
