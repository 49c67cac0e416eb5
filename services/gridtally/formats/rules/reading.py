"""From a file, or the name of a preset, to a rulebook."""

from pathlib import Path

from pydantic import ValidationError

from gridtally.formats.rules.faults import first_fault
from gridtally.formats.tables.options import NO_OPTIONS, ReadOptions
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.toml import parse_toml, toml_text
from gridtally.formats.wording import did_you_mean, either
from gridtally.model.errors import InputError
from gridtally.model.rulebook import PRESETS, Rulebook

_MAX_BYTES = 2**18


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
    text = toml_text(data, path, options)
    given = parse_toml(text, path)
    try:
        return Rulebook.model_validate(given)
    except ValidationError as error:
        raise first_fault(error, text, path) from None
