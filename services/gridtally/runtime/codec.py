"""Messages as JSON, and why some bytes are not a message."""

import re

import msgspec
import pydantic_core
from pydantic import BaseModel, ValidationError

from gridtally.model.columns import Column
from gridtally.model.messages import MESSAGE_TYPES, Message
from gridtally.model.messages.base import Problem

# What we write names its type first, which spares parsing it twice.
_LEADING_TYPE = re.compile(rb'\{"type":"(\w+)"')


class Unreadable(Exception):
    def __init__(self, problem: Problem, detail: str) -> None:
        super().__init__(detail)
        self.problem: Problem = problem
        self.detail = detail


def _nested(part: BaseModel | Column) -> msgspec.Raw:
    return msgspec.Raw(
        part.__pydantic_serializer__.to_json(part) if isinstance(part, BaseModel) else part.json()
    )


_to_json = msgspec.json.Encoder(enc_hook=_nested).encode


def encode(message: Message) -> bytes:
    """The same bytes as `model_dump_json`, in a quarter of the time."""
    return _to_json(message.__dict__)


def decode(data: bytes) -> Message:
    kind = type_of(data)
    try:
        return kind.model_validate_json(data)
    except ValidationError as error:
        raise _explained(kind.__name__, error) from None


def type_of(data: bytes) -> type[Message]:
    leading = _LEADING_TYPE.match(data)
    name = leading[1].decode() if leading else _named_type(data)
    if name not in MESSAGE_TYPES:
        raise Unreadable("unknown", f"there is no message type {name[:80]!r}")
    return MESSAGE_TYPES[name]


def _named_type(data: bytes) -> str:
    try:
        parsed = pydantic_core.from_json(data)
    except ValueError as error:
        raise Unreadable("garbled", f"not JSON: {error}") from None
    if not isinstance(parsed, dict) or not isinstance(parsed.get("type"), str):
        raise Unreadable("garbled", 'not a JSON object with a "type"')
    return str(parsed["type"])


def _explained(name: str, error: ValidationError) -> Unreadable:
    faults = error.errors(include_url=False, include_input=False)
    if faults[0]["type"] == "json_invalid":
        return Unreadable("garbled", faults[0]["msg"])
    if any(fault["loc"] == ("version",) for fault in faults):
        return Unreadable("unknown", f"this release does not know that version of {name}")
    causes = [
        f"{'.'.join(map(str, fault['loc']))[:80] or name}: {fault['msg'][:200]}" for fault in faults[:5]
    ]
    return Unreadable("invalid", f"not a valid {name}: {'; '.join(causes)}")
