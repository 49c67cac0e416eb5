"""The commands and events of the members of groups."""
