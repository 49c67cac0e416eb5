"""MATPOWER case files. They are MATLAB programs, and are read without ever being run as such."""

from gridtally.formats.matpower.network import read_matpower, write_matpower

__all__ = ["read_matpower", "write_matpower"]
