"""`gridtally key create`, `key list` and `key revoke`."""

from collections.abc import Awaitable, Callable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer
from pydantic import ValidationError
from typer import Argument, Option

from gridtally.cli import options, terminal
from gridtally.model.errors import InputError
from gridtally.model.messages import Role

if TYPE_CHECKING:
    from gridtally.reporting.store.database import Connection

Result = TypeVar("Result")
Data = Annotated[
    Path | None, Option(metavar="DIR", help="The data of `gridtally up`, if not ./gridtally-data.")
]

app = typer.Typer(no_args_is_help=True, help="Make, list and revoke a live market's API keys.")


def _with_database(
    data: Path | None, postgres: str | None, market: str, work: Callable[["Connection"], Awaitable[Result]]
) -> Result:
    import asyncio

    from gridtally.cli.datafolder import DEFAULT, DataFolder
    from gridtally.reporting.store.database import Database

    async def connected(database: Database) -> Result:
        await database.migrate()
        async with database.connect() as connection:
            return await work(connection)

    with (
        nullcontext(Database(postgres, market))
        if postgres
        else DataFolder(data or DEFAULT).visit_database() as database
    ):
        return asyncio.run(connected(database))


@app.command()
def create(
    role: Annotated[Role, Argument()],
    group: Annotated[str | None, Option(help="For the role group: its code, or CODE@Area.")] = None,
    label: Annotated[str | None, Option(help="A note of whose it is.")] = None,
    data: Data = None,
    postgres: options.Postgres = None,
    market: options.Market = "gridtally",
) -> None:
    """Print a new key. It cannot be shown again."""
    from gridtally.gateway import keys

    try:
        wanted = keys.KeyRequest(role=role, group=group, label=label)
    except ValidationError as error:
        raise InputError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
    print(_with_database(data, postgres, market, lambda connection: keys.create(connection, wanted)).key)


@app.command("list")
def list_keys(
    data: Data = None, postgres: options.Postgres = None, market: options.Market = "gridtally"
) -> None:
    """Show every key's id and role."""
    from gridtally.gateway import keys

    for key in _with_database(data, postgres, market, keys.every):
        status = "revoked" if key.revoked else "valid"
        whose = " ".join(filter(None, (key.group, key.label)))
        terminal.out.print(f"{key.id}  {key.created:%Y-%m-%d}  {status:<8}{key.role:<15}{whose}".rstrip())


@app.command()
def revoke(
    id: Annotated[str, Argument(help="As `key list` shows it.")],
    data: Data = None,
    postgres: options.Postgres = None,
    market: options.Market = "gridtally",
) -> None:
    """Revoke a key, at once and for good."""
    from gridtally.gateway import keys

    if _with_database(data, postgres, market, lambda connection: keys.revoke(connection, id)) is None:
        raise InputError(f"there is no key {id}")
    terminal.out.print(f"Revoked {id}.")
