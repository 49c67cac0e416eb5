"""The commands and events of demand response."""
