"""MATPOWER case files. They are MATLAB programs, and are read without ever being run as such.

The text is cut into `statements`, which `matrices` follows with a little `arithmetic`. Start at `reading`,
which makes a network of the result.
"""

from gridtally.formats.matpower.reading import read_matpower
from gridtally.formats.matpower.writing import write_matpower

__all__ = ["read_matpower", "write_matpower"]
