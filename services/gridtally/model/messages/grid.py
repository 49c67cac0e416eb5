"""The commands and events of the grid."""
