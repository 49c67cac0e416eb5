"""A case: a folder of tables that say what was sent to the market, and when."""

from gridtally.formats.cases.reading import Case, read_case
from gridtally.formats.cases.writing import write_case

__all__ = ["Case", "read_case", "write_case"]
