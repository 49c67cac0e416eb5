"""`gridtally check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from gridtally.cli import options, terminal
from gridtally.cli.output import print_table, save_table, staged
from gridtally.cli.reading_flags import reading_flags
from gridtally.cli.terminal import counted
from gridtally.model.errors import InputError
from gridtally.model.rulebook import Rulebook
from gridtally.model.units import grouped, grouped_mwh

if TYPE_CHECKING:
    from gridtally.audit.check import Check
    from gridtally.formats.tables import ReadOptions

_FILE_FLAGS = ("--schedule", "--meters", "--prices", "--statement")
DIFFERENCES_SHOWN = 10


@reading_flags()
def check(
    schedule: Annotated[
        list[Path],
        Option(metavar="FILE…", help="The group's schedules and activated energy: ESS, IEC or tables."),
    ],
    prices: Annotated[list[Path], Option(metavar="FILE…", help="The published imbalance prices.")],
    meters: Annotated[
        list[Path] | None, Option(metavar="FILE…", help="Its readings: MSCONS or tables.")
    ] = None,
    statement: Annotated[
        list[Path] | None, Option(metavar="FILE…", help="The TSO's figures. Exit status 1 if they differ.")
    ] = None,
    out: options.Out = Path("out/check"),
    group: Annotated[
        str | None, Option(metavar="CODE[@AREA]", help="Which group, where the files hold several.")
    ] = None,
    direction: Annotated[
        list[str] | None,
        Option(metavar="[NAME=]WAY", help="For meters that do not say: feed_in, withdrawal, net or ignore."),
    ] = None,
    rules: options.Rules = None,
    *,
    reading: "ReadOptions",
    more: Annotated[list[str] | None, Argument(metavar="FILE", hidden=True)] = None,
) -> None:
    """Work out one group's imbalance bill from its own files, and compare it with the TSO's."""
    from gridtally.audit.check import Files, bill_rows, check_bill, difference_rows
    from gridtally.audit.report import write_report
    from gridtally.formats.rules import read_rules

    further = _further_files(sys.argv[1:], more or [])
    firsts = schedule, meters or [], prices, statement or []
    files = Files(*(first + further[flag] for first, flag in zip(firsts, _FILE_FLAGS, strict=True)))
    rulebook = read_rules(rules, reading) if rules else Rulebook()
    with terminal.err.status("Working out the bill"):
        result = check_bill(files, rulebook, reading, group, direction or [])
        with staged(out) as scratch:
            save_table(bill_rows(result), scratch / "bill.csv")
            # Written even when empty, so that none from an earlier check stays behind.
            save_table(difference_rows(result), scratch / "differences.csv")
            write_report(result, scratch / "report.html")
    if not sys.stdout.isatty():
        print_table(bill_rows(result))
    terminal.notify([*result.notices, *result.gaps()])
    _print_check(result, out)
    if result.differences:
        raise Exit(1)


def _further_files(words: list[str], loose: list[str]) -> dict[str, list[Path]]:
    """The parser takes one value after a flag and leaves the rest loose, so their place must tell."""
    further: dict[str, list[Path]] = {flag: [] for flag in _FILE_FLAGS}
    flag, is_first = "", False
    for word in words:
        if word.startswith("--"):
            flag, is_first = word.partition("=")[0], "=" not in word
        elif is_first:
            is_first = False
        elif flag in further:
            further[flag].append(Path(word))
    placed = {path for paths in further.values() for path in paths}
    if stray := [word for word in loose if Path(word) not in placed]:
        raise InputError(f"does not follow one of {', '.join(_FILE_FLAGS)}", stray[0])
    return further


def _print_check(result: "Check", out: Path) -> None:
    say, currency, days = terminal.err.print, result.rules.market.currency, result.days
    span = f"{days[0]}" if len(days) == 1 else f"{days[0]} to {days[-1]}"
    say(", ".join(filter(None, (result.group, span, counted(len(result.lines), "period")))), style="bold")
    short, long = (grouped_mwh(energy_wh, 3) for energy_wh in (result.short_wh, result.long_wh))
    payer = "the group pays" if result.amount_cents < 0 else "paid to the group"
    finality = ", not final" if any(result.gaps()) else ""
    say(f"  Imbalance    {short} MWh short, {long} MWh long")
    say(f"  Amount       {grouped(result.amount_cents, 2)} {currency} ({payer}{finality})")
    if result.stated_cents is not None:
        say(f"  The TSO's    {grouped(result.stated_cents, 2)} {currency}")
    if result.files.statement:
        causes = ", ".join(f"{count:,} {cause}" for cause, count in result.causes.most_common())
        say(f"  Differences  {counted(len(result.differences), 'period')}{': ' if causes else ''}{causes}")
    for each in sorted(result.differences, key=lambda each: -abs(each.amount_cents or 0))[:DIFFERENCES_SHOWN]:
        amount = "" if each.amount_cents is None else grouped(each.amount_cents, 2)
        start = each.start.astimezone(result.rules.zone)
        say(f"    {start:%Y-%m-%d %H:%M %Z}{amount:>12}  {', '.join(each.causes)}")
    say(f"\nTables: {out}\nReport: {out / 'report.html'}")
