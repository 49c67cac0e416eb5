"""The network and its units in floating point, as nodal clearing and redispatch both need them.

`topology` is the DC model. `supply` and `limits` add units and lines to a `program`, and `rounding` turns its
answer into integers. `costs` keeps the exact curves from which redispatch is paid.
"""
