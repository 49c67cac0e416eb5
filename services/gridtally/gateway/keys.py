"""API keys. Only a digest is stored: a key is random enough that a fast hash guards it."""

import hashlib
import secrets
from datetime import datetime
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gridtally.model.errors import InputError
from gridtally.model.groups import GroupReference, Name
from gridtally.model.messages import Role
from gridtally.reporting.store.database import Connection, Pool

_COLUMNS = 'id, role, "group", label, created, revoked'


class KeyRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    role: Role
    group: GroupReference | None = Field(None, description="For the role group: its code, or CODE@Area")
    label: Name | None = None

    @model_validator(mode="after")
    def _names_a_group_if_it_is_one(self) -> Self:
        if (self.role == "group") != (self.group is not None):
            raise ValueError("a key names a group if, and only if, its role is group")
        return self


class Key(BaseModel):
    id: str
    role: Role
    group: str | None
    label: str | None
    created: datetime
    revoked: datetime | None


class NewKey(Key):
    key: str = Field(description="Shown this once. Send it as: Authorization: Bearer KEY")


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode(errors="replace")).digest()


async def groups_named(database: Connection | Pool, reference: str) -> list[str]:
    found = await database.fetch(
        'SELECT "group" FROM groups WHERE $1 IN ("group", code) ORDER BY 1', reference
    )
    names = [row[0] for row in found]
    return [reference] if reference in names else names


async def one_group(database: Connection | Pool, reference: str) -> str:
    names = await groups_named(database, reference)
    if len(names) != 1:
        raise InputError(f"{reference} is {'any of ' + ', '.join(names) if names else 'no registered group'}")
    return names[0]


async def create(database: Connection | Pool, request: KeyRequest) -> NewKey:
    group = request.group and await one_group(database, request.group)
    name = secrets.token_hex(6)
    key = f"gt_{name}_{secrets.token_hex(24)}"
    insert = f"INSERT INTO keys VALUES ($1, $2, $3, $4, $5) RETURNING {_COLUMNS}"
    (row,) = await database.fetch(insert, name, _digest(key), request.role, group, request.label)
    return NewKey(**row, key=key)


async def find(database: Connection | Pool, key: str) -> Key | None:
    row = await database.fetchrow(
        f"SELECT {_COLUMNS} FROM keys WHERE digest = $1 AND revoked IS NULL", _digest(key)
    )
    return Key(**row) if row else None


async def every(database: Connection | Pool) -> list[Key]:
    return [Key(**row) for row in await database.fetch(f"SELECT {_COLUMNS} FROM keys ORDER BY created, id")]


async def revoke(database: Connection | Pool, name: str) -> Key | None:
    update = f"UPDATE keys SET revoked = coalesce(revoked, now()) WHERE id = $1 RETURNING {_COLUMNS}"
    row = await database.fetchrow(update, name)
    return Key(**row) if row else None
