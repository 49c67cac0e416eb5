"""The queries of forward contracts."""

from gridtally.gateway.queries.base import Query

QUERIES: tuple[type[Query], ...] = ()
