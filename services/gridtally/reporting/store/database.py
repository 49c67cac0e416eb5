"""Connecting to PostgreSQL, and bringing a market's schema up to date."""

import json
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from importlib.resources import files
from typing import TYPE_CHECKING, Any

import asyncpg
import pydantic_core

from gridtally.model.errors import InputError, Unavailable
from gridtally.runtime.log import LogDown

if TYPE_CHECKING:
    Connection = asyncpg.Connection[asyncpg.Record]
    Pool = asyncpg.Pool[asyncpg.Record]
else:
    Connection, Pool = asyncpg.Connection, asyncpg.Pool

# The server is away, restarting or full. All else that it says is a bug of ours.
OUTAGES = (
    OSError,
    asyncpg.PostgresConnectionError,
    asyncpg.OperatorInterventionError,
    asyncpg.InsufficientResourcesError,
    asyncpg.InterfaceError,
)
# These tables do not follow from the log.
KEPT_TABLES = ("keys", "settings", "migrations")
CONNECT_SECONDS = 10
# A NUL as JSON writes it, and not a backslash that happens to stand before the same letters.
_NUL = re.compile(rb"(?<!\\)((?:\\\\)*)\\u0000")


class DatabaseDown(LogDown):
    """PostgreSQL cannot be reached just now."""


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


@dataclass(frozen=True)
class Database:
    """One market's tables: a schema of the market's name."""

    dsn: str = field(repr=False)
    schema: str = "gridtally"

    @asynccontextmanager
    async def connect(self) -> AsyncIterator[Connection]:
        try:
            connection = await asyncpg.connect(
                self.dsn, timeout=CONNECT_SECONDS, server_settings=self._settings()
            )
        except (
            ValueError,
            asyncpg.InvalidAuthorizationSpecificationError,
            asyncpg.InvalidCatalogNameError,
        ) as error:
            raise InputError(f"cannot use --postgres: {error}") from None
        except OUTAGES as error:
            raise DatabaseDown(f"cannot connect to PostgreSQL: {str(error) or 'no answer'}") from None
        try:
            await _set_codecs(connection)
            yield connection
        except OUTAGES as error:
            if connection.is_closed() or isinstance(error, asyncpg.PostgresError):
                raise DatabaseDown(f"lost PostgreSQL: {error}") from None
            raise
        finally:
            connection.terminate()

    def pool(self, size: int, statement_seconds: int) -> Pool:
        settings = self._settings() | {"statement_timeout": f"{statement_seconds}s"}
        return asyncpg.create_pool(
            self.dsn,
            min_size=0,
            max_size=size,
            init=_set_codecs,
            reset=_no_reset,
            server_settings=settings,
            timeout=CONNECT_SECONDS,
            # A server that has gone silent enforces no timeout of its own.
            command_timeout=statement_seconds + 5,
        )

    async def migrate(self) -> None:
        """Apply the migrations that are missing, all or none. Several processes may try at once."""
        scripts = {each.name: each for each in files(__package__).joinpath("migrations").iterdir()}
        async with self.connect() as connection, connection.transaction():
            await connection.execute("SELECT pg_advisory_xact_lock(hashtext($1))", f"migrate {self.schema}")
            try:
                if not await connection.fetchval(
                    "SELECT 1 FROM pg_namespace WHERE nspname = $1", self.schema
                ):
                    await connection.execute(f"CREATE SCHEMA {quoted(self.schema)}")
                await connection.execute("CREATE TABLE IF NOT EXISTS migrations (name text PRIMARY KEY)")
            except asyncpg.PostgresError as error:
                raise InputError(f"cannot make the schema {self.schema}: {error}") from None
            applied = {row["name"] for row in await connection.fetch("SELECT name FROM migrations")}
            if unknown := applied - scripts.keys():
                raise Unavailable(f"a later release has migrated this database ({min(unknown)})")
            for name in sorted(scripts.keys() - applied):
                await connection.execute(scripts[name].read_text(encoding="utf-8"))
                await connection.execute("INSERT INTO migrations VALUES ($1)", name)

    def _settings(self) -> dict[str, str]:
        return {"search_path": quoted(self.schema), "application_name": "gridtally", "jit": "off"}


async def _set_codecs(connection: Any) -> None:
    await connection.set_type_codec(
        "jsonb",
        schema="pg_catalog",
        format="binary",
        encoder=_jsonb,
        decoder=lambda data: json.loads(data[1:]),
    )


def _jsonb(value: object) -> bytes:
    """A version byte, then the text. PostgreSQL holds no NUL, and a sender's must not stop reporting."""
    text = pydantic_core.to_json(value)
    return b"\x01" + (_NUL.sub(rb"\1\\ufffd", text) if rb"\u0000" in text else text)


async def _no_reset(connection: Any) -> None:
    """Queries leave nothing behind on a connection, so the round trip that would clear it is spared."""
