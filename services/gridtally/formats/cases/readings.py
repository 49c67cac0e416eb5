"""Meter readings, which travel in batches."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime
from zoneinfo import ZoneInfo

from gridtally.formats.cases.layouts import Layout
from gridtally.formats.tables import Table
from gridtally.model.messages import Command, SubmitReadings
from gridtally.model.messages.metering import BATCH_ROWS

_FIELDS = {
    "meter": "meters",
    "group": "groups",
    "area": "areas",
    "direction": "directions",
    "kwh": "kwh",
    "version": "versions",
}


class Readings(Layout):
    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        batches: dict[tuple[datetime, datetime], list[int]] = defaultdict(list)
        for row, key in enumerate(zip(table.values["at"], table.values["start"], strict=True)):
            batches[key].append(row)
        columns = {field: table.values[name] for name, field in _FIELDS.items()} | {"sources": ids}
        if not any(columns["areas"]):
            del columns["areas"]
        for (at, start), rows in batches.items():
            for first in range(0, len(rows), BATCH_ROWS):
                batch = rows[first : first + BATCH_ROWS]
                fields = {field: [cells[row] for row in batch] for field, cells in columns.items()}
                yield SubmitReadings.model_validate({"id": ids[batch[0]], "at": at, "start": start, **fields})

    def rows(self, command: SubmitReadings, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        columns = {name: cells for name, field in _FIELDS.items() if (cells := getattr(command, field))}
        for cells in zip(*columns.values(), strict=True):
            yield {"at": command.at, "start": command.start, **dict(zip(columns, cells, strict=True))}
