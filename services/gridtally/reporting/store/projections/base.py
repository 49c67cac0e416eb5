"""What a projection is: a class whose marked methods turn messages into rows."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, TypeVar, get_args, get_type_hints

from gridtally.model.directory import Directory
from gridtally.model.periods import day_of
from gridtally.reporting.store.database import Connection

# A table's name, and a value for each of its columns. It replaces any row of the same primary key.
Rows = Iterable[tuple[str, tuple[object, ...]]]
Method = TypeVar("Method", bound=Callable[[Any, Any], Rows])


def projects(method: Method) -> Method:
    """Mark a method as one for the type of message that its parameter names, or each of a union."""
    kind = next(iter(get_type_hints(method).values()))
    method.__dict__["projects"] = get_args(kind) or (kind,)
    return method


@dataclass
class Context:
    directory: Directory = field(default_factory=Directory)
    # The number of the event in hand, or of the last one.
    position: int = 0

    def month(self, start: datetime) -> str:
        return day_of(start, self.directory.zone).isoformat()[:7]


class Projection:
    def __init__(self, context: Context) -> None:
        self.context = context

    async def restore(self, connection: Connection) -> None:
        """Load what it needs to remember from the tables."""

    def part(
        self,
        group: str,
        start: datetime,
        kind: str,
        source: str,
        at: datetime,
        figures: tuple[int, int],
        detail: str,
    ) -> tuple[str, tuple[object, ...]]:
        """One cause of a group's energy or money. `figures` are Wh and cents."""
        return "parts", (group, start, kind, source, at, self.context.month(start), *figures, detail)
