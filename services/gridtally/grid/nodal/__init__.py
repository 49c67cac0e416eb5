"""The nodal market, day-ahead and in real time.

Start at `stages`, which takes each from a problem to its events. `market` says when they run, `commitment`
holds the constraints, `clearing` solves and prices, and `payments` settles.
"""
