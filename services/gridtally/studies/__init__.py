"""Comparisons of market designs, worked out with the services' own rules.

One package for each command: `clean_priority` is `compare-priority`, `deviation` is `compare-stages`, and
`tariffs` is `tariffs`.
"""
