"""Every request here is safe to repeat, so each is tried again through outages and rate limits."""

import asyncio
import json
import time
import uuid
from collections.abc import AsyncGenerator, Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any, Self

import httpx
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from gridtally.client.answers import Event, Outcome, Problem, Refused, Status

# A command's fields, or one of the models in `gridtally.model.messages`.
Command = Mapping[str, Any] | BaseModel

_PASSING = {None, 202, 408, 429, 502, 503, 504}
# The gateway takes up to 120 s over a step of the clock, and writes to a stream every 5 s.
_TIMEOUT, _STREAM_TIMEOUT = httpx.Timeout(130, connect=10), httpx.Timeout(30, connect=10)


class Client:
    def __init__(self, url: str, key: str | None = None, *, retry_seconds: float = 60) -> None:
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._http = httpx.AsyncClient(base_url=f"{url.rstrip('/')}/v1/", headers=headers, timeout=_TIMEOUT)
        self._retry_seconds = retry_seconds

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._http.aclose()

    async def send(self, command: Command) -> Outcome:
        """Send a command, and raise `Refused` if the market refuses it. One without an id is given one."""
        (outcome,) = await self.send_many([command])
        if outcome.outcome == "refused":
            raise Refused(outcome)
        return outcome

    async def send_many(self, commands: Iterable[Command]) -> list[Outcome]:
        """Send commands in one request. They act in order, and a refusal is an outcome like any other."""
        body = [{"id": uuid.uuid4().hex} | _plain(command) for command in commands]
        patience = _Patience(self._retry_seconds)
        try:
            while True:
                outcomes = await self._request("POST", "commands/bulk", patience, json=body)
                if all(each["outcome"] != "pending" for each in outcomes):
                    return [Outcome(**each) for each in outcomes]
                await patience.wait_out(Problem(202, "pending", "stored, and not yet decided"))
        except Problem as problem:
            problem.ids = [command["id"] for command in body]
            raise

    async def get(self, path: str, /, **parameters: Any) -> Any:
        """The JSON of a route below /v1, such as `market-data`. Write `from` as `from_`."""
        given = {name.removesuffix("_"): value for name, value in parameters.items() if value is not None}
        return await self._request("GET", path, _Patience(self._retry_seconds), params=_plain(given))

    async def rows(self, path: str, /, **filters: Any) -> AsyncGenerator[dict[str, Any]]:
        """Every row of a paged route, such as `orders`, fetching pages as they are needed."""
        while True:
            page = await self.get(path, **filters)
            for row in page["items" if "items" in page else "periods"]:
                yield row
            if not page.get("more", page["next"]):
                return
            filters["after"] = page["next"]

    async def stream(self, *types: str, after: int | None = None) -> AsyncGenerator[Event]:
        """Events of these types, or of all, from now or after a position. None is lost or doubled."""
        parameters = {"types": ",".join(types)} if types else {}
        patience = _Patience(self._retry_seconds)
        while True:
            headers = {} if after is None else {"Last-Event-ID": str(after)}
            try:
                async with self._http.stream(
                    "GET", "stream", params=parameters, headers=headers, timeout=_STREAM_TIMEOUT
                ) as response:
                    if not response.is_success:
                        await response.aread()
                        raise _problem_in(response)
                    async for after, fields in _server_events(response):
                        patience = _Patience(self._retry_seconds)
                        if fields:
                            yield Event(after, fields)
                raise Problem(None, "unreachable", "the stream has ended")
            except (httpx.TransportError, Problem) as error:
                await patience.wait_out(error)

    async def status(self) -> Status:
        return Status(**await self.get("status"))

    async def step(self, to: datetime | timedelta) -> Status:
        """Move a stepped clock to a time, or on by a span. Queries then show all that fell due."""
        # A span, sent as such, would be added again by a retry.
        moment = (await self.status()).now + to if isinstance(to, timedelta) else to
        patience = _Patience(self._retry_seconds)
        return Status(**await self._request("POST", "clock", patience, json=_plain({"to": moment})))

    async def _request(self, method: str, path: str, patience: "_Patience", **options: Any) -> Any:
        while True:
            try:
                response = await self._http.request(method, path, **options)
                if not response.is_success:
                    raise _problem_in(response)
                return response.json()
            except (httpx.TransportError, Problem) as error:
                await patience.wait_out(error)


class _Patience:
    """Pauses that grow, for so many seconds from the first failure."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._pause_seconds = seconds, 0.05
        self._deadline: float | None = None

    async def wait_out(self, error: Exception) -> None:
        problem = error if isinstance(error, Problem) else Problem(None, "unreachable", repr(error))
        self._deadline = self._deadline or time.monotonic() + self._seconds
        if problem.status not in _PASSING or time.monotonic() >= self._deadline:
            raise problem from None
        await asyncio.sleep(self._pause_seconds)
        self._pause_seconds = min(2 * self._pause_seconds, 1)


def _plain(fields: Command) -> dict[str, Any]:
    """Decimals become strings, so that they arrive exactly."""
    plain: dict[str, Any] = to_jsonable_python(fields if isinstance(fields, BaseModel) else dict(fields))
    return plain


def _problem_in(response: httpx.Response) -> Problem:
    try:
        details = response.json()
        return Problem(response.status_code, details["reason"], details["detail"])
    except (ValueError, KeyError, TypeError):
        return Problem(response.status_code, "unexpected", f"{response.status_code} {response.text[:200]}")


async def _server_events(response: httpx.Response) -> AsyncGenerator[tuple[int, dict[str, Any] | None]]:
    """Positions, each with its event if it has one. An event that was cut off has no blank line after it."""
    fields: dict[str, str] = {}
    async for line in response.aiter_lines():
        if line:
            name, _, value = line.partition(": ")
            fields[name] = value
        elif "id" in fields:
            yield int(fields["id"]), json.loads(fields.get("data", "null"))
            fields = {}
