"""The blocks of local hours for which reserve is bought, and when their auctions close."""

from datetime import date, datetime, time
from functools import lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

from gridtally.model.errors import Refusal
from gridtally.model.periods import DAY, day_of, day_start, local_time, utc_text
from gridtally.model.rulebook import Rulebook


@lru_cache(maxsize=64)
def _blocks(day: date, hours: int, zone: ZoneInfo) -> dict[datetime, datetime]:
    # An hour that the clock skips gives the same instant as the next, hence the set.
    edges = {local_time(day, time(hour), zone) for hour in range(0, 24, hours)} | {day_start(day + DAY, zone)}
    return dict(pairwise(sorted(edges)))


def blocks_of(day: date, rules: Rulebook) -> dict[datetime, datetime]:
    """Each block's end by its start. The one in which the clocks change is shorter or longer."""
    return _blocks(day, rules.capacity.block_hours, rules.zone)


def block_end(start: datetime, rules: Rulebook) -> datetime:
    end = blocks_of(day_of(start, rules.zone), rules).get(start)
    if end is None:
        blocks = f"they start every {rules.capacity.block_hours} hours from local midnight"
        raise Refusal("bad_period", f"{utc_text(start)} is not the start of a block: {blocks}")
    return end


def closing_time(product: str, day: date, rules: Rulebook) -> datetime:
    return local_time(day - DAY, rules.capacity.closes[product], rules.zone)
