"""Who caused the congestion fund. It is a statement, and moves no money.

Start at `responsibility`. It rests on `tracing`, and on the congested lines of `flows`. `paths` sums up each
contract's day.
"""
