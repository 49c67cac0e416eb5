"""Reads back what a task wrote. That was validated on its way in, so at most its types are checked again."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

import msgspec
from pydantic import AwareDatetime

from gridtally.model.columns import Column
from gridtally.model.messages import Message
from gridtally.model.unchecked import assembled
from gridtally.runtime.codec import decode, type_of

_SCALARS: dict[object, object] = {kind: kind for kind in (str, int, bool, Decimal, date, NoneType, ...)}
_SCALARS[AwareDatetime] = Annotated[datetime, msgspec.Meta(tz=True)]
_LONG_COLUMN_BYTES = 4096

_texts = msgspec.json.Decoder(list[str]).decode
# Period after period, the names are the same. Messages are never changed, so they can share one list.
_known_texts = lru_cache(maxsize=16)(_texts)

_COLUMNS: dict[object, Callable[[bytes], Sequence[object]]] = {
    list[str]: lambda column: (_known_texts if len(column) >= _LONG_COLUMN_BYTES else _texts)(column),
    Sequence[int]: Column,
    Sequence[bool]: Column,
}


def decode_trusted(data: bytes) -> Message:
    """`decode`, but faster. Whatever is out of the ordinary is left to that."""
    read = _reader_of(type_of(data))
    try:
        return read(data)
    except msgspec.DecodeError:
        return decode(data)


@cache
def _reader_of(kind: type[Message]) -> Callable[[bytes], Message]:
    hints = get_type_hints(kind)
    columns = {name: _COLUMNS[hints[name]] for name in kind.columns if hints[name] in _COLUMNS}
    try:
        fields = [
            (name, msgspec.Raw if name in columns else _plain(hints[name])) for name in kind.model_fields
        ]
    except KeyError:
        return decode
    parse = msgspec.json.Decoder(msgspec.defstruct(kind.__name__, fields, forbid_unknown_fields=True)).decode
    names = set(kind.model_fields)

    def read(data: bytes) -> Message:
        values = msgspec.structs.asdict(parse(data))
        for name, read_column in columns.items():
            values[name] = read_column(bytes(values[name]))
        return assembled(kind, values, names)

    return read


def _plain(hint: Any) -> Any:
    """A field's type as msgspec takes it. Raises `KeyError` where it holds a model, or anything unusual."""
    origin = get_origin(hint)
    if origin is Literal:
        return hint
    if origin in (list, tuple):
        return origin[tuple(map(_plain, get_args(hint)))]
    if origin in (Union, UnionType):
        return Union[tuple(map(_plain, get_args(hint)))]  # noqa: UP007
    return _SCALARS[hint]
