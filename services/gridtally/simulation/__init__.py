"""Seeded participants that forecast, schedule, trade, balance and are metered."""

from gridtally.simulation.driver import DEFAULT_FIRST_DAY, DEFAULT_GROUPS, DEFAULT_SEED, simulate
from gridtally.simulation.fleet import MAX_GROUPS, MIN_GROUPS
from gridtally.simulation.participants import Participants

__all__ = [
    "DEFAULT_FIRST_DAY",
    "DEFAULT_GROUPS",
    "DEFAULT_SEED",
    "MAX_GROUPS",
    "MIN_GROUPS",
    "Participants",
    "simulate",
]
