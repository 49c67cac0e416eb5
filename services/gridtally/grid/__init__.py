"""The service of the grid."""
