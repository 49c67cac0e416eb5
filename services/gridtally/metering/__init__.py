"""Metering: versioned readings, and each group's total per period."""
