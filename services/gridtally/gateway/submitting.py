"""From what a caller sent to commands in the log, and from their answers to outcomes."""

import json
import uuid
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, Field, ValidationError

from gridtally.gateway.access import Caller
from gridtally.gateway.problems import Problem, invalid
from gridtally.gateway.state import State
from gridtally.model.groups import split_group
from gridtally.model.messages import (
    MESSAGE_TYPES,
    Command,
    CommandAnswered,
    GroupCommand,
    Objection,
    RepeatCommand,
)
from gridtally.model.periods import DAY, EARLIEST

Sent = TypeVar("Sent", bound=Command)

ID_CHARACTERS = 100
# A slip in a year would otherwise have an open-ended market work through centuries.
LONGEST_STEP = 800 * DAY

COMMAND_TYPES = {
    name: kind
    for name, kind in MESSAGE_TYPES.items()
    if issubclass(kind, Command) and kind is not RepeatCommand
}


class Outcome(BaseModel):
    id: str
    outcome: Literal["accepted", "partly_accepted", "refused", "pending"] = Field(
        description="A pending command is stored and will be decided: ask again by its id"
    )
    at: datetime | None = Field(None, description="Market time of the answer")
    repeat: bool = Field(
        False, description="Whether the id had been sent before, and this is its first answer"
    )
    objections: Sequence[Objection] = ()


def parse_json(body: bytes) -> Any:
    """Numbers with a fraction become decimals, so that no float ever holds a price."""
    try:
        return json.loads(body, parse_float=Decimal, parse_constant=str)
    except (ValueError, RecursionError, ArithmeticError) as error:
        raise Problem(400, "unreadable", f"the body is not JSON: {error}") from None


def command_from(fields: Any, caller: Caller, default_id: str | None, where: str = "") -> Command:
    name = fields.get("type") if isinstance(fields, dict) else None
    kind = COMMAND_TYPES.get(name) if isinstance(name, str) else None
    if kind is None:
        raise Problem(
            400, "invalid", f'{where}a command is an object whose "type" is one of {", ".join(COMMAND_TYPES)}'
        )
    caller.require(kind.sender)
    defaults = {"id": default_id or uuid.uuid4().hex}
    if caller.group and issubclass(kind, GroupCommand):
        defaults["group"] = split_group(caller.group)[0]
    try:
        return kind.model_validate(defaults | fields)
    except ValidationError as error:
        raise invalid(error.errors(include_input=False), where) from None


def require_step(gateway: State, to: datetime) -> None:
    now = gateway.door.clock.now()
    if now > EARLIEST and to - now > LONGEST_STEP:
        raise Problem(400, "invalid", f"the clock moves at most {LONGEST_STEP.days} days at a time")


async def answers_to(
    gateway: State, caller: Caller, commands: Sequence[Sent]
) -> list[tuple[Sent, CommandAnswered | None]]:
    """Each command as sent on, and its answer. All are checked before any is sent, and they act in order."""
    now = gateway.door.clock.now()
    stamped = [_stamped(gateway, caller, command, now) for command in commands]
    answers = await gateway.door.ask(stamped)
    if places := [answer.place for answer in answers if answer]:
        gateway.written[caller.client] = max(*places, gateway.written.get(caller.client, places[0]))
    return list(zip(stamped, answers, strict=True))


async def submit(gateway: State, caller: Caller, commands: Sequence[Command]) -> list[Outcome]:
    answered = await answers_to(gateway, caller, commands)
    return [outcome_of(command.id.removeprefix(caller.scope), answer, caller) for command, answer in answered]


def outcome_of(name: str, answer: CommandAnswered | None, caller: Caller) -> Outcome:
    if answer is None:
        return Outcome(id=name, outcome="pending")
    objections = [
        each.model_copy(update={"source": each.source.removeprefix(caller.scope)})
        for each in answer.objections
    ]
    return Outcome(id=name, outcome=answer.outcome, at=answer.at, repeat=answer.repeat, objections=objections)


def _stamped(gateway: State, caller: Caller, command: Sent, now: datetime) -> Sent:
    caller.require(command.sender)
    if len(command.id) > ID_CHARACTERS:
        raise Problem(400, "invalid", f"an id may have {ID_CHARACTERS} characters")
    changes: dict[str, object] = {"id": caller.scope + command.id, "at": now, "sequence": 0}
    if command.at != EARLIEST:
        if caller.role != "operator" or gateway.door.clock.mode != "stepped":
            raise Problem(
                400, "invalid", "at: the market stamps commands, but for the operator's on a stepped clock"
            )
        require_step(gateway, command.at)
        changes["at"] = command.at
    if caller.group and isinstance(command, GroupCommand):
        code, changes["area"] = split_group(caller.group)
        if command.group != code or command.area not in (None, changes["area"]):
            raise Problem(403, "forbidden", f"this key acts only as {caller.group}")
    return command.model_copy(update=changes)
