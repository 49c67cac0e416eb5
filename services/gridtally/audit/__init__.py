"""Recomputes published prices and a group's bill from files, with the services' own arithmetic."""
