"""The rulebook as a TOML file: a preset, and overrides by section."""

from gridtally.formats.rules.reading import read_rules
from gridtally.formats.rules.writing import write_rules

__all__ = ["read_rules", "write_rules"]
