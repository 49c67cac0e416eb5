"""The commands, and how their errors reach the user."""

import sys
from importlib.metadata import version
from typing import Annotated

import typer

from gridtally.cli.commands import key
from gridtally.cli.commands.check import check
from gridtally.cli.commands.compare_priority import compare_priority
from gridtally.cli.commands.compare_stages import compare_stages
from gridtally.cli.commands.convert import convert
from gridtally.cli.commands.demo import demo
from gridtally.cli.commands.diff import diff
from gridtally.cli.commands.export import export
from gridtally.cli.commands.price import price
from gridtally.cli.commands.replay import replay
from gridtally.cli.commands.run import run
from gridtally.cli.commands.serve import serve
from gridtally.cli.commands.tariffs import tariffs
from gridtally.cli.commands.up import up
from gridtally.cli.terminal import complain
from gridtally.model.errors import InputError, Unavailable

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for panel, commands in {
    "Run a market": (demo, run, replay, diff),
    "Operate one": (up, serve, export),
    "Your own files": (convert, price, check),
    "Studies": (compare_priority, compare_stages, tariffs),
}.items():
    for command in commands:
        app.command(rich_help_panel=panel)(command)
app.add_typer(key.app, name="key", rich_help_panel="Operate one")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gridtally {version('gridtally')}")
        raise typer.Exit


@app.callback()
def _about(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """An electricity market, exact to the cent. Start with: gridtally demo"""


def start() -> None:
    try:
        app(prog_name="gridtally")
    except InputError as error:
        complain(error)
        sys.exit(2)
    except (Unavailable, OSError) as error:
        complain(error)
        sys.exit(1)
