"""Published lists of bids, orders and measurements, as the tables of a case.

This is `gridtally convert --to-case`. Start at `reading`, which tells the kinds of list apart.
"""

from gridtally.formats.published.case_tables import CaseTables, save_tables
from gridtally.formats.published.reading import read_published

__all__ = ["CaseTables", "read_published", "save_tables"]
