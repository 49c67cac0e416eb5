"""The tables of forward contracts."""
