"""Turns a case's folder into the commands that it stands for."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from operator import attrgetter
from pathlib import Path

from gridtally.formats.cases.catalogue import GROUPS, LAYOUTS, RULES_FILE, SIDE_TABLES
from gridtally.formats.cases.documents import read_documents
from gridtally.formats.cases.folder import find_files
from gridtally.formats.cases.markets.grid import NETWORK_FILE
from gridtally.formats.matpower import read_matpower
from gridtally.formats.rules import read_rules
from gridtally.formats.tables import Table, read_table
from gridtally.formats.tables.headings import name_of
from gridtally.formats.tables.options import NO_OPTIONS, ReadOptions
from gridtally.formats.wording import quoted
from gridtally.model.errors import InputError
from gridtally.model.messages import Command, OpenDays, SetRules
from gridtally.model.messages.grid_inputs import SetNetwork
from gridtally.model.periods import DAY, EARLIEST, day_start
from gridtally.model.rulebook import Rulebook


@dataclass(frozen=True)
class Case:
    rules: Rulebook
    # In the order in which they are sent.
    commands: list[Command]
    notices: list[str]

    def take_commands(self) -> Iterator[Command]:
        """Give them up one by one, so that a run can use their memory again."""
        self.commands.reverse()
        while self.commands:
            yield self.commands.pop()


def read_case(folder: Path, rules: Rulebook | None = None, options: ReadOptions = NO_OPTIONS) -> Case:
    """Read all of a case, or raise `InputError`. `rules` takes the place of the case's own."""
    files, notices = find_files(folder)
    if GROUPS.name not in files:
        raise InputError("; ".join([f"a case needs {GROUPS.name}.csv, and there is none", *notices]), folder)
    if rules is None:
        rules = read_rules(files[RULES_FILE], options) if RULES_FILE in files else Rulebook()
    zone = rules.zone

    layouts = [layout for layout in LAYOUTS if layout.name in files]
    tables = [read_table(files[layout.name], layout.columns, zone, options) for layout in layouts]
    named = {layout.name: table for layout, table in zip(layouts, tables, strict=True)}
    for name, columns in SIDE_TABLES.items():
        if name in files:
            named[name] = read_table(files[name], columns, zone, options)
            notices += named[name].notices
    sent = read_documents(folder, named, rules, options)
    days = sorted(sent.days.union(*(each.days(named[each.name], zone) for each in layouts)))
    stamps = [min(filter(None, at)) for table in tables if any(at := table.values.get("at", ()))]
    stamps += [command.at for command in sent.commands]
    opening = min(stamps + [day_start(day, zone) - 2 * DAY for day in days[:1]], default=EARLIEST)

    commands: list[Command] = [SetRules(id=RULES_FILE, at=opening, rules=rules)]
    for first, last in _runs(days):
        commands.append(OpenDays(id=f"days:{first}", at=opening, first_day=first, last_day=last))
    if NETWORK_FILE in files:
        network, unused = read_matpower(files[NETWORK_FILE])
        commands.append(SetNetwork(id=files[NETWORK_FILE].name, at=opening, network=network))
        notices += unused
    for layout, table in zip(layouts, tables, strict=True):
        name = files[layout.name].name
        table.values["at"] = [at or opening for at in table.values.get("at", [None] * len(table.lines))]
        ids = [f"{name}:{line}" for line in table.lines]
        commands += layout.commands(table, ids, zone)
        commands[1:1] = layout.preparations(table, ids, opening)
        notices += table.notices
    commands += sent.commands
    notices += [*sent.notices, *_look_alikes(tables)]
    commands.sort(key=attrgetter("at"))
    return Case(rules, commands, notices)


def _look_alikes(tables: list[Table]) -> Iterator[str]:
    """Names are exact, so a slip in one makes a second area or meter, whose figures would count as well."""
    for column in ("area", "meter"):
        spellings: dict[str, str] = {}
        for table in tables:
            cells = table.values.get(column, [])
            for name in filter(None, dict.fromkeys(cells)):
                if (first := spellings.setdefault(name_of(name), name)) != name:
                    place = f"{table.file}, line {table.lines[cells.index(name)]}"
                    yield f"{place}: the {column} {quoted(name)} is not taken to be {quoted(first)}"
                    break


def _runs(days: list[date]) -> Iterator[tuple[date, date]]:
    named = set(days)
    firsts = (day for day in days if day - DAY not in named)
    return zip(firsts, (day for day in days if day + DAY not in named), strict=True)
