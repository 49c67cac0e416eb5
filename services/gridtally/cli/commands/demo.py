"""`gridtally demo`."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

from typer import Option

from gridtally.cli import options, terminal
from gridtally.cli.output import LOG_NAME, publish, staged
from gridtally.model.errors import InputError
from gridtally.model.messages import Command, Message
from gridtally.model.rulebook import Rulebook


def demo(
    out: options.Out = Path("out/demo"),
    days: Annotated[int, Option(min=1, max=3660, help="Delivery days.")] = 1,
    groups: Annotated[int, Option(min=5, max=12_000, help="Balancing groups.")] = 24,
    seed: Annotated[int, Option(min=0, help="The same seed gives the same market.")] = 1,
    rules: options.Rules = None,
    save_case: Annotated[Path | None, Option(metavar="DIR", help="Also save it as a case to edit.")] = None,
) -> None:
    """Simulate a market, print a summary, and write the results and the report."""
    from gridtally.formats.cases import write_case
    from gridtally.formats.rules import read_rules
    from gridtally.runtime.logfile import LogReader
    from gridtally.simulation import simulate

    if save_case and save_case.is_dir() and any(save_case.iterdir()):
        raise InputError("this folder is not empty, and a case in it could lose its edits", save_case)
    rulebook = read_rules(rules) if rules else Rulebook()
    publish(simulate(days=days, groups=groups, seed=seed, rules=rulebook), out, "Demo market", partitions=1)
    if save_case:
        with staged(save_case) as scratch:
            write_case(scratch, _commands(LogReader(out / LOG_NAME)))
        terminal.out.print(f"Case:           {save_case}")


def _commands(log: Iterable[Message]) -> Iterator[Command]:
    return (message for message in log if isinstance(message, Command))
