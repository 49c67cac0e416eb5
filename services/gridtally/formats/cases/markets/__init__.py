"""The tables of the markets that run beside the balancing-group market."""
