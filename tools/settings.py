"""Write docs/settings.md from the rulebook's own fields."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from gridtally.model.rulebook import PRESETS, Rulebook

PAGE = Path(__file__).parents[1] / "docs" / "settings.md"
_HEAD = """# Settings

A rulebook is a TOML file: a preset, and overrides by section. A case keeps it as `rules.toml`, and `--rules`
takes such a file or a preset's name. Prices are per MWh unless a key says otherwise. `make contracts` writes
this page from the code.

    preset = "germany-2022"

    [market]
    currency = "CHF"
    time_zone = "Europe/Zurich"

    [scheduling]
    gate_minutes = 30

In a live market, a `SetRules` command changes the rules from the day after tomorrow or later.
The time zone and the currency stay.

| Preset | Differs from the defaults in |
|---|---|"""


def page() -> str:
    lines = [_HEAD]
    for name, sections in PRESETS.items():
        changes = [
            f"`{section}.{key} = {_toml(value)}`"
            for section, keys in sections.items()
            for key, value in keys.items()
        ]
        lines.append(f"| `{name}` | {', '.join(changes) or 'Nothing: it is the default'} |")
    for name, section in Rulebook():
        if isinstance(section, BaseModel):
            lines += [
                "",
                f"## `[{name}]`",
                "",
                "| Key | Default | Meaning |",
                "|---|---|---|",
                *_rows(section),
            ]
    return "\n".join(lines) + "\n"


def _rows(section: BaseModel) -> Iterator[str]:
    defaults = section.model_dump(mode="json")
    for key, field in type(section).model_fields.items():
        meaning = (field.description or "").replace("|", "\\|")
        if get_origin(field.annotation) is Literal:
            meaning += f": {', '.join(f'`{each}`' for each in get_args(field.annotation))}"
        yield f"| `{key}` | {'' if defaults[key] is None else f'`{_toml(defaults[key])}`'} | {meaning} |"


def _toml(value: Any) -> str:
    is_number = isinstance(value, str) and value.lstrip("-").replace(".", "", 1).isdigit()
    return value if is_number else json.dumps(value, ensure_ascii=False)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
