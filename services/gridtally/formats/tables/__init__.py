"""The one way of reading tables.

`read_table` gives the values of declared columns. A reader that must see the headings before it can
declare any calls `open_sheet`, then `convert`.
"""

from gridtally.formats.tables.columns import Choice, Column, Integer, Number, Text, Time
from gridtally.formats.tables.headings import Heading
from gridtally.formats.tables.options import ReadOptions
from gridtally.formats.tables.sheet import Sheet
from gridtally.formats.tables.table import Table, convert, open_sheet, read_table

__all__ = [
    "Choice",
    "Column",
    "Heading",
    "Integer",
    "Number",
    "ReadOptions",
    "Sheet",
    "Table",
    "Text",
    "Time",
    "convert",
    "open_sheet",
    "read_table",
]
