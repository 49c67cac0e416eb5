"""`gridtally tariffs`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from gridtally.cli import options, terminal
from gridtally.cli.output import save_table, staged
from gridtally.cli.reading_flags import reading_flags
from gridtally.model.errors import InputError
from gridtally.model.rulebook import Rulebook
from gridtally.model.units import grouped

if TYPE_CHECKING:
    from gridtally.formats.tables import ReadOptions


@reading_flags()
def tariffs(
    offers: Annotated[Path, Argument(metavar="TARIFFS", help="The tariffs, in TOML.")],
    load: Annotated[Path, Argument(metavar="LOAD", help="A load curve: a table or MSCONS.")],
    spot: Annotated[Path | None, Option(metavar="FILE", help="Spot prices, for real-time tariffs.")] = None,
    series: Annotated[
        str | None, Option(metavar="NAME", help="Which load, where the file has several.")
    ] = None,
    out: options.Out = Path("out/tariffs"),
    rules: options.Rules = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Compare retail tariffs on your own load curve."""
    from gridtally.formats.rules import read_rules
    from gridtally.studies.tariffs.bills import bill_rows, compare
    from gridtally.studies.tariffs.reading import read_load, read_tariffs, read_values

    rulebook = read_rules(rules, reading) if rules else Rulebook()
    notices: list[str] = []
    with terminal.err.status("Working out the bills"):
        offered = read_tariffs(offers, reading)
        if not spot and (passing_on := [each.name for each in offered if each.kind == "real_time"]):
            raise InputError(f"{passing_on[0]} passes on the spot price; give it with --spot FILE", offers)
        load_kwh = read_load(load, series, reading, rulebook.zone, notices)
        prices = read_values(spot, None, "/MWh", reading, rulebook.zone, notices) if spot else {}
        bills = compare(offered, load_kwh, prices, rulebook)
        with staged(out) as scratch:
            save_table(bill_rows(bills), scratch / "bills.csv")
    terminal.notify(notices)
    first, last = (moment.astimezone(rulebook.zone).date() for moment in (min(load_kwh), max(load_kwh)))
    terminal.out.print(f"{first} to {last}: {grouped(bills[0].energy_wh, 3)} kWh", style="bold")
    currency = rulebook.market.currency
    table = terminal.figures("Tariff", "Kind", f"Bill, {currency}", f"{currency}/MWh", "Above the cheapest")
    for each in bills:
        amounts = each.amount_cents, each.mean_price_cents, each.amount_cents - bills[0].amount_cents
        cells = ("" if cents is None else grouped(cents, 2) for cents in amounts)
        table.add_row(each.tariff.name, each.tariff.kind, *cells)
    terminal.out.print(table)
    terminal.out.print(f"\nBills: {out / 'bills.csv'}")
