"""The tables of the members of groups."""

from gridtally.formats.cases.layouts import Layout

LAYOUTS: tuple[Layout, ...] = ()
