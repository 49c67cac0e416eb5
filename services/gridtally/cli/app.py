"""The commands, and how their errors reach the user."""

import sys
from importlib.metadata import version
from typing import Annotated

import typer

from gridtally.cli import auction, files, flexibility, forward, history, keys, live, operating, running
from gridtally.cli.terminal import complain
from gridtally.model.errors import InputError, Unavailable

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for panel, commands in {
    "Run a market": (running.demo, running.run, history.replay, history.diff),
    "Operate one": (live.up, operating.serve, history.export),
    "Your own files": (files.convert, files.price, files.check),
    "Studies": (*auction.COMMANDS, *forward.COMMANDS, *flexibility.COMMANDS),
}.items():
    for command in commands:
        app.command(rich_help_panel=panel)(command)
app.add_typer(keys.app, name="key", rich_help_panel="Operate one")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gridtally {version('gridtally')}")
        raise typer.Exit


@app.callback()
def _about(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """An electricity market, exact to the cent. Start with: gridtally demo"""


def run() -> None:
    try:
        app(prog_name="gridtally")
    except InputError as error:
        complain(error)
        sys.exit(2)
    except (Unavailable, OSError) as error:
        complain(error)
        sys.exit(1)
