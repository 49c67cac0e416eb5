"""Saves commands as a case."""

import csv
from collections.abc import Iterable
from contextlib import ExitStack
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from zoneinfo import ZoneInfo

from gridtally.formats.cases.catalogue import LAYOUTS, RULES_FILE
from gridtally.formats.rules import write_rules
from gridtally.formats.spreadsheet import as_text
from gridtally.formats.tables.sheet import Unreadable
from gridtally.formats.tables.texts import plain_text
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.messages import Command, OpenDays, RepeatCommand, SetRules
from gridtally.model.rulebook import Rulebook

_LAYOUT_OF = {kind: layout for layout in LAYOUTS for kind in layout.actions.values()}


def write_case(folder: Path, commands: Iterable[Command]) -> None:
    """Write `rules.toml` and every table, empty ones too, over any that the folder has.

    A case has one rulebook, registers everyone before it opens, and runs the days that its rows name.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / RULES_FILE).write_text(write_rules(_write_tables(folder, commands)), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", error.filename or folder) from None


def _write_tables(folder: Path, commands: Iterable[Command]) -> Rulebook:
    rules, rules_are_fixed = Rulebook(), False
    with ExitStack() as stack:
        writers = {}
        for layout in LAYOUTS:
            file = stack.enter_context((folder / f"{layout.name}.csv").open("w", encoding="utf-8", newline=""))
            writers[layout.name] = csv.writer(file, lineterminator="\n")
            writers[layout.name].writerow(column.name for column in layout.columns)
        for command in commands:
            if isinstance(command, SetRules):
                if rules_are_fixed and command.rules != rules:
                    raise InputError(f"a case has one rulebook, and {command.id} changes it", folder)
                rules, rules_are_fixed = command.rules, True
            elif type(command) in _LAYOUT_OF:
                layout, zone, rules_are_fixed = _LAYOUT_OF[type(command)], rules.zone, True
                writers[layout.name].writerows(
                    [_cell(row.get(column.name), zone) for column in layout.columns]
                    for row in layout.rows(command, zone)
                )
            elif not isinstance(command, OpenDays | RepeatCommand):
                raise InputError(f"a case has no table for {command.type}", folder)
    return rules


def _cell(value: object, zone: ZoneInfo) -> object:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, datetime):
        return _time(value, zone)
    return f"{value:f}" if isinstance(value, Decimal) else value


@lru_cache(maxsize=2**16)
def _text(name: str) -> str:
    cell = as_text(name)
    try:
        if plain_text(cell) == name:
            return cell
    except Unreadable:
        pass
    raise InputError(f"a case cannot hold the name {quoted(name)}, which would be read as something else")


@lru_cache(maxsize=2**12)
def _time(moment: datetime, zone: ZoneInfo) -> str:
    return moment.astimezone(zone).isoformat()
