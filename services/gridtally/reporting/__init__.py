"""Events to tables and pictures.

`results` makes a folder of a log: `tables`, the `report`, answer `documents` and a `summary`. `store` keeps a
live market in PostgreSQL.
"""
