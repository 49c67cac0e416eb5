"""Comparisons of market designs, worked out with the services' own rules."""
