"""The queries of the members of groups."""

from gridtally.gateway.queries.base import Query

QUERIES: tuple[type[Query], ...] = ()
