"""How a table's rows and the market's commands map to each other."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from itertools import repeat
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import TypeAdapter

from gridtally.formats.tables import Column, Table
from gridtally.formats.tables.table import first_missing
from gridtally.model.messages import Command
from gridtally.model.periods import day_of
from gridtally.model.unchecked import assembled


@dataclass(frozen=True)
class Layout(ABC):
    name: str
    columns: tuple[Column, ...]
    # The command for each word of the column `action`. The first also stands for a row that has none.
    actions: Mapping[str, type[Command]]

    @abstractmethod
    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterable[Command]:
        """`ids` holds one for each row, and the table always has a column `at`."""

    @abstractmethod
    def rows(self, command: Any, zone: ZoneInfo) -> Iterable[Mapping[str, object]]:
        """The inverse, for one command."""

    def command_types(self) -> list[type[Command]]:
        return list(self.actions.values())

    def preparations(self, table: Table, ids: list[str], opening: datetime) -> Iterable[Command]:
        """What must be sent as the market opens, for the sake of rows that come later."""
        return ()

    def days(self, table: Table, zone: ZoneInfo) -> set[date]:
        """The delivery days that the table makes the case run."""
        return {day_of(start, zone) for start in set(table.values.get("start", ())) if start}

    def days_of(self, command: Any) -> list[date]:
        """The days that a command makes the case run, besides those that its rows name as `start`."""
        return []


class RowByRow(Layout):
    """Each row is one command, whose fields are named as the columns are."""

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        filled = {name: cells for name, cells in table.values.items() if name in table.labels or name == "at"}
        actions = filled.pop("action", None) or [None] * len(ids)
        first = next(iter(self.actions))
        rows: dict[str, list[int]] = {}
        for row, action in enumerate(actions):
            rows.setdefault(action or first, []).append(row)

        commands: dict[int, Command] = {}
        for action, chosen in rows.items():
            columns = {
                name: cells if len(rows) == 1 else [cells[row] for row in chosen]
                for name, cells in {"id": ids, **filled}.items()
            }
            commands.update(zip(chosen, self._built(table, action, chosen, columns), strict=True))
        return map(commands.__getitem__, range(len(ids)))

    def _built(
        self, table: Table, action: str, rows: list[int], columns: dict[str, list[Any]]
    ) -> list[Command]:
        kind = self.actions[action]
        for name in table.values:
            field, cells = kind.model_fields.get(name), columns.get(name, [None])
            if field is None:
                given = next((row for row, cell in zip(rows, cells, strict=False) if cell is not None), None)
                if given is not None:
                    place = f"{table.file}, line {table.lines[given]}"
                    table.notices.append(f"{place}: {name} is ignored where the action is {action}")
                columns.pop(name, None)
            elif field.is_required():
                blank = first_missing(cells)
                if blank is not None:
                    cause = "the value is missing" if name in columns else "the header has no such column"
                    raise table.error(f"{cause}, and the action {action} needs it", rows[blank], name)
            elif name in columns and field.default is not None:
                columns[name] = [field.default if cell is None else cell for cell in cells]
        return _commands_of(kind, columns, len(rows))

    def rows(self, command: Command, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        action = next(word for word, kind in self.actions.items() if kind is type(command))
        yield vars(command) | {"action": action}


def _commands_of(kind: type[Command], columns: dict[str, list[Any]], count: int) -> list[Command]:
    """Validated column by column, which takes less time and memory than row by row."""
    names, given = list(kind.model_fields), set(columns)
    values = [
        _validated(kind, name, columns[name]) if name in columns else [field.default] * count
        for name, field in kind.model_fields.items()
    ]
    rows = map(dict, map(zip, repeat(names), zip(*values, strict=True)))
    return [assembled(kind, row, given) for row in rows]


def _validated(kind: type[Command], name: str, cells: list[Any]) -> list[Any]:
    validate = _column_of(kind, name).validate_python
    if not isinstance(cells[0], datetime):
        return validate(cells)
    # Times are dear to check, and repeat.
    distinct = list(dict.fromkeys(cells))
    return list(map(dict(zip(distinct, validate(distinct), strict=True)).__getitem__, cells))


@cache
def _column_of(kind: type[Command], name: str) -> TypeAdapter[list[Any]]:
    field: Any = kind.model_fields[name]
    return TypeAdapter(list[Annotated[field.annotation, None, *field.metadata]])
