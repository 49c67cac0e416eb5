"""Messages to rows, one module for each service."""

from gridtally.reporting.store.projections import auction, capacity, flexibility, forward, grid, members
from gridtally.reporting.store.projections.balancing import BalancingRows
from gridtally.reporting.store.projections.base import Projection
from gridtally.reporting.store.projections.documents import DocumentRows
from gridtally.reporting.store.projections.intraday import IntradayRows
from gridtally.reporting.store.projections.registry import RegistryRows
from gridtally.reporting.store.projections.scheduling import SchedulingRows
from gridtally.reporting.store.projections.settlement import SettlementRows

PROJECTIONS: tuple[type[Projection], ...] = (
    RegistryRows,
    SchedulingRows,
    DocumentRows,
    IntradayRows,
    BalancingRows,
    SettlementRows,
    *auction.PROJECTIONS,
    *capacity.PROJECTIONS,
    *members.PROJECTIONS,
    *grid.PROJECTIONS,
    *forward.PROJECTIONS,
    *flexibility.PROJECTIONS,
)
