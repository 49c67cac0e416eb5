"""Bounds on a document. A large trader's day has a few hundred series, of 9 kB each."""

MAX_BYTES = 2**25
MAX_TAGS = 3_000_000
MAX_PROLOG_CHARACTERS = 2**16
# So many series of a day still fit one command.
MAX_SERIES = 2000
# One point of curve A03 can stand for any number of quarter-hours.
MAX_VALUES = 1_000_000
