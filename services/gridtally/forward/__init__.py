"""The service of forward contracts."""
