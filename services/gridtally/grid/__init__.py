"""The grid: nodal clearing, redispatch, and who caused congestion.

`desk` checks commands. `service` gathers what it accepts in `records`, and hands each day to `nodal` or to
`redispatch`. They freeze a `problem`, and solve it aside with `solver`. `congestion` explains the result.

Only a job imports the solver, so a market without a network never loads HiGHS or SciPy.
"""
