"""Generators for those who work on Gridtally. They are no part of the package."""
