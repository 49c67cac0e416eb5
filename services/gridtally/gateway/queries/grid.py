"""The queries of the grid."""

from gridtally.gateway.queries.base import Query

QUERIES: tuple[type[Query], ...] = ()
