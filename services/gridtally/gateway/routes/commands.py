"""Sending commands, and asking what became of one."""

from typing import Annotated, Any

from fastapi import APIRouter, Header, Request, Response

from gridtally.gateway import limits
from gridtally.gateway.access import KeyHolder, tables
from gridtally.gateway.problems import Problem
from gridtally.gateway.state import Gateway
from gridtally.gateway.submitting import Outcome, command_from, outcome_of, parse_json, submit
from gridtally.model.groups import Name
from gridtally.model.messages import CommandAnswered

router = APIRouter(tags=["commands"])

COMMAND = {"$ref": "#/components/schemas/Command"}
IdempotencyKey = Annotated[
    Name | None,
    Header(description="Serves as the id of a command that has none. In bulk, with /0, /1, … added."),
]


def takes(schema: dict[str, Any], media_type: str = "application/json") -> dict[str, Any]:
    """Describes a body that the route reads for itself."""
    return {"requestBody": {"required": True, "content": {media_type: {"schema": schema}}}}


@router.post(
    "/commands",
    openapi_extra=takes(COMMAND),
    responses={202: {"model": Outcome, "description": "Stored, and not yet decided"}},
)
async def send_command(
    request: Request,
    response: Response,
    gateway: Gateway,
    caller: KeyHolder,
    idempotency_key: IdempotencyKey = None,
) -> Outcome:
    """Send one command. A refusal is a 422 with the market's reason."""
    fields = parse_json(await limits.body_of(request, limits.COMMAND_BYTES))
    (outcome,) = await submit(gateway, caller, [command_from(fields, caller, idempotency_key)])
    if outcome.outcome == "refused":
        first = outcome.objections[0]
        raise Problem(
            422,
            first.reason,
            first.detail,
            id=outcome.id,
            repeat=outcome.repeat,
            objections=outcome.objections,
        )
    response.status_code = 202 if outcome.outcome == "pending" else 200
    return outcome


@router.post(
    "/commands/bulk",
    openapi_extra=takes({"type": "array", "items": COMMAND, "maxItems": limits.BULK_COMMANDS}),
)
async def send_commands(
    request: Request, gateway: Gateway, caller: KeyHolder, idempotency_key: IdempotencyKey = None
) -> list[Outcome]:
    """Send commands in order, and get an outcome for each. If one is malformed or forbidden, none is sent."""
    items = parse_json(await limits.body_of(request, limits.COMMAND_BYTES))
    if not isinstance(items, list):
        raise Problem(400, "invalid", "the body must be an array of commands")
    if len(items) > limits.BULK_COMMANDS:
        raise Problem(413, "too_large", f"the limit is {limits.BULK_COMMANDS:,} commands a request")
    commands = [
        command_from(fields, caller, idempotency_key and f"{idempotency_key}/{index}", f"command {index}: ")
        for index, fields in enumerate(items)
    ]
    return await submit(gateway, caller, commands)


@router.get("/outcome")
async def get_outcome(id: Name, gateway: Gateway, caller: KeyHolder) -> Outcome:
    """The first answer to one of the caller's own commands."""
    async with tables(gateway, caller) as pool:
        row = await pool.fetchrow(
            "SELECT at, outcome, objections FROM answers WHERE id = $1", caller.scope + id
        )
    if row is None:
        raise Problem(404, "not_found", f"no command of yours with the id {id} has been decided")
    return outcome_of(id, CommandAnswered(**row), caller)
