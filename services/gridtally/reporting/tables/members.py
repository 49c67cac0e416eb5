"""The tables of the members of groups."""
