"""Who is calling, and what they may do and read."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from gridtally.gateway import keys, limits
from gridtally.gateway.problems import Problem
from gridtally.gateway.state import State, state_of
from gridtally.model.groups import split_group
from gridtally.model.messages import Role
from gridtally.reporting.store.audience import WHOLE_SERVICES, scope_of
from gridtally.reporting.store.database import Pool

CATCH_UP_SECONDS = 5.0
LOOKUP_SECONDS = 0.05


@dataclass(frozen=True)
class Caller:
    # What limits are counted by: the key's id, or the address of one who has none.
    client: str
    role: Role | None = None
    group: str | None = None
    key: str | None = None

    @property
    def scope(self) -> str:
        """All of a group's keys share its command ids. The operator's ids stand in the log as they are."""
        return "" if self.role == "operator" else scope_of(self.group or self.client)

    def reads_whole(self, service: str) -> bool:
        services = WHOLE_SERVICES[self.role] if self.role else ()
        return services is None or service in services

    def require(self, *roles: Role) -> None:
        """The operator may do anything."""
        if self.role is None:
            raise Problem(401, "no_key", "this needs a key: send Authorization: Bearer KEY")
        if self.role != "operator" and self.role not in roles:
            raise Problem(
                403, "forbidden", f"this is for the {' or '.join(roles) or 'operator'}, not the {self.role}"
            )

    def own_group(self, service: str, named: str | None) -> str | None:
        """The one group whose data from a service it may read, or None if it may read every group's."""
        if self.reads_whole(service):
            return None
        if self.group is None:
            self.require("group")
        if self.group and named not in (None, self.group, split_group(self.group)[0]):
            raise Problem(403, "forbidden", f"this key reads only as {self.group}")
        return self.group


async def _key_of(gateway: State, secret: str) -> keys.Key | None:
    """Requests that come within a moment of each other share one look-up."""
    lookup = gateway.lookups.get(secret)
    if lookup is None:
        lookup = gateway.lookups[secret] = asyncio.create_task(keys.find(gateway.key_pool, secret))
        asyncio.get_running_loop().call_later(LOOKUP_SECONDS, gateway.lookups.pop, secret, None)
    return await asyncio.shield(lookup)


class _Admission(HTTPBearer):
    """Finds out who calls. It is one flat dependency, because FastAPI solves each nested one anew."""

    def __init__(self, roles: tuple[Role, ...] | None) -> None:
        super().__init__(auto_error=False, scheme_name="key", description="An API key")
        self._roles = roles

    async def __call__(self, request: Request) -> Caller:  # type: ignore[override]
        if "caller" not in request.scope:
            request.scope["caller"] = await _identify(request, await super().__call__(request))
        caller: Caller = request.scope["caller"]
        if self._roles is not None:
            caller.require(*self._roles)
        return caller


async def _identify(request: Request, given: HTTPAuthorizationCredentials | None) -> Caller:
    gateway, address = await state_of(request), request.client.host if request.client else "unknown"
    if given is None:
        gateway.rates.spend(address, limits.ANONYMOUS_RATE)
        # Taken for nobody's, it would get the public's events and no hint that any are missing.
        if "authorization" in request.headers:
            raise Problem(401, "bad_key", "send the key as Authorization: Bearer KEY")
        return Caller(address)
    key = await _key_of(gateway, given.credentials)
    if key is None:
        gateway.rates.spend(address, limits.ANONYMOUS_RATE)
        raise Problem(401, "bad_key", "this key is unknown, or has been revoked")
    gateway.rates.spend(key.id, limits.KEY_RATE)
    return Caller(key.id, key.role, key.group, given.credentials)


def only(*roles: Role) -> Any:
    """A dependency that refuses all others, before anything else of their request is looked at."""
    return Depends(_Admission(roles))


KEY_HOLDERS = only("tso", "meter_operator", "group", "regulator")
Anyone = Annotated[Caller, Depends(_Admission(None))]
KeyHolder = Annotated[Caller, KEY_HOLDERS]


@asynccontextmanager
async def tables(gateway: State, caller: Caller) -> AsyncIterator[Pool]:
    """A turn at the tables, once they show what this caller's own commands have done."""
    if written := gateway.written.get(caller.client):
        await gateway.watch.until(lambda: gateway.watch.place > written, CATCH_UP_SECONDS)
    async with gateway.turns.setdefault(caller.client, asyncio.Semaphore(limits.QUERIES_EACH)):
        yield gateway.pool
