"""`gridtally diff`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gridtally.cli import terminal
from gridtally.model.units import grouped


def diff(
    before: Annotated[Path, Argument(metavar="DIR", help="One folder of results.")],
    after: Annotated[Path, Argument(metavar="DIR", help="Another, such as its replay under other rules.")],
    top: Annotated[int, Option(min=1, help="How many groups to list at each end.")] = 20,
) -> None:
    """Show who gains and who loses from the first result to the second."""
    from gridtally.reporting.comparison import compare

    comparison = compare(before, after)
    changed = [each for each in comparison.accounts if any(each.changes_cents.values())]
    say, money = terminal.out.print, partial(grouped, places=2)
    say(f"The imbalance price differs in {comparison.prices_changed:,} of {comparison.periods:,} periods.")
    if not changed:
        say("No group gains or loses.")
        return
    kinds = [kind for kind in changed[0].changes_cents if any(each.changes_cents[kind] for each in changed)]
    parts = kinds if len(kinds) > 1 else []
    table = terminal.figures("Group", "Before", "After", "Gain", *parts)
    shown = changed if len(changed) <= 2 * top else changed[:top] + changed[-top:]
    for each in shown:
        amounts = (
            each.before_cents,
            each.after_cents,
            each.gain_cents,
            *(each.changes_cents[k] for k in parts),
        )
        table.add_row(each.group, *map(money, amounts), style="green" if each.gain_cents > 0 else None)
    # A narrow terminal had better wrap whole lines than squeeze the names.
    table.width = terminal.out.measure(table, options=terminal.out.options.update_width(1000)).maximum
    say(table)
    gains = [each.gain_cents for each in changed]
    winners, losers = sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
    say(f"Gaining: {winners:,}. Losing: {losers:,}. Not listed: {len(changed) - len(shown):,}.")
    say(f"The change is in {' and '.join(kinds)}. The market's own accounts gain {money(-sum(gains))}.")
