"""The commands and events of forward contracts."""
