"""Errors as problem details (RFC 9457), with a `reason` that a program can act on."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

import asyncpg
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from gridtally.model.errors import InputError
from gridtally.model.messages import Objection
from gridtally.reporting.store.database import OUTAGES

MEDIA_TYPE = "application/problem+json"


class ProblemDetails(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    reason: str = Field(description="The market's reason for a refusal, or the gateway's own")
    detail: str
    id: str | None = Field(None, description="The command that it concerns")
    repeat: bool | None = Field(None, description="Whether this is the first answer again")
    objections: Sequence[Objection] | None = None


class Problem(Exception):
    def __init__(self, status: int, reason: str, detail: str, **more: Any) -> None:
        super().__init__(detail)
        # A lone surrogate, quoted from a request, could not be written as UTF-8.
        detail = detail.encode(errors="replace").decode()
        self.details = ProblemDetails(
            title=HTTPStatus(status).phrase, status=status, reason=reason, detail=detail, **more
        )

    def response(self) -> Response:
        status = self.details.status
        headers = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}, 503: {"Retry-After": "1"}}
        return Response(
            self.details.model_dump_json(exclude_none=True), status, headers.get(status), MEDIA_TYPE
        )


def invalid(faults: Sequence[Any], where: str = "") -> Problem:
    causes = [
        f"{'.'.join(map(str, each['loc']))[:100] or 'body'}: {each['msg'][:300]}" for each in faults[:5]
    ]
    return Problem(400, "invalid", where + "; ".join(causes))


def explain_errors(app: FastAPI) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        response = _problem_of(error).response()
        response.headers.update(getattr(error, "headers", None) or {})
        return response

    for kind in (
        Problem,
        InputError,
        RequestValidationError,
        HTTPException,
        ClientDisconnect,
        asyncpg.DataError,
        # With a rebuild that is emptying the tables.
        asyncpg.DeadlockDetectedError,
        *OUTAGES,
    ):
        app.add_exception_handler(kind, handle)


def _problem_of(error: Exception) -> Problem:
    match error:
        case Problem():
            return error
        case RequestValidationError():
            return invalid(error.errors())
        case InputError() | ClientDisconnect():
            return Problem(400, "unreadable", str(error) or "the request was cut off")
        case asyncpg.DataError():
            return Problem(400, "invalid", "a value is beyond what the market can hold")
        case HTTPException():
            return Problem(error.status_code, HTTPStatus(error.status_code).name.lower(), str(error.detail))
        case asyncpg.QueryCanceledError():
            return Problem(503, "too_slow", "the query took too long: narrow it by group or period")
    return Problem(503, "unavailable", "the database cannot be reached just now")
