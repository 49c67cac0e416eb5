"""Puts the routes together."""

import asyncio
import time
from functools import cache, partial
from importlib.metadata import version

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import PlainTextResponse
from fastapi.staticfiles import StaticFiles
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Histogram, generate_latest
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gridtally.gateway import queries
from gridtally.gateway.openapi import describe
from gridtally.gateway.problems import Problem, explain_errors
from gridtally.gateway.routes import commands, events, explanation, files, marketdata, operation
from gridtally.gateway.state import Gateway, State

# The console loads nothing from elsewhere and runs no inline script, and the browser holds it to that.
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    # After an upgrade, a browser must not mix old and new parts of the console.
    "Cache-Control": "no-cache",
    "Referrer-Policy": "no-referrer",
}

probes = APIRouter(tags=["probes"], default_response_class=PlainTextResponse)


@probes.get("/healthz")
async def get_health() -> str:
    """Whether the process answers."""
    return "OK\n"


@probes.get("/readyz")
async def get_readiness(gateway: Gateway) -> str:
    """Whether it reaches the log and the database."""
    if not (gateway.door.is_ready and gateway.watch.is_ready):
        raise Problem(503, "unavailable", "the log or the database cannot be reached")
    return "OK\n"


@probes.get("/metrics")
async def get_metrics(gateway: Gateway) -> Response:
    """For Prometheus."""
    return Response(generate_latest(gateway.metrics), media_type=CONTENT_TYPE_LATEST)


def make_app(state: State | None = None) -> FastAPI:
    """Without a state it can only describe itself."""
    app = FastAPI(
        title="Gridtally",
        version=version("gridtally"),
        description="Commands take MW, kWh and prices as decimals. All that is read is in kW, Wh and cents.",
        # These pages would load their scripts from elsewhere.
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.gateway = state
    explain_errors(app)
    for module in (commands, files, queries, explanation, marketdata, events, operation):
        app.include_router(module.router, prefix="/v1")
    app.include_router(probes)
    console = StaticFiles(packages=[("gridtally.gateway", "console")], html=True)
    app.mount("/console", console)
    app.add_route("/", partial(_console_page, console), include_in_schema=False, name="console")
    app.add_middleware(_Observed, metrics=state.metrics if state else CollectorRegistry())
    app.openapi = cache(partial(describe, app))  # type: ignore[method-assign]
    return app


async def _console_page(console: StaticFiles, request: Request) -> Response:
    return await console.get_response("index.html", request.scope)


class _Observed:
    """Times each request up to its first byte, and adds the headers that every response has."""

    def __init__(self, app: ASGIApp, metrics: CollectorRegistry) -> None:
        self._app = app
        self._seconds = Histogram(
            "gridtally_request_seconds", "Time to answer", ["route", "status"], registry=metrics
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        began, has_answered = time.monotonic(), False

        async def observed(message: Message) -> None:
            nonlocal has_answered
            if message["type"] == "http.response.start":
                has_answered = True
                MutableHeaders(scope=message).update(HEADERS)
                route = getattr(scope.get("route"), "name", "other")
                self._seconds.labels(route, message["status"]).observe(time.monotonic() - began)
            await send(message)

        try:
            await self._app(scope, receive, observed)
        except asyncio.CancelledError:
            # This is how a server that stops ends the last requests. It would call them a 500, and a bug.
            if not has_answered:
                problem = Problem(
                    503, "unavailable", "the gateway is stopping: send this again, with any id kept"
                )
                await problem.response()(scope, receive, observed)
