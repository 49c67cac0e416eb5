"""Scheduling: groups' plans for a day, the deals matched between them, and the notices about both."""
