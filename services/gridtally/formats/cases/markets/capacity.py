"""The tables of reserve capacity."""

from gridtally.formats.cases.layouts import Layout

LAYOUTS: tuple[Layout, ...] = ()
