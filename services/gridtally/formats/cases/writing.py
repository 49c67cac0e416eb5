"""Saves commands as a case."""

import csv
from collections.abc import Iterable
from contextlib import ExitStack
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from zoneinfo import ZoneInfo

from gridtally.formats.cases.catalogue import LAYOUTS, RULES_FILE
from gridtally.formats.cases.markets.grid import NETWORK_FILE
from gridtally.formats.matpower import write_matpower
from gridtally.formats.rules import write_rules
from gridtally.formats.spreadsheet import as_text
from gridtally.formats.tables.sheet import Unreadable
from gridtally.formats.tables.texts import plain_text
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.messages import Command, OpenDays, RepeatCommand, SetRules
from gridtally.model.messages.grid_inputs import SetNetwork
from gridtally.model.periods import DAY, day_of, day_start
from gridtally.model.rulebook import Rulebook

_LAYOUT_OF = {kind: layout for layout in LAYOUTS for kind in layout.command_types()}


def write_case(folder: Path, commands: Iterable[Command]) -> None:
    """Write `rules.toml` and every table, empty ones too, over any that the folder has.

    A case has one rulebook, registers everyone before it opens, and runs the days that its rows name.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / NETWORK_FILE).unlink(missing_ok=True)
        (folder / RULES_FILE).write_text(write_rules(_write_tables(folder, commands)), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", error.filename or folder) from None


def _write_tables(folder: Path, commands: Iterable[Command]) -> Rulebook:
    rules, rules_are_fixed = Rulebook(), False
    opened: list[OpenDays] = []
    starts: set[object] = set()
    with ExitStack() as stack:
        writers = {}
        for layout in LAYOUTS:
            file = stack.enter_context(
                (folder / f"{layout.name}.csv").open("w", encoding="utf-8", newline="")
            )
            writers[layout.name] = csv.writer(file, lineterminator="\n")
            writers[layout.name].writerow(column.name for column in layout.columns)
        for command in commands:
            if isinstance(command, SetRules):
                if rules_are_fixed and command.rules != rules:
                    raise InputError(f"a case has one rulebook, and {command.id} changes it", folder)
                rules, rules_are_fixed = command.rules, True
            elif isinstance(command, OpenDays):
                opened.append(command)
            elif isinstance(command, SetNetwork):
                _write_network(folder / NETWORK_FILE, command)
            elif type(command) in _LAYOUT_OF:
                layout, zone, rules_are_fixed = _LAYOUT_OF[type(command)], rules.zone, True
                starts.update(day_start(day, zone) for day in layout.days_of(command))
                for row in layout.rows(command, zone):
                    starts.add(row.get("start"))
                    writers[layout.name].writerow(
                        [_cell(row.get(each.name), zone) for each in layout.columns]
                    )
            elif not isinstance(command, RepeatCommand):
                raise InputError(f"a case has no table for {command.type}", folder)
    _check_days(
        opened, {day_of(start, rules.zone) for start in starts if isinstance(start, datetime)}, folder
    )
    return rules


def _write_network(path: Path, command: SetNetwork) -> None:
    if path.exists():
        raise InputError(f"a case has one network, and {command.id} changes it", path.parent)
    path.write_text(write_matpower(command.network), encoding="utf-8")


def _check_days(opened: list[OpenDays], named: set[date], folder: Path) -> None:
    for command in opened:
        day = command.first_day
        while day and command.last_day and day <= command.last_day:
            if day not in named:
                raise InputError(f"a case runs the days that its rows name, and no row names {day}", folder)
            day += DAY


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
