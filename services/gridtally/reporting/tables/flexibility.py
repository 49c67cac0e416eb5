"""The tables of demand response."""
