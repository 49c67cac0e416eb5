"""The queries of energy auctions, listings and bilateral deals."""

from gridtally.gateway.queries.base import Query

QUERIES: tuple[type[Query], ...] = ()
