"""Tables that are added to a case's folder."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

from gridtally.formats.series.writing import plain_number
from gridtally.formats.spreadsheet import as_text
from gridtally.formats.tables import Text, read_table
from gridtally.model.errors import InputError
from gridtally.model.periods import utc_text

Row = dict[str, object]


@dataclass
class CaseTables:
    # By name. A column is written if any row has it.
    tables: dict[str, list[Row]]
    # The code and area of each group that the tables name.
    groups: list[tuple[str, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def save_tables(case: CaseTables, folder: Path, scratch: Path) -> dict[str, int]:
    """Write into `scratch` what is to join `folder`, and count the rows. No table there is replaced."""
    tables = dict(case.tables)
    for name in tables:
        if held := next(folder.glob(f"{name}.*"), None):
            raise InputError("is there already; remove it, or give another folder", held)
    if (held := next(folder.glob("groups.*"), None)) is None:
        tables["groups"] = [{"group": code, "area": area} for code, area in case.groups]
    else:
        tables |= _groups_to_add(case, held)
    for name, rows in tables.items():
        _write(scratch / f"{name}.csv", rows, ("group", "area") if name == "groups" else ())
    return {f"{name}.csv": len(rows) for name, rows in tables.items()}


def _groups_to_add(case: CaseTables, path: Path) -> dict[str, list[Row]]:
    held = read_table(path, [Text("group"), Text("area")], UTC).values
    new = [group for group in case.groups if group[0] not in held["group"]]
    if not new:
        return {}
    # Only a table as it is written here can be written again with nothing lost.
    if path.name != "groups.csv" or not path.read_bytes().startswith(b"group,area\n"):
        rows = "; ".join(f"{code} in {area}" for code, area in new)
        case.notices.append(f"{path}: add these groups yourself: {rows}")
        return {}
    groups = [*zip(held["group"], held["area"], strict=True), *new]
    return {"groups": [{"group": code, "area": area} for code, area in groups]}


def _write(path: Path, rows: list[Row], least: Sequence[str]) -> None:
    columns = list(dict.fromkeys([*least, *(name for row in rows for name in row)]))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)


def _cell(value: object) -> object:
    match value:
        case str():
            return as_text(value)
        case datetime():
            return utc_text(value)
        case Decimal():
            return plain_number(value)
    return value
