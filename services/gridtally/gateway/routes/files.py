"""The trade's own files as uploads: ESS and IEC schedules, and MSCONS readings."""

import asyncio
import uuid
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from fastapi import APIRouter, Header, Request, Response
from fastapi import Query as InQuery
from pydantic import BaseModel, Field

from gridtally.formats.mscons import Assignment, read_mscons, reading_commands
from gridtally.formats.schedules import acknowledgement, parse_document, schedule_command
from gridtally.formats.tables import ReadOptions
from gridtally.gateway import limits
from gridtally.gateway.access import Anyone, Caller, only, tables
from gridtally.gateway.keys import one_group
from gridtally.gateway.problems import Problem
from gridtally.gateway.routes.commands import takes
from gridtally.gateway.state import Gateway, State
from gridtally.gateway.submitting import Outcome, answers_to, submit
from gridtally.model.groups import GroupReference, Name, split_group
from gridtally.model.rulebook import Rulebook

router = APIRouter(tags=["files"])

UploadKey = Annotated[
    Annotated[Name, Field(max_length=80)] | None,
    Header(description="A file sent again under its key has no effect."),
]
_XML: dict[str, Any] = {"content": {"application/xml": {}}}
_FILE = takes({"type": "string", "format": "binary"}, "application/octet-stream")


class ReadingsUploaded(BaseModel):
    outcomes: list[Outcome] = Field(description="One for each period")
    notices: list[str]


async def _zone(gateway: State, caller: Caller) -> ZoneInfo:
    async with tables(gateway, caller) as pool:
        return Rulebook(**await pool.fetchval("SELECT rules FROM rulebooks LIMIT 1") or {}).zone


@router.post(
    "/schedules/file",
    dependencies=[only("group")],
    openapi_extra=_FILE,
    response_class=Response,
    responses={
        200: _XML | {"description": "The acknowledgement"},
        409: _XML | {"description": "A negative one"},
    },
)
async def upload_schedule(
    request: Request, gateway: Gateway, caller: Anyone, idempotency_key: UploadKey = None
) -> Response:
    """Send an ESS or IEC schedule, and get its acknowledgement in the same dialect."""
    data, zone = await limits.body_of(request, limits.UPLOAD_BYTES), await _zone(gateway, caller)
    name = idempotency_key or uuid.uuid4().hex
    async with gateway.file_turns:
        parsed = await asyncio.to_thread(
            lambda: schedule_command(parse_document(data, "the upload"), name, zone)
        )
    ((command, answer),) = await answers_to(gateway, caller, [parsed])
    if answer is None:
        raise Problem(
            503,
            "pending",
            "the schedule is stored, and its acknowledgement will be in /v1/documents",
            id=name,
        )
    status = 409 if answer.outcome == "refused" else 200
    return Response(acknowledgement(command, answer).xml, status, media_type="application/xml")


@router.post("/readings/file", dependencies=[only("meter_operator")], openapi_extra=_FILE)
async def upload_readings(
    request: Request,
    gateway: Gateway,
    caller: Anyone,
    group: Annotated[
        GroupReference | None, InQuery(description="For locations that are not registered meters")
    ] = None,
    direction: Annotated[
        Literal["feed_in", "withdrawal"] | None, InQuery(description="For registers that do not say")
    ] = None,
    lenient: Annotated[bool, InQuery(description="Take it despite wrong counts or odd intervals")] = False,
    idempotency_key: UploadKey = None,
) -> ReadingsUploaded:
    """Send an MSCONS file."""
    data, zone = await limits.body_of(request, limits.UPLOAD_BYTES), await _zone(gateway, caller)
    async with gateway.file_turns:
        file = await asyncio.to_thread(read_mscons, data, "the upload", ReadOptions(lenient=lenient), zone)
    async with tables(gateway, caller) as pool:
        owners = await pool.fetch(
            "SELECT * FROM meters WHERE meter = ANY ($1)", [each.location for each in file.parts]
        )
        default = split_group(await one_group(pool, group)) if group else None
    assignment = Assignment(
        registered={meter: split_group(owner) for meter, owner in owners},
        default=default,
        registers={each.register: direction for each in file.parts if direction and not each.direction},
        group_advice="register it as a meter, or add ?group=",
        register_advice="add ?direction=feed_in or withdrawal",
    )
    async with gateway.file_turns:
        readings = await asyncio.to_thread(
            reading_commands, [file], assignment, [idempotency_key or uuid.uuid4().hex]
        )
    commands, outcomes = readings.commands, []
    for first in range(0, len(commands), limits.BULK_COMMANDS):
        outcomes += await submit(gateway, caller, commands[first : first + limits.BULK_COMMANDS])
    return ReadingsUploaded(outcomes=outcomes, notices=[*file.notices, *readings.notices])
