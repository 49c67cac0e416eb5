"""A dataclass of state as compact bytes, and back: for old days in memory, and for snapshots.

The fields are JSON. The arrays among them are set aside and compressed as one, byte plane by byte plane,
because most of their high bytes are zero. What was packed before stays out, and is only named.
"""

import base64
import hashlib
import struct
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from math import prod
from typing import Annotated, Any, TypeVar

import numpy as np
from cramjam import zstd
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator, SerializationInfo, TypeAdapter, ValidationInfo

Value = TypeVar("Value")

# A digest of all that follows, then the length of the compressed JSON. The compressed arrays come last.
_DIGEST_BYTES = 16
_LENGTH = struct.Struct("<Q")
# So many values are turned into planes at a time, which keeps them in the processor's cache.
_BLOCK = 2**14

_adapter_of: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)


@dataclass
class _Aside:
    """What is taken out of the JSON while it is written, or put back while it is read."""

    parcels: dict[str, bytes] = field(default_factory=dict)
    arrays: list[NDArray[np.int64]] = field(default_factory=list)
    values: int = 0


def name_of(parcel: bytes) -> str:
    """The same for the same content."""
    return parcel[:_DIGEST_BYTES].hex()


def pack(value: object) -> tuple[bytes, dict[str, bytes]]:
    """The value as a parcel, and by name the parcels that it holds."""
    aside = _Aside()
    fields = bytes(zstd.compress(_adapter_of(type(value)).dump_json(value, context=aside), 1))
    arrays = bytes(zstd.compress(_to_planes(np.concatenate([np.zeros(0, np.int64), *aside.arrays])), 1))
    return _sealed(_LENGTH.pack(len(fields)) + fields + arrays), aside.parcels


def unpack(parcel: bytes, kind: type[Value], parcels: Mapping[str, bytes] | None = None) -> Value:
    """Raises `ValueError` if it is damaged, or does not fit the kind."""
    content = parcel[_DIGEST_BYTES:]
    if _sealed(content) != parcel:
        raise ValueError("its digest is wrong")
    (length,), rest = _LENGTH.unpack_from(content), content[_LENGTH.size :]
    if not length:
        return from_first_format(zlib.decompress(rest), kind)
    aside = _Aside(dict(parcels or {}), [_from_planes(zstd.decompress(rest[length:]))])
    value: Value = _adapter_of(kind).validate_json(bytes(zstd.decompress(rest[:length])), context=aside)
    return value


def from_first_format(text: bytes, kind: type[Value]) -> Value:
    """Snapshot format 1 is JSON alone. Its arrays and old days stand in it as zlib in Base64."""
    value: Value = _adapter_of(kind).validate_json(text)
    return value


def _sealed(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()[:_DIGEST_BYTES] + content


def _to_planes(values: NDArray[np.int64]) -> memoryview:
    planes = np.empty((8, len(values)), np.uint8)
    for start in range(0, len(values), _BLOCK):
        block = values[start : start + _BLOCK]
        # The sign moves to the lowest bit, so that a small negative number has zeros for high bytes too.
        folded = ((block << 1) ^ (block >> 63)).astype("<i8", copy=False)
        planes[:, start : start + _BLOCK] = folded.view(np.uint8).reshape(-1, 8).T
    return planes.reshape(-1).data


def _from_planes(data: Any) -> NDArray[np.int64]:
    planes = np.frombuffer(data, np.uint8).reshape(8, -1)
    values = np.empty(planes.shape[1], np.int64)
    for start in range(0, len(values), _BLOCK):
        folded = np.stack(list(planes[:, start : start + _BLOCK]), axis=1).view("<u8").reshape(-1)
        values[start : start + _BLOCK] = ((folded >> 1) ^ -(folded & 1)).view(np.int64)
    return values


def _set_array_aside(values: NDArray[np.int64], info: SerializationInfo[_Aside]) -> tuple[list[int], int]:
    aside, first = info.context, info.context.values
    aside.arrays.append(values.reshape(-1))
    aside.values += values.size
    return list(values.shape), first


def _fetch_array(written: tuple[list[int], int | str], info: ValidationInfo[_Aside]) -> NDArray[np.int64]:
    shape, where = written
    if isinstance(where, str):
        return np.frombuffer(zlib.decompress(base64.b64decode(where)), "<i8").astype(np.int64).reshape(shape)
    # A copy, or one lasting array would keep all the others in memory.
    return info.context.arrays[0][where : where + prod(shape)].reshape(shape).copy()


def _set_parcel_aside(parcel: bytes, info: SerializationInfo[_Aside]) -> str:
    info.context.parcels[name_of(parcel)] = parcel
    return name_of(parcel)


def _fetch_parcel(written: str, info: ValidationInfo[_Aside | None]) -> bytes:
    if info.context is None:
        return _sealed(_LENGTH.pack(0) + base64.b64decode(written))
    parcel = info.context.parcels.get(written)
    if parcel is None or _sealed(parcel[_DIGEST_BYTES:]) != parcel:
        raise ValueError(f"the part {written} is missing or damaged")
    return parcel


# The types of the fields that are set aside.
PackedArray = Annotated[NDArray[np.int64], PlainValidator(_fetch_array), PlainSerializer(_set_array_aside)]
Parcel = Annotated[bytes, PlainValidator(_fetch_parcel), PlainSerializer(_set_parcel_aside)]
