"""The queries of demand response."""

from gridtally.gateway.queries.base import Query

QUERIES: tuple[type[Query], ...] = ()
