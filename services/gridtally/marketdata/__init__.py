"""Public figures of a running market. Nothing that settles money reads them.

Start at `desk`, which turns events into `tallies` and puts them on the `board`. `figures` is what the public
sees of them. `gridtally.streaming` connects the desk to a log.
"""
