"""Bounds on a table. A day of schedules for 12,000 groups has some 400 MB and 35 million cells."""

MAX_BYTES = 2**30
MAX_CELLS = 100_000_000
MAX_COLUMNS = 1000
MAX_TITLE_ROWS = 100

# A workbook is held whole, with its empty cells, at some 100 bytes a cell.
MAX_WORKBOOK_CELLS = 20_000_000

# Real tables pack 10 to 60 times. Small ones are let through however well they pack.
MAX_EXPANSION = 300
FREE_BYTES = 2**24


def unpacked_limit(packed_bytes: int) -> int:
    return min(MAX_BYTES, max(FREE_BYTES, packed_bytes * MAX_EXPANSION))
