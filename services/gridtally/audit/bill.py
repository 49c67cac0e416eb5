"""A group's imbalance and what it comes to, period by period."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np

from gridtally.audit.meters import Metered
from gridtally.audit.positions import Position
from gridtally.audit.published_prices import Price
from gridtally.model.periods import day_of
from gridtally.settlement.lines import Lines, imbalance_wh


@dataclass(frozen=True)
class Line:
    start: datetime
    metered_wh: int
    position_wh: int
    imbalance_wh: int
    # Both None where no price is given.
    price_cents: int | None
    amount_cents: int | None
    # Any of `reading`, `schedule` and `price`.
    missing: tuple[str, ...]


def bill(
    position: Position, metered: Metered, prices: Mapping[datetime, Price], zone: ZoneInfo
) -> Iterator[Line]:
    """A line for each period that a schedule or a meter names. What either lacks counts as zero."""
    for start in sorted(position.total_wh.keys() | metered.total_wh.keys()):
        lines = Lines(
            metered_wh=np.array([metered.total_wh.get(start, 0)]),
            position_wh=np.array([position.total_wh.get(start, 0)]),
            meters_read=np.array([sum(start in read for read in metered.read.values())]),
        )
        missed_wh = imbalance_wh(lines.metered_wh, lines.position_wh).item()
        price = prices.get(start, Price(None, None))
        lines.price_cents = price.long_cents if missed_wh > 0 else price.short_cents
        lacks = {
            "reading": not lines.complete(np.array([len(metered.read)])).item(),
            "schedule": day_of(start, zone) not in position.versions,
            "price": lines.price_cents is None,
        }
        yield Line(
            start=start,
            metered_wh=lines.metered_wh.item(),
            position_wh=lines.position_wh.item(),
            imbalance_wh=missed_wh,
            price_cents=lines.price_cents,
            amount_cents=None if lacks["price"] else lines.amounts_cents().item(),
            missing=tuple(what for what, is_lacking in lacks.items() if is_lacking),
        )
