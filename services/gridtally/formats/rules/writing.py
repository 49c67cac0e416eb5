"""From a rulebook to the shortest file that gives it again."""

import json
from datetime import time
from decimal import Decimal

from gridtally.formats.rules.faults import SECTIONS
from gridtally.formats.rules.reading import read_rules
from gridtally.model.rulebook import Rulebook
from gridtally.model.rules.base import Section


def write_rules(rules: Rulebook) -> str:
    """The preset, and only what differs from it."""
    preset = read_rules(rules.preset)
    lines = [f"preset = {_toml(rules.preset)}"]
    for name in SECTIONS:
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
