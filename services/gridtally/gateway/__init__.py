"""The HTTP way into a live market: commands, queries, the stream, the clock and the console.

`server` runs the `app`. A request passes `access` and `limits`. A command goes from `routes` through
`submitting` and the `door` into the log. `queries` read the tables, and `watch` knows how far those have got.
"""
