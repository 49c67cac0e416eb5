"""What the commands print. Users' text is never read as markup."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Table

from gridtally.model.groups import split_group
from gridtally.model.messages import Message, Tick
from gridtally.model.periods import utc_text
from gridtally.model.units import divide, fixed

if TYPE_CHECKING:
    from gridtally.reporting.summary import Summary

GROUPS_SHOWN = 6
FAULTS_SHOWN = 5

out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)


def complain(error: object) -> None:
    err.print(f"error: {error}", style="red")


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        err.print(f"notice: {notice}", style="yellow")


def grouped(value: int, places: int) -> str:
    """As `fixed`, with thousands set apart: -1,234.50."""
    whole, _, fraction = fixed(abs(value), places).partition(".")
    return f"{'-' if value < 0 else ''}{int(whole):,}.{fraction}"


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


def print_summary(summary: "Summary") -> None:
    currency, days, prices = summary.rules.market.currency, list(summary.days), summary.prices_cents
    span = "" if not days else f"{days[0]}: " if len(days) == 1 else f"{days[0]} to {days[-1]}: "
    scope = counted(summary.groups, "group"), counted(len(prices), "period"), f"{summary.rules.preset} rules"
    out.print(span + ", ".join(scope), style="bold")

    lines = {"Intraday": f"{counted(summary.trades, 'trade')}, {_mwh(summary.traded_wh)} MWh"}
    if summary.traded_wh:
        mean_cents = divide(summary.traded_cents * 1_000_000, summary.traded_wh)
        lines["Intraday"] += f" at {grouped(mean_cents, 2)} {currency}/MWh"
    up, down = _mwh(summary.activated_wh["up"]), _mwh(summary.activated_wh["down"])
    lines["Balancing"] = (
        f"{up} MWh up, {down} MWh down, costing {grouped(summary.activated_cents, 2)} {currency}"
    )
    if prices:
        low, mean, high = (
            grouped(each, 2) for each in (min(prices), divide(sum(prices), len(prices)), max(prices))
        )
        lines["Imbalance price"] = f"{low} to {high} {currency}/MWh, mean {mean}"
    if summary.balances_cents:
        verb = "must cover" if summary.grid_fees_cents < 0 else "get"
        amount = f"{grouped(abs(summary.grid_fees_cents), 2)} {currency}"
        lines["Grid fees"] = f"{verb} {amount}, after reserves, redispatch and imbalance payments"
    if summary.rules.deviation.runs_alone:
        lines.clear()
    if fees := summary.deviation_fees_cents:
        total = grouped(sum(fees.values()), 2)
        lines["Deviation fees"] = f"{total} {currency} in {counted(len(fees), 'month')}"
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in summary.refusals.most_common())
    lines["Refused"] = reasons or "nothing"
    for label, text in lines.items():
        out.print(f"  {label:<19}{text}")
    _print_groups(summary, currency)
    _print_grid_faults(summary)


def _print_grid_faults(summary: "Summary") -> None:
    for each in summary.grid_faults[:FAULTS_SHOWN]:
        what = f"{each.stage.replace('_', '-')} is infeasible at {utc_text(each.start)}"
        err.print(f"warning: {what}: {'; '.join(each.faults[:FAULTS_SHOWN])}", style="red")
    if summary.grid_faults:
        err.print("warning: grid_faults.csv has every limit at fault", style="red")


def _print_groups(summary: "Summary", currency: str) -> None:
    ranked = sorted(summary.imbalance_cents.items(), key=lambda item: (-abs(item[1]), item[0]))[:GROUPS_SHOWN]
    if not ranked or summary.rules.deviation.runs_alone:
        return
    table = figures("Largest imbalance bills", "Area", "Missed MWh", f"Paid to it, {currency}")
    for group, cents in ranked:
        code, area = split_group(group)
        mark = " (incomplete)" if group in summary.incomplete else ""
        table.add_row(code + mark, area, _mwh(summary.missed_wh[group]), grouped(cents, 2))
    out.print()
    out.print(table)


def _mwh(energy_wh: int) -> str:
    return grouped(divide(energy_wh, 100_000), 1)
