"""The summary that `demo`, `run` and `replay` print."""

from typing import TYPE_CHECKING

from gridtally.cli.terminal import counted, err, figures, out
from gridtally.model.groups import split_group
from gridtally.model.periods import utc_text
from gridtally.model.units import divide, grouped, grouped_mwh

if TYPE_CHECKING:
    from gridtally.reporting.summary import Summary

GROUPS_SHOWN = 6
FAULTS_SHOWN = 5


def print_summary(summary: "Summary") -> None:
    currency, days, prices = summary.rules.market.currency, list(summary.days), summary.prices_cents
    span = "" if not days else f"{days[0]}: " if len(days) == 1 else f"{days[0]} to {days[-1]}: "
    scope = counted(summary.groups, "group"), counted(len(prices), "period"), f"{summary.rules.preset} rules"
    out.print(span + ", ".join(scope), style="bold")
    for label, text in _headlines(summary, currency).items():
        out.print(f"  {label:<19}{text}")
    _print_groups(summary, currency)
    _print_grid_faults(summary)


def _headlines(summary: "Summary", currency: str) -> dict[str, str]:
    prices = summary.prices_cents
    lines = {"Intraday": f"{counted(summary.trades, 'trade')}, {grouped_mwh(summary.traded_wh, 1)} MWh"}
    if summary.traded_wh:
        mean_cents = divide(summary.traded_cents * 1_000_000, summary.traded_wh)
        lines["Intraday"] += f" at {grouped(mean_cents, 2)} {currency}/MWh"
    up, down = grouped_mwh(summary.activated_wh["up"], 1), grouped_mwh(summary.activated_wh["down"], 1)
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
    return lines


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
        table.add_row(code + mark, area, grouped_mwh(summary.missed_wh[group], 1), grouped(cents, 2))
    out.print()
    out.print(table)
