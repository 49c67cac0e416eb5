"""Retail tariffs on one load curve: `reading` takes the files, and `bills.compare` prices them."""
