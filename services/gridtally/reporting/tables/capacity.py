"""The tables of reserve capacity."""
