"""`convert`, `price` and `check`: commands on a user's own files, with no market."""

import csv
import io
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from gridtally.cli import options, terminal
from gridtally.cli.output import staged
from gridtally.cli.terminal import counted, grouped
from gridtally.model.errors import InputError
from gridtally.model.rulebook import Rulebook
from gridtally.model.units import divide

if TYPE_CHECKING:
    from gridtally.audit.check import Check

Lenient = Annotated[
    bool,
    Option("--lenient", help="Take MSCONS with wrong counts or intervals.", rich_help_panel=options.READING),
]

_FILE_FLAGS = ("--schedule", "--meters", "--prices", "--statement")
DIFFERENCES_SHOWN = 10


def convert(
    file: Annotated[Path, Argument(metavar="FILE", help="A table, an ESS or IEC schedule, or MSCONS.")],
    to_case: Annotated[
        Path | None,
        Option(metavar="DIR", help="Add a bid list, an order history or the aFRR setpoint to this case."),
    ] = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    date_order: options.DateOrder = None,
    time_zone: options.TimeZone = None,
    lenient: Lenient = False,
) -> None:
    """Print a file's series as series,start,value,unit: quarter-hours in UTC, in the file's own unit."""
    from gridtally.formats.published import read_published, save_tables
    from gridtally.formats.series import read_series, series_rows
    from gridtally.formats.tables import ReadOptions

    reading = ReadOptions(encoding, decimal, date_order, time_zone, lenient)
    with terminal.err.status("Reading the file"):
        if to_case:
            case = read_published(file, reading)
            with staged(to_case) as scratch:
                counts = save_tables(case, to_case, scratch)
        else:
            read = read_series(file, reading)
    terminal.notify(case.notices if to_case else read.notices)
    if to_case:
        for name, count in counts.items():
            terminal.out.print(f"{to_case / name}: {counted(count, 'row')}")
    else:
        _print_table(series_rows(read.series))


def price(
    file: Annotated[Path, Argument(metavar="FILE", help="start, balance_mw, index, afrr_price, mfrr_price.")],
    rules: options.Rules = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    date_order: options.DateOrder = None,
    time_zone: options.TimeZone = None,
) -> None:
    """Print imbalance prices under germany-2022, and how they differ from published ones."""
    from gridtally.audit.prices import price_file, price_rows, price_summary
    from gridtally.formats.rules import read_rules
    from gridtally.formats.tables import ReadOptions

    reading = ReadOptions(encoding, decimal, date_order, time_zone)
    rulebook = read_rules(rules or "germany-2022", reading)
    if rulebook.price.rule != "germany-2022":
        raise InputError("published inputs give prices under the preset germany-2022 only", rules)
    with terminal.err.status("Working out the prices"):
        priced, notices = price_file(file, rulebook, reading)
    _print_table(price_rows(priced))
    terminal.notify(notices)
    for line in price_summary(priced):
        terminal.err.print(line)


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
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    date_order: options.DateOrder = None,
    time_zone: options.TimeZone = None,
    lenient: Lenient = False,
    more: Annotated[list[str] | None, Argument(metavar="FILE", hidden=True)] = None,
) -> None:
    """Work out one group's imbalance bill from its own files, and compare it with the TSO's."""
    from gridtally.audit.check import Files, bill_rows, check_bill, difference_rows
    from gridtally.audit.report import write_report
    from gridtally.formats.rules import read_rules
    from gridtally.formats.tables import ReadOptions

    further = _further_files(sys.argv[1:], more or [])
    firsts = schedule, meters or [], prices, statement or []
    files = Files(*(first + further[flag] for first, flag in zip(firsts, _FILE_FLAGS, strict=True)))
    reading = ReadOptions(encoding, decimal, date_order, time_zone, lenient)
    rulebook = read_rules(rules, reading) if rules else Rulebook()
    with terminal.err.status("Working out the bill"):
        result = check_bill(files, rulebook, reading, group, direction or [])
        with staged(out) as scratch:
            _save_table(bill_rows(result), scratch / "bill.csv")
            # Written even when empty, so that none from an earlier check stays behind.
            _save_table(difference_rows(result), scratch / "differences.csv")
            write_report(result, scratch / "report.html")
    if not sys.stdout.isatty():
        _print_table(bill_rows(result))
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


def _print_table(rows: Iterable[Sequence[str]]) -> None:
    # A table is UTF-8 with plain line ends, whatever the terminal's locale.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="")
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    sys.stdout.flush()


def _save_table(rows: Iterable[Sequence[str]], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def _print_check(result: "Check", out: Path) -> None:
    say, currency, days = terminal.err.print, result.rules.market.currency, result.days
    span = f"{days[0]}" if len(days) == 1 else f"{days[0]} to {days[-1]}"
    say(", ".join(filter(None, (result.group, span, counted(len(result.lines), "period")))), style="bold")
    short, long = (grouped(divide(energy_wh, 1000), 3) for energy_wh in (result.short_wh, result.long_wh))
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
