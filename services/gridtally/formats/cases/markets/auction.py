"""The tables of energy auctions, listings and bilateral deals."""

from gridtally.formats.cases.layouts import Layout

LAYOUTS: tuple[Layout, ...] = ()
