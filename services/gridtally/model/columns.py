"""A long column of a message, which stays an array or JSON until somebody reads it as a list.

Settlement turns a national month's 36 million readings into 71 million lines. To make a Python integer of
each figure on the way would be a large part of that work.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Annotated, Any

import numpy as np
import orjson
from numpy.typing import NDArray
from pydantic import GetPydanticSchema, PlainSerializer


class Column(Sequence[Any]):
    """Nobody may change the array afterwards."""

    def __init__(self, source: NDArray[Any] | bytes) -> None:
        self._source = source

    @cached_property
    def _values(self) -> list[Any]:
        source = self._source
        values: list[Any] = orjson.loads(source) if isinstance(source, bytes) else source.tolist()
        return values

    def json(self) -> bytes:
        if isinstance(self._source, bytes):
            return self._source
        return orjson.dumps(np.ascontiguousarray(self._source), option=orjson.OPT_SERIALIZE_NUMPY)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if not isinstance(self._source, bytes):
            return np.array(self._source, dtype, copy=copy)
        if dtype == np.int64:
            return np.fromstring(self._source[1:-1], np.int64, sep=",")
        return np.array(self._values, dtype)

    def __len__(self) -> int:
        return len(self._values if isinstance(self._source, bytes) else self._source)

    def __getitem__(self, index: Any) -> Any:
        return self._values[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._values)

    def __eq__(self, other: object) -> bool:
        return self._values == (other._values if isinstance(other, Column) else other)

    def __repr__(self) -> str:
        return repr(self._values)


def _as(kind: Any) -> GetPydanticSchema:
    return GetPydanticSchema(lambda _, schema_of: schema_of(Annotated[kind, PlainSerializer(list, kind)]))


# For a field that may hold a `Column`. To pydantic and in the schemas it is a list.
IntegerColumn = Annotated[Sequence[int], _as(list[int])]
FlagColumn = Annotated[Sequence[bool], _as(list[bool])]
