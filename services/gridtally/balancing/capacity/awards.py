"""One capacity auction: who wins, and what they are paid."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple, TypedDict

from gridtally.balancing.bids import checked_kw
from gridtally.model.errors import Refusal
from gridtally.model.messages.capacity import PRICE_PLACES, CapacityDirection, CapacityProduct
from gridtally.model.periods import PERIOD, Instant
from gridtally.model.rules.capacity import CapacityRules
from gridtally.model.units import divide, scaled

# Nanos in a cent, kW in a MW, periods in an hour.
_PER_CENT = 10 ** (PRICE_PLACES - 2) * 1000 * 4


@dataclass(slots=True)
class CapacityBid:
    name: str
    group: str
    price_nanos: int
    power_kw: int


class Award(NamedTuple):
    bid: CapacityBid
    power_kw: int
    price_nanos: int
    amount_cents: int


class Terms(TypedDict):
    """What names an auction in its events."""

    product: CapacityProduct
    direction: CapacityDirection
    start: datetime
    end: datetime


def checked_capacity_bid(price: Decimal, mw: Decimal, rules: CapacityRules) -> tuple[int, int]:
    """A bid's price in nanos and its power in kW."""
    price_nanos = scaled(price, PRICE_PLACES)
    if price_nanos is None or not 0 <= price <= rules.max_price:
        detail = f"{price} is not from 0 to {rules.max_price}, with at most {PRICE_PLACES} decimals"
        raise Refusal("bad_price", detail)
    return price_nanos, checked_kw(mw, rules.min_mw)


def check_direction(product: CapacityProduct, direction: CapacityDirection) -> None:
    if (product == "FCR") != (direction == "both"):
        directions = "both" if product == "FCR" else "up or down"
        raise Refusal("bad_contract", f"the direction of {product} is {directions}, not {direction}")


def cheapest_first(bids: Iterable[CapacityBid], demand_kw: int) -> list[tuple[CapacityBid, int]]:
    """The bids that meet the demand, with their kW. The earlier wins a tie, and the last may be cut."""
    taken, open_kw = [], demand_kw
    for bid in sorted(bids, key=lambda bid: bid.price_nanos):
        if not open_kw:
            break
        taken.append((bid, min(bid.power_kw, open_kw)))
        open_kw -= taken[-1][1]
    return taken


def payment_cents(power_kw: int, price_nanos: int, length: timedelta) -> int:
    """5 MW at 0.27175 for four hours is 5.435, which makes 544 cents."""
    return divide(power_kw * price_nanos * (length // PERIOD), _PER_CENT)


@dataclass
class Auction:
    product: CapacityProduct
    direction: CapacityDirection
    start: Instant
    end: Instant
    # Bids may come before the demand. If none ever comes, there is no auction.
    demand_kw: int | None = None
    # In order of arrival.
    bids: dict[str, CapacityBid] = field(default_factory=dict)

    @property
    def terms(self) -> Terms:
        return {"product": self.product, "direction": self.direction, "start": self.start, "end": self.end}

    def awards(self) -> list[Award]:
        """FCR is paid the price of the last bid taken, and the others as bid."""
        taken, awards = cheapest_first(self.bids.values(), self.demand_kw or 0), []
        for bid, power_kw in taken:
            price_nanos = (taken[-1][0] if self.product == "FCR" else bid).price_nanos
            amount_cents = payment_cents(power_kw, price_nanos, self.end - self.start)
            awards.append(Award(bid, power_kw, price_nanos, amount_cents))
        return awards
