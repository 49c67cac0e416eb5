"""Mean prices of trades. The intraday service and market data both publish them."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from gridtally.model.periods import Instant
from gridtally.model.rulebook import IntradayRules
from gridtally.model.rules.base import minutes
from gridtally.model.units import divide


class Print(NamedTuple):
    """A trade between two different groups, as the public sees it."""

    at: Instant
    price_cents: int
    power_kw: int


def weighted_price_cents(prints: Sequence[Print]) -> int | None:
    power_kw = sum(trade.power_kw for trade in prints)
    return divide(sum(trade.price_cents * trade.power_kw for trade in prints), power_kw) if power_kw else None


def id_windows(start: datetime, rules: IntradayRules) -> tuple[datetime, datetime, datetime]:
    """When ID3 begins, when ID1 begins, and when both end. The end is not included."""
    leads = rules.id3_minutes, rules.id1_minutes, rules.id_end_minutes
    id3, id1, end = (start - minutes(lead) for lead in leads)
    return id3, id1, end


def between(prints: Iterable[Print], begin: datetime, end: datetime) -> list[Print]:
    return [trade for trade in prints if begin <= trade.at < end]
