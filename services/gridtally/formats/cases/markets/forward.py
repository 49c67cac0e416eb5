"""The tables of forward contracts."""

from gridtally.formats.cases.layouts import Layout

LAYOUTS: tuple[Layout, ...] = ()
