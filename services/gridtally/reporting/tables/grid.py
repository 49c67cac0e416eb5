"""The tables of the grid."""
