"""Balancing: energy bids, their activation against the system's need, and the imbalance price."""
