"""The queries of reserve capacity."""

from gridtally.gateway.queries.base import Query

QUERIES: tuple[type[Query], ...] = ()
