"""Public figures of a running market. Nothing that settles money reads them."""
