"""A file's bytes, unpacked and within the limits."""

import gzip
import io
import zlib
from pathlib import Path

from gridtally.formats.tables import limits
from gridtally.model.errors import InputError

_GZIP = b"\x1f\x8b"
_BLOCK_BYTES = 2**20


def read_bytes(path: Path, max_bytes: int | None = None) -> bytes:
    max_bytes = max_bytes or limits.MAX_BYTES
    try:
        with path.open("rb") as file:
            data = read_at_most(file, max_bytes) if path.stat().st_size <= max_bytes else None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    if data is None:
        raise InputError(f"is larger than the limit of {max_bytes:,} bytes", path)
    return data


def read_at_most(stream: io.BufferedIOBase, max_bytes: int) -> bytes | None:
    """All of a stream, or None if there is more. A declared size may lie, and a pipe has none."""
    whole = io.BytesIO()
    while block := stream.read(_BLOCK_BYTES):
        whole.write(block)
        if whole.tell() > max_bytes:
            return None
    return whole.getvalue()


def unpack(data: bytes, file: object) -> bytes:
    if not data.startswith(_GZIP):
        return data
    try:
        unpacked = read_at_most(gzip.GzipFile(fileobj=io.BytesIO(data)), limits.unpacked_limit(len(data)))
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or cut short", file) from None
    if unpacked is None:
        raise too_expansive(len(data), file)
    if unpacked.startswith(_GZIP):
        raise InputError("is gzipped twice; unpack it once", file)
    return unpacked


def too_expansive(packed_bytes: int, file: object) -> InputError:
    limit = limits.unpacked_limit(packed_bytes)
    return InputError(f"unpacks to more than {limit:,} bytes, the limit for a file of its size", file)
