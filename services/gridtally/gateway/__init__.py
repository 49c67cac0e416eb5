"""The HTTP way into a live market: commands, queries, the stream, the clock and the console."""
