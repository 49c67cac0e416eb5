"""The rulebook as a TOML file: a preset, and overrides by section."""

import json
import re
import tomllib
from datetime import time
from decimal import Decimal
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from gridtally.formats.tables.encodings import find_encoding
from gridtally.formats.tables.options import NO_OPTIONS, ReadOptions
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.wording import closest, did_you_mean, either, quoted
from gridtally.model.errors import InputError
from gridtally.model.rulebook import PRESETS, Rulebook
from gridtally.model.rules.base import Section

_MAX_BYTES = 2**18
_MAX_FAULTS = 20
_SECTIONS = {name: type(value).model_fields for name, value in Rulebook() if isinstance(value, Section)}
_SYNTAX_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")
_KEY = re.compile(r"""(?:^|(?<=[{,]))[ \t]*+(\[*+)([\w\-."' \t]++)[=\]][ \t]*""")


def read_rules(source: str | Path, options: ReadOptions = NO_OPTIONS) -> Rulebook:
    """Read a TOML file, or take a preset by its name."""
    path = Path(source)
    if str(source) in PRESETS and (isinstance(source, str) or not path.is_file()):
        return Rulebook.model_validate({"preset": str(source)})
    try:
        data = read_bytes(path, _MAX_BYTES)
    except InputError as error:
        if not isinstance(error.__context__, FileNotFoundError):
            raise
        hint = did_you_mean(str(source), PRESETS)
        raise InputError(f"is neither a file nor a preset ({either(PRESETS)}){hint}", source) from None
    text = data.decode(find_encoding(data, options.encoding, path)[0]).lstrip("\ufeff")
    # TOML knows neither the old Mac line end nor the no-break space of text copied from a page.
    text = re.sub(r"\r\n?", "\n", text).replace("\xa0", " ")
    given = _parsed(text, path)
    try:
        return Rulebook.model_validate(given)
    except ValidationError as error:
        faults = [_fault(each, text, path) for each in error.errors()[:_MAX_FAULTS]]
        raise min(faults, key=lambda fault: fault.line or 0) from None


def _parsed(text: str, path: Path) -> dict[str, Any]:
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


def _fault(error: ErrorDetails, text: str, path: Path) -> InputError:
    keys = tuple(str(key) for key in error["loc"])
    if error["type"] == "extra_forbidden":
        return InputError(_unknown(keys, error["input"]), path, *_place(text, keys, of_value=False))
    message = error["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if error["type"] == "missing":
        cause = f"{_path(keys[:-1])} needs the key {keys[-1]}"
    elif error["type"] == "tuple_type":
        cause = f"{_path(keys)} is a list, in brackets or with a line [[{'.'.join(keys[:2])}]] for each entry"
    elif error["type"] == "model_type" and len(keys) > 1:
        cause = f"{_path(keys)} cannot be {quoted(error['input'])}: it should be keys and values in braces"
    elif error["type"] == "model_type":
        cause = f"{keys[0]} is a section, which begins with a line [{keys[0]}]"
    elif len(keys) == 1 and keys[0] in _SECTIONS:
        # Keys that contradict each other: point to one that the message names and the file has.
        keys += tuple(word for word in re.findall(r"\w+", message) if word in error["input"])[:1]
        cause = message
    elif isinstance(error["input"], dict | list):
        cause = f"{_path(keys)}: {message}"
    else:
        if len(keys) == 2 and _SECTIONS[keys[0]][keys[1]].annotation is time:
            message = 'it should be a local clock time, such as "14:30"'
        hint = did_you_mean(
            str(error["input"]), re.findall(r"'(.+?)'", error.get("ctx", {}).get("expected", ""))
        )
        cause = f"{_path(keys)} cannot be {quoted(error['input'])}: {message}{hint}"
    return InputError(cause, path, *_place(text, keys, of_value=True))


def _path(keys: tuple[str, ...]) -> str:
    """Such as `deviation.stages[2].rule`, with entries counted from 1."""
    return "".join(f"[{int(key) + 1}]" if key.isdecimal() else f".{key}" for key in keys).removeprefix(".")


def _fields_at(keys: tuple[str, ...]) -> dict[str, FieldInfo]:
    fields = Rulebook.model_fields
    for key in keys:
        # A key that is no field picks an entry of a list or a table.
        kinds = [fields[key].annotation] if key in fields else []
        for kind in kinds:
            if isinstance(kind, type) and issubclass(kind, Section):
                fields = kind.model_fields
            kinds += get_args(kind)
    return fields


def _unknown(keys: tuple[str, ...], value: object) -> str:
    section, key = keys[:-1], keys[-1]
    known = _fields_at(section)
    kind = "section" if isinstance(value, dict) and not section else "key"
    cause = f"unknown {kind} {quoted(key)}" + (f" in [{_path(section)}]" if section else "")
    if section and key == "preset":
        return f"{cause}; it belongs above the first section"
    if homes := [f"[{name}]" for name, fields in _SECTIONS.items() if key in fields]:
        return f"{cause}; it belongs in {either(homes)}"
    return cause + (did_you_mean(key, known) if closest(key, known) else f"; expected {either(known)}")


def _place(text: str, keys: tuple[str, ...], of_value: bool) -> tuple[int | None, int | None]:
    """Where a key or its value stands, which the TOML parser does not keep."""
    if len(keys) > 2:
        return _nested_place(text, keys, of_value) or _place(text, keys[:-1], of_value)
    section: tuple[str, ...] = ()
    for number, line in enumerate(text.split("\n"), 1):
        outer = section
        for found in _KEY.finditer(line.partition("#")[0]):
            named = tuple(part.strip("\"' \t") for part in found[2].split("."))
            if found[1]:
                section = whole = named
            else:
                whole = outer + named
                outer = whole if line[found.end() :].startswith("{") else outer
            if whole[: len(keys)] == keys:
                return number, (found.end() if of_value and not found[1] else found.start(2)) + 1
    return None, None


def _nested_place(text: str, keys: tuple[str, ...], of_value: bool) -> tuple[int, int] | None:
    """Rename every key of this name after its place, and see which of them the parser finds there."""
    *outer, key = keys
    pattern = re.compile(rf"(?<![\w-]){re.escape(key)}(?=([ \t]*+=[ \t]*+))")
    try:
        held: Any = tomllib.loads(pattern.sub(lambda found: f"at-{found.start()}", text))
        for step in outer:
            held = held[int(step) if isinstance(held, list) else step]
        found = next(found for found in pattern.finditer(text) if f"at-{found.start()}" in held)
    except (LookupError, TypeError, ValueError, StopIteration):
        return None
    offset = found.end(1) if of_value else found.start()
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)


def write_rules(rules: Rulebook) -> str:
    """The preset, and only what differs from it."""
    preset = read_rules(rules.preset)
    lines = [f"preset = {_toml(rules.preset)}"]
    for name in _SECTIONS:
        defaults = dict(getattr(preset, name))
        changed = [f"{key} = {_toml(value)}" for key, value in getattr(rules, name) if value != defaults[key]]
        lines += ["", f"[{name}]", *changed] if changed else []
    return "\n".join(lines) + "\n"


def _toml(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, time):
        return value.isoformat()
    if isinstance(value, Section):
        fields = type(value).model_fields
        given = (f"{key} = {_toml(each)}" for key, each in value if each != fields[key].default)
        return f"{{ {', '.join(given)} }}"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_toml(key)} = {_toml(each)}' for key, each in value.items())} }}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f").replace("\xa0", "\\u00a0")
