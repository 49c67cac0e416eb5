"""Says what is wrong with a rulebook in the file's own words, and at which line and column."""

import re
import tomllib
from datetime import time
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from gridtally.formats.wording import closest, did_you_mean, either, quoted
from gridtally.model.errors import InputError
from gridtally.model.rulebook import Rulebook
from gridtally.model.rules.base import Section

_MAX_FAULTS = 20
SECTIONS = {name: type(value).model_fields for name, value in Rulebook() if isinstance(value, Section)}
_KEY = re.compile(r"""(?:^|(?<=[{,]))[ \t]*+(\[*+)([\w\-."' \t]++)[=\]][ \t]*""")


def first_fault(error: ValidationError, text: str, path: Path) -> InputError:
    faults = [_fault(each, text, path) for each in error.errors()[:_MAX_FAULTS]]
    return min(faults, key=lambda fault: fault.line or 0)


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
    elif len(keys) == 1 and keys[0] in SECTIONS:
        # Keys that contradict each other: point to one that the message names and the file has.
        keys += tuple(word for word in re.findall(r"\w+", message) if word in error["input"])[:1]
        cause = message
    elif isinstance(error["input"], dict | list):
        cause = f"{_path(keys)}: {message}"
    else:
        if len(keys) == 2 and SECTIONS[keys[0]][keys[1]].annotation is time:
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
    if homes := [f"[{name}]" for name, fields in SECTIONS.items() if key in fields]:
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
