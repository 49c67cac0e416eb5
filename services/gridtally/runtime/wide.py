"""Reads events that hold a table of thousands of groups, three times as fast as pydantic does.

msgspec checks the columns against their types, and pydantic the few other fields.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, get_type_hints

import msgspec

from gridtally.model.messages import Event, Message
from gridtally.model.messages.metering import Flow

_fields = msgspec.json.Decoder(dict[str, msgspec.Raw]).decode
_texts = msgspec.json.Decoder(list[str]).decode


@lru_cache(maxsize=16)
def _known_names(column: bytes) -> list[str]:
    """Period after period, the names are the same. Events are never changed, so they can share one list."""
    return _texts(column)


_READERS: dict[object, Callable[[Any], Any]] = {
    list[str]: lambda column: _known_names(bytes(column)),
    **{kind: msgspec.json.Decoder(kind).decode for kind in (list[int], list[bool], list[Flow])},
}


@cache
def _readers_of(kind: type[Message]) -> dict[str, Callable[[Any], list[Any]]]:
    """Empty unless it is an event, and all its columns are plain."""
    hints = get_type_hints(kind)
    if not issubclass(kind, Event) or any(hints[name] not in _READERS for name in kind.columns):
        return {}
    return {name: _READERS[hints[name]] for name in kind.columns}


def read_wide(kind: type[Message], data: bytes) -> Message | None:
    """None for anything out of the ordinary, which pydantic then accepts or explains."""
    if not (readers := _readers_of(kind)):
        return None
    try:
        fields = _fields(data)
        columns = {name: read(fields[name]) for name, read in readers.items()}
        event = kind.model_validate_json(msgspec.json.encode({**fields, **dict.fromkeys(columns, ())}))
    except (KeyError, RecursionError, ValueError, msgspec.DecodeError):
        return None
    return event.stamped(**columns) if len(set(map(len, columns.values()))) == 1 else None
