"""A query is a row model that names its table. Its route, filters, paging and access follow from that."""

import base64
from collections.abc import Awaitable, Callable
from typing import Annotated, Any, ClassVar, Generic, Literal, TypeVar

import pydantic_core
from fastapi import Query as InQuery
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, create_model

from gridtally.gateway import limits
from gridtally.gateway.access import Anyone, Caller, tables
from gridtally.gateway.keys import groups_named
from gridtally.gateway.problems import Problem
from gridtally.gateway.state import Gateway
from gridtally.model.groups import GroupReference, Name
from gridtally.model.periods import GivenDay, GivenInstant
from gridtally.reporting.store.database import Pool, quoted

Count = Annotated[int, Field(ge=0, lt=2**31)]
MonthName = Annotated[str, Field(pattern=r"^\d{4}-\d{2}$")]
# A filter not named here takes a name.
FILTER_TYPES: dict[str, Any] = {"day": GivenDay, "month": MonthName, "run": Count, "minutes": Count}
FILTER_TYPES |= dict.fromkeys(("bus", "line", "unit"), Count)


class Query(BaseModel):
    """A row. The docstring of a subclass describes its route."""

    path: ClassVar[str]
    table: ClassVar[str]
    # The columns that order the rows. No two rows agree in all of them.
    key: ClassVar[tuple[str, ...]]
    # "public", "keys" for anyone with a key, or the service whose readers see all groups' rows.
    # A group sees the rows whose `group` it is.
    access: ClassVar[str]
    # Besides `group`, and `start`, `from` and `to`, which come with the columns of those names.
    filters: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def table_for(cls, given: dict[str, Any]) -> str:
        return cls.table


Row = TypeVar("Row", bound=BaseModel)


class Page(BaseModel, Generic[Row]):
    items: list[Row]
    next: str | None = Field(description="Send this as `after` for the next page. Null on the last.")


class Paging(BaseModel):
    model_config = ConfigDict(extra="forbid")

    limit: int = Field(500, ge=1, le=limits.PAGE_ROWS)
    after: str | None = Field(None, max_length=4000)
    sort: Literal["ascending", "descending"] = "ascending"


def endpoint_of(query: type[Query]) -> Callable[..., Awaitable[Any]]:
    fields: dict[str, Any] = {name: (FILTER_TYPES.get(name, Name) | None, None) for name in query.filters}
    if "group" in query.model_fields:
        fields["group"] = GroupReference | None, Field(None, description="A code, or CODE@Area")
    if "start" in query.model_fields:
        fields["start"] = GivenInstant | None, None
        fields["from"] = GivenInstant | None, Field(None, description="The earliest start")
        fields["to"] = GivenInstant | None, Field(None, description="Starts are before this")
    filters = create_model(f"{query.__name__}Filters", __base__=Paging, **fields)

    async def endpoint(gateway: Gateway, caller: Anyone, asked: Any) -> Any:
        async with tables(gateway, caller) as pool:
            return await _page(query, pool, caller, asked)

    endpoint.__annotations__ |= {"asked": Annotated[filters, InQuery()], "return": Page[query]}  # type: ignore[valid-type]
    return endpoint


async def _page(query: type[Query], pool: Pool, caller: Caller, asked: Paging) -> dict[str, Any]:
    given = asked.model_dump(exclude_none=True, exclude=set(Paging.model_fields))
    table, conditions = query.table_for(given), ["true"]
    values: list[object] = []

    def bound(value: object) -> str:
        values.append(value)
        return f"${len(values)}"

    named = given.pop("group", None)
    own = None if query.access in ("public", "keys") else caller.own_group(query.access, named)
    if own or named:
        conditions.append(f'"group" = ANY ({bound([own] if own else await groups_named(pool, named))})')
    for name, value in given.items():
        test = {"from": "start >=", "to": "start <"}.get(name, f"{quoted(name)} =")
        conditions.append(f"{test} {bound(value)}")
    key, is_rising = list(map(quoted, query.key)), asked.sort == "ascending"
    if asked.after is not None:
        last = ", ".join(map(bound, _read_cursor(query, asked.after)))
        conditions.append(f"({', '.join(key)}) {'>' if is_rising else '<'} ({last})")
    order = ", ".join(f"{column} {'ASC' if is_rising else 'DESC'}" for column in key)
    sql = f"SELECT * FROM {quoted(table)} WHERE {' AND '.join(conditions)} ORDER BY {order}"
    sql += f" LIMIT {bound(asked.limit + 1)}"
    rows = await pool.fetch(sql, *values)
    page = [dict(row) for row in rows[: asked.limit]]
    return {"items": page, "next": _cursor(query, page[-1]) if len(rows) > asked.limit else None}


def _cursor(query: type[Query], row: dict[str, Any]) -> str:
    return base64.urlsafe_b64encode(pydantic_core.to_json([row[name] for name in query.key])).decode()


def _read_cursor(query: type[Query], cursor: str) -> list[object]:
    try:
        values = pydantic_core.from_json(base64.urlsafe_b64decode(cursor))
        types: list[Any] = [query.model_fields[name].annotation for name in query.key]
        return [TypeAdapter(kind).validate_python(value) for kind, value in zip(types, values, strict=True)]
    except (ValueError, TypeError):
        raise Problem(400, "invalid", "after: this is not the `next` of a page of this query") from None
