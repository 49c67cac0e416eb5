"""TOML as people's editors save it. Numbers with a point are read as decimals."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from gridtally.formats.tables.encodings import find_encoding
from gridtally.formats.tables.options import ReadOptions
from gridtally.model.errors import InputError

_SYNTAX_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")


def toml_text(data: bytes, path: Path, options: ReadOptions) -> str:
    text = data.decode(find_encoding(data, options.encoding, path)[0]).lstrip("\ufeff")
    # TOML knows neither the old Mac line end nor the no-break space of text copied from a page.
    return re.sub(r"\r\n?", "\n", text).replace("\xa0", " ")


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        lines = text.split("\n")
        place = _SYNTAX_PLACE.search(str(error))
        line, column = (
            (int(place[1]), int(place[2])) if place and place[1] else (len(lines), len(lines[-1]) + 1)
        )
        cause = f"this is not valid TOML: {_SYNTAX_PLACE.sub('', str(error))}"
        if re.search(r"=\s*(\d\d?:\d\d\s*(#|$)|[A-Za-z“„])", lines[line - 1]):
            cause += '; text and clock times stand in straight quotes, as "14:30"'
        elif re.search(r"=\s*\d+,\d", lines[line - 1]):
            cause += "; numbers take a decimal point"
        raise InputError(cause, path, line, column) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError("a value is too long or too deeply nested", path) from None
