"""Events to tables and pictures."""
