"""The result tables, one module for each market. Importing a module declares its tables."""

from gridtally.reporting.tables import auction, capacity, flexibility, forward, grid, market, members
from gridtally.reporting.tables.base import TABLES

__all__ = ["TABLES", "auction", "capacity", "flexibility", "forward", "grid", "market", "members"]
