"""Gridtally: an electricity market as separate services over one event log."""
