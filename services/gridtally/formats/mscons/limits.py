"""Bounds on a meter file. A month of one register has some 200 kB and 3,000 values."""

MAX_BYTES = 2**29
MAX_SEGMENT_CHARACTERS = 10_000
MAX_FAULTS = 100_000
# One long interval can stand for any number of quarter-hours.
MAX_SPREAD_VALUES = 2_000_000
