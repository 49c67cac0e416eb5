"""Redispatch in a zonal market. `relief` decides which units move, and `runs` when, and books it."""
