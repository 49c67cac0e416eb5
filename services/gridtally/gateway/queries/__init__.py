"""Paged queries of the tables, one module for each market."""

from fastapi import APIRouter

from gridtally.gateway.access import KEY_HOLDERS
from gridtally.gateway.queries import auction, capacity, flexibility, forward, grid, market, members
from gridtally.gateway.queries.base import endpoint_of

QUERIES = (
    *market.QUERIES,
    *auction.QUERIES,
    *capacity.QUERIES,
    *members.QUERIES,
    *grid.QUERIES,
    *forward.QUERIES,
    *flexibility.QUERIES,
)

router = APIRouter(tags=["queries"])
for _query in QUERIES:
    router.add_api_route(
        _query.path,
        endpoint_of(_query),
        name=f"list{_query.path.replace('/', '_').replace('-', '_')}",
        description=_query.__doc__,
        dependencies=[] if _query.access == "public" else [KEY_HOLDERS],
    )
