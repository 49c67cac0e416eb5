"""Writes rows into the tables, whose columns and keys it learns from the database itself."""

from collections import defaultdict
from dataclasses import dataclass

from gridtally.reporting.store.database import KEPT_TABLES, Connection, quoted
from gridtally.reporting.store.projections.base import Rows

# Nothing in these is ever replaced, so they take COPY, which is several times faster.
APPEND_ONLY = {"events", "lines", "readings", "trades"}

_COLUMNS = """
    SELECT relname, array_agg(attname ORDER BY attnum) AS names,
           array_agg(attnum - 1 ORDER BY attnum) FILTER (WHERE attnum = ANY (conkey)) AS key
    FROM pg_class
    JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
    JOIN pg_constraint ON conrelid = pg_class.oid AND contype = 'p'
    WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    GROUP BY relname
"""


@dataclass(frozen=True)
class Shape:
    names: list[str]
    key: list[int]

    def upsert(self, table: str) -> str:
        names = list(map(quoted, self.names))
        values = ", ".join(f"${number}" for number in range(1, len(names) + 1))
        changes = ", ".join(f"{name} = excluded.{name}" for name in names)
        key = ", ".join(names[index] for index in self.key)
        return f"INSERT INTO {quoted(table)} VALUES ({values}) ON CONFLICT ({key}) DO UPDATE SET {changes}"


def _storable(value: object) -> object:
    """PostgreSQL holds no NUL, and one in a sender's free text must not stop reporting."""
    return value.replace("\0", "\ufffd") if type(value) is str else value


class Tables:
    def __init__(self, connection: Connection, shapes: dict[str, Shape]) -> None:
        self._connection, self._shapes = connection, shapes

    @classmethod
    async def of(cls, connection: Connection) -> "Tables":
        found = await connection.fetch(_COLUMNS)
        return cls(
            connection, {name: Shape(names, key) for name, names, key in found if name not in KEPT_TABLES}
        )

    async def empty(self) -> None:
        await self._connection.execute(f"TRUNCATE {', '.join(map(quoted, self._shapes))}")

    def gather(self, rows: Rows) -> dict[str, list[tuple[object, ...]]]:
        """Rows by table, with only the last for each key."""
        by_table: defaultdict[str, list[tuple[object, ...]]] = defaultdict(list)
        for table, row in rows:
            by_table[table].append(row)
        for table in by_table.keys() - APPEND_ONLY:
            key = self._shapes[table].key
            latest = {tuple(row[index] for index in key): row for row in by_table[table]}
            by_table[table] = [tuple(map(_storable, row)) for row in latest.values()]
        return by_table

    async def write(self, by_table: dict[str, list[tuple[object, ...]]]) -> None:
        for table, rows in by_table.items():
            if table in APPEND_ONLY and len(rows) > 100:
                await self._connection.copy_records_to_table(table, records=rows)
            else:
                await self._connection.executemany(self._shapes[table].upsert(table), rows)
