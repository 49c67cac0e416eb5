"""Demand response, as two machines.

`desk` takes the commands. It builds on `contracting` (`resources`, each `auction`, contracts and calls), and
on `joint`, for bids into nodal clearing.

`service` reads what the desk accepts, and the meters. It builds on `calls`, which holds each call against a
`baseline` from its meter's `history`, by the rule in `assessment`. Before each invoice run it closes the
`books`, with aggregators' `sharing` and the `benefit` report.
"""
