"""XML from strangers. The DOCTYPE is cut out before parsing, so the parser has nothing to load or expand."""

import codecs
import re

from lxml import etree

from gridtally.formats.peeking import beginning
from gridtally.formats.schedules import limits
from gridtally.formats.tables.encodings import find_encoding
from gridtally.formats.tables.unpacking import unpack
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError

Element = etree._Element

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*>")
_QUOTED = r""""[^"]*"|'[^']*'"""
_COMMENT = r"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)"
_DOCTYPE = re.compile(
    rf"""(?:\s|{_COMMENT})*+<!DOCTYPE(?:[^\[>"']|{_QUOTED})*+(?:\[(?:{_COMMENT}|{_QUOTED}|[^\]"'])*+\])?\s*>""",
    re.DOTALL,
)
_UNREAD_DOCTYPE = re.compile(rf"(?:\s|\ufeff|{_COMMENT})*+<!DOCTYPE", re.DOTALL)
_XML = re.compile(r"<(?:\?xml|!DOCTYPE|!--|(?:[\w.-]+:)?(?:Schedule|Confirmation|Anomaly|Acknowledgement))")


def recognises(data: bytes) -> bool:
    """Whether a file, gzipped or not, is for this reader: XML, of which it knows the market's kinds."""
    return bool(_XML.match(beginning(data)))


def parse_xml(data: bytes, name: str) -> Element:
    data = unpack(data, name)
    if len(data) > limits.MAX_BYTES:
        raise InputError(f"is larger than the limit of {limits.MAX_BYTES:,} bytes for an XML document", name)
    text = _decoded(data, name)
    if text.count("<") > limits.MAX_TAGS:
        raise InputError(f"has more than the limit of {limits.MAX_TAGS:,} tags", name)
    for preamble in (_DECLARATION, _DOCTYPE):
        if found := preamble.match(text, 0, limits.MAX_PROLOG_CHARACTERS):
            text = "\n" * found[0].count("\n") + text[found.end() :]
    if _UNREAD_DOCTYPE.match(text):
        limit = f"{limits.MAX_PROLOG_CHARACTERS:,}"
        raise InputError(f"the DOCTYPE is malformed, or ends beyond the limit of {limit} characters", name)
    parser = etree.XMLParser(
        encoding="utf-8",
        load_dtd=False,
        no_network=True,
        resolve_entities=False,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
    )
    try:
        return etree.fromstring(text.encode(errors="surrogatepass"), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(_cause(error.msg), name, error.lineno or None, error.offset or None) from None


def _decoded(data: bytes, name: str) -> str:
    """An editor that saves a file anew seldom mends its declaration, so the bytes themselves come first."""
    found = _DECLARED.match(data[:200])
    declared = found[1].decode() if found else "utf-8"
    try:
        "a".encode(declared, "replace")
    except (LookupError, ValueError):
        raise InputError(f"declares the unknown encoding {quoted(declared)}", name, 1) from None
    is_unicode = codecs.lookup(declared).name.startswith("utf")
    return data.decode(find_encoding(data, "utf-8" if is_unicode else declared, name)[0])


def _cause(message: str) -> str:
    if "not defined" in message and "Entity" in message:
        return "uses an entity, and entities are never expanded; write its text in its place"
    if "depth" in message:
        return "nests elements deeper than the limit of 256"
    words = re.sub(r", line \d+, column \d+$", "", message).strip()[:200]
    return f"is not well-formed XML: {ascii(words)[1:-1]}"
