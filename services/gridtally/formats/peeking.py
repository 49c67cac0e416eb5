"""The first characters of a file, by which a reader knows its own."""

import zlib

_PEEK_BYTES = 4096
# Byte-order marks, as they look when each byte is a character.
_LEADING = "\xef\xbb\xbf\xff\xfe \t\r\n"


def beginning(data: bytes) -> str:
    """Good for ASCII only, in whatever encoding it is, gzipped or not."""
    if data.startswith(b"\x1f\x8b"):
        try:
            data = zlib.decompressobj(wbits=31).decompress(data[: 16 * _PEEK_BYTES], _PEEK_BYTES)
        except zlib.error:
            return ""
    return data[:_PEEK_BYTES].replace(b"\0", b"").decode("latin-1").lstrip(_LEADING)
