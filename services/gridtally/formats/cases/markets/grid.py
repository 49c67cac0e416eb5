"""The tables of the grid."""

from gridtally.formats.cases.layouts import Layout

LAYOUTS: tuple[Layout, ...] = ()
