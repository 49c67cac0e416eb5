"""The market's own files in a case: ESS and IEC schedules, and MSCONS readings."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path

from gridtally.formats import mscons, schedules
from gridtally.formats.cases.catalogue import DOCUMENT_FOLDERS, GROUPS, RECEIVED, REGISTERS
from gridtally.formats.mscons.commands import Owner
from gridtally.formats.schedules.document import NoSchedule
from gridtally.formats.tables import ReadOptions, Table
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.formats.wording import did_you_mean, quoted
from gridtally.model.errors import InputError
from gridtally.model.messages import Command, SubmitSchedule
from gridtally.model.periods import day_of, month_of, utc_text
from gridtally.model.rulebook import Rulebook

_ID_CHARACTERS = 110
_NAMED_AS_DOCUMENT = re.compile(r".*\.(?:xml|edi|edifact|mscons)(?:\.gz)?", re.IGNORECASE)


@dataclass
class Sent:
    commands: list[Command] = field(default_factory=list)
    days: set[date] = field(default_factory=set)
    notices: list[str] = field(default_factory=list)


def read_documents(folder: Path, tables: Mapping[str, Table], rules: Rulebook, options: ReadOptions) -> Sent:
    paths = {path.relative_to(folder).as_posix(): path for path in _files(folder)}
    receipts = _receipts(tables.get(RECEIVED), list(paths))
    sent, meter_files = Sent(), {}
    plans: list[SubmitSchedule] = []
    for name, path in paths.items():
        data = read_bytes(path)
        if mscons.recognises(data):
            meter_files[name] = mscons.read_mscons(data, str(path), options, rules.zone)
            sent.notices += meter_files[name].notices
        elif schedules.recognises(data):
            try:
                document = schedules.parse_document(data, str(path))
                command = schedules.schedule_command(document, _id(name), rules.zone)
            except NoSchedule as error:
                sent.notices.append(f"{error}; it is ignored")
                continue
            plans.append(command.model_copy(update={"at": receipts.get(name, document.created)}))
            sent.notices += document.notices
        elif _NAMED_AS_DOCUMENT.fullmatch(name):
            raise InputError("is neither an ESS or IEC schedule nor MSCONS" if data else "is empty", path)
        else:
            sent.notices.append(f"{path}: is neither an ESS or IEC schedule nor MSCONS, and is ignored")
    sent.commands += sorted(plans, key=lambda plan: plan.schedule_version)
    sent.days.update(plan.day for plan in plans)
    if meter_files:
        _add_readings(sent, meter_files, receipts, tables, rules)
    return sent


def _files(folder: Path) -> Iterator[Path]:
    for inner in sorted(folder.iterdir()):
        if inner.name.lower() in DOCUMENT_FOLDERS and inner.is_dir():
            yield from _files_within(inner, {folder.resolve()})


def _files_within(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Unlike a glob, this does not pass over a folder that it cannot read, or a link that leads nowhere."""
    seen.add(folder.resolve())
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", folder) from None
    for path in paths:
        if path.is_file():
            yield path
        elif not path.is_dir():
            raise InputError("is no file that can be read", path)
        elif path.resolve() not in seen:
            yield from _files_within(path, seen)


def _id(name: str) -> str:
    """The file's path within the case, if a command's id can hold it."""
    if name.isprintable() and len(name) <= _ID_CHARACTERS:
        return name
    digest = hashlib.blake2b(ascii(name).encode(), digest_size=4).hexdigest()
    return f"{''.join(filter(str.isprintable, name))[: _ID_CHARACTERS - 9]}~{digest}"


def _receipts(table: Table | None, names: list[str]) -> dict[str, datetime]:
    if table is None:
        return {}
    meant: dict[str, list[str]] = {}
    for name in names:
        for short in (name, name.rpartition("/")[2]):
            meant.setdefault(short, []).append(name)
    receipts: dict[str, datetime] = {}
    for row, (given, at) in enumerate(zip(table.values["file"], table.values["at"], strict=True)):
        found = meant.get(given.replace("\\", "/"), [])
        if not found:
            raise table.error(
                f"the case has no file {quoted(given)}{did_you_mean(given, meant)}", row, "file"
            )
        if len(found) > 1:
            raise table.error(f"{quoted(given)} may be {found[0]} or {found[1]}; give the path", row, "file")
        if receipts.setdefault(found[0], at) != at:
            raise table.error(f"{quoted(given)} has two times of receipt", row, "file")
    return receipts


def _add_readings(
    sent: Sent,
    files: dict[str, mscons.MeterFile],
    receipts: dict[str, datetime],
    tables: Mapping[str, Table],
    rules: Rulebook,
) -> None:
    assignment = _assignment(tables)
    readings = mscons.reading_commands(list(files.values()), assignment, list(map(_id, files)))
    sent.notices += readings.notices
    received = {file.file: receipts.get(name) for name, file in files.items()}
    late: dict[str, str] = {}
    for file, created, command in readings.batches:
        day = day_of(command.start, rules.zone)
        sent.days.add(day)
        sent.commands.append(command.model_copy(update={"at": received[file.file] or created}))
        if received[file.file] is None and created >= rules.closing_time(month_of(day)):
            late[file.file] = (
                f"{file.file}: was made at {utc_text(created)}, after the last invoice run for {day:%Y-%m}, "
                f"so its readings are refused; {RECEIVED}.csv (file,at) can give an earlier time of receipt"
            )
    sent.notices += late.values()


def _assignment(tables: Mapping[str, Table]) -> mscons.Assignment:
    groups = tables[GROUPS.name].values
    registers: dict[str, mscons.commands.Use] = {}
    if table := tables.get(REGISTERS):
        for row, (register, use) in enumerate(
            zip(table.values["register"], table.values["direction"], strict=True)
        ):
            if registers.setdefault(register, use) != use:
                raise table.error(f"{quoted(register)} has two directions", row, "register")
    namesakes: dict[str, Owner] = {code: (code, None) for code in groups["group"]}
    return mscons.Assignment(
        registered=_owners(tables.get("meter_registry")),
        otherwise=namesakes | _owners(tables.get("meters")),
        default=(groups["group"][0], groups["area"][0]) if len(groups["group"]) == 1 else None,
        registers=registers,
        group_advice="add it to meter_registry.csv (meter,group)",
        register_advice=f"add it to {REGISTERS}.csv (register,direction) as feed_in, withdrawal or ignore",
    )


def _owners(table: Table | None) -> dict[str, Owner]:
    """The group that each meter's latest row names."""
    if table is None:
        return {}
    values = table.values
    rows = sorted(range(len(table.lines)), key=values["at"].__getitem__ if "at" in values else None)
    return {values["meter"][row]: (values["group"][row], values["area"][row]) for row in rows}
