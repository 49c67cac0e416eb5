"""Energy Identification Codes."""

import re

from gridtally.scheduling.documents import AREA_CODES

PRODUCTION = "11XFC-PROD-----E"
CONSUMPTION = "11XFC-CONS-----0"
AREA_OF_OPERATOR = {codes.operator: area for area, codes in AREA_CODES.items()}

_ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-"
_SHAPE = re.compile(r"[0-9]{2}[A-Z][0-9A-Z-]{13}")
_AREA_NAMES = {codes.area: area for area, codes in AREA_CODES.items()}


def check_character(code: str) -> str:
    """The character that follows these first 15."""
    total = sum(_ALPHABET.index(character) * (16 - place) for place, character in enumerate(code[:15]))
    return _ALPHABET[36 - (total - 1) % 37]


def is_mistyped(code: str) -> bool:
    """Whether a code has the shape of an EIC and fails its check. A plain name does not."""
    return bool(_SHAPE.fullmatch(code)) and code[15] != check_character(code)


def area_name(code: str) -> str:
    return _AREA_NAMES.get(code, code)


def area_code(name: str) -> str:
    return AREA_CODES[name].area if name in AREA_CODES else name
