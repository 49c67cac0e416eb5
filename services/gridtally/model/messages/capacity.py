"""The commands and events of reserve capacity."""
