"""What every service shares: time, units, the rulebook, the messages, and the shape of a service."""
