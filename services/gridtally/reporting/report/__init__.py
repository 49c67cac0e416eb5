"""`report.html`: a market's results in pictures, in one file that needs no network."""

from gridtally.reporting.report.page import Report

__all__ = ["Report"]
