"""Seeded participants that forecast, schedule, trade, balance and are metered.

Start at `participants`, which `driver` runs in one process and `live` against a live market.

- The world: `fleet`, `members`, `weather` and `storage`, with every random draw from `chance`.
- What all share: `desk` has the agenda and the outbox, and `day` each group's plan and trades.
- Who acts, in the order of a day: `forwards`, `capacity`, `auctions`, `schedules`, `reserves`, `trading`
  (with `quotes` and `books`), `delivery` and `readings`.
"""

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
