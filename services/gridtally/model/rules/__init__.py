"""The sections of the rulebook for the markets that run beside the balancing-group market."""
