"""Metering: versioned readings, and each group's total per period.

`service` checks each reading, and its `day` keeps it.
"""
