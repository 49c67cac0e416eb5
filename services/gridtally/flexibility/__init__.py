"""The service of demand response."""
