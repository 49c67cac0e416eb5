"""Meter readings in EDIFACT MSCONS.

Start at `reading`. It cuts a file into segments (`syntax`) and hands each to `envelope` or `message`, whose
values become quarter-hours (`intervals`) in a `series`. `commands` makes the market's commands of those.
"""

from gridtally.formats.mscons.commands import Assignment, reading_commands
from gridtally.formats.mscons.reading import read_mscons
from gridtally.formats.mscons.series import MeterFile, MeterSeries
from gridtally.formats.mscons.syntax import recognises

__all__ = ["Assignment", "MeterFile", "MeterSeries", "read_mscons", "reading_commands", "recognises"]
