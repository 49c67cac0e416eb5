"""Resources, what they have sold or offered, and the checks on their terms."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import get_args

from gridtally.flexibility.calendar import HOURS
from gridtally.model.errors import Refusal
from gridtally.model.messages.flexibility import ResponseProduct
from gridtally.model.periods import Instant
from gridtally.model.rules.flexibility import FlexibilityRules, Speed
from gridtally.model.tariffs import DayType
from gridtally.model.units import to_cents, to_kw

SPEEDS: tuple[Speed, ...] = get_args(Speed)
MAX_HOLD_MINUTES = 7 * 1440


@dataclass
class Resource:
    group: str
    is_generator: bool
    product: Speed
    power_kw: int
    hold_minutes: int
    bus: int | None
    # What stands in nodal clearing, by period and kind of bid.
    bids_kw: dict[Instant, dict[str, int]] = field(default_factory=dict)

    def require_able(self, product: ResponseProduct) -> None:
        if product not in SPEEDS:
            if not self.is_generator:
                raise Refusal("not_admitted", f"{product} is open to generators only")
        elif SPEEDS.index(product) < SPEEDS.index(self.product):
            raise Refusal("not_admitted", f"it is qualified for {self.product}, and {product} is faster")


@dataclass
class Commitment:
    """A contract, or an offer that may become one. Power and price are by the 48 hours."""

    group: str
    meter: str
    product: ResponseProduct
    auction: str | None
    start: Instant
    end: Instant
    hold_minutes: int
    power_kw: list[int]
    price_cents: list[int]

    def competes_with(self, product: ResponseProduct) -> bool:
        """The four speeds draw on the same MW. Each of the generators' own services has its own."""
        return self.product == product or (self.product in SPEEDS and product in SPEEDS)


def most_committed_kw(commitments: list[Commitment], start: datetime, end: datetime) -> list[int]:
    """For each of the 48 hours, the most that is committed at any one time from `start` to `end`."""
    most_kw = [0] * HOURS
    # The sum can only rise where a commitment begins.
    for moment in dict.fromkeys([start, *(each.start for each in commitments if start < each.start < end)]):
        standing = [each.power_kw for each in commitments if each.start <= moment < each.end]
        most_kw = [max(most, sum(each[hour] for each in standing)) for hour, most in enumerate(most_kw)]
    return most_kw


def chosen_hours(day_type: DayType | None, from_hour: int, to_hour: int) -> list[int]:
    if not 0 <= from_hour < to_hour <= 24:
        raise Refusal("bad_period", "from_hour must be before to_hour, and both within 0 to 24")
    offsets = {"working": (0,), "holiday": (24,), None: (0, 24)}[day_type]
    return [offset + hour for offset in offsets for hour in range(from_hour, to_hour)]


def checked_kw(mw: Decimal, least_kw: int = 1) -> int:
    power_kw = to_kw(mw)
    if power_kw is None or power_kw < least_kw:
        least = "positive" if least_kw else "zero or more"
        raise Refusal("bad_quantity", f"{mw} MW must be {least}, in whole kW and within 1,000 GW")
    return power_kw


def checked_cents(price: Decimal, rules: FlexibilityRules, may_be_negative: bool = False) -> int:
    price_cents, lowest = to_cents(price), -rules.max_price if may_be_negative else 0
    if price_cents is None or not lowest <= price <= rules.max_price:
        raise Refusal("bad_price", f"{price} must be in whole cents, from {lowest} to {rules.max_price}")
    return price_cents


def require_hold(hold_minutes: int) -> None:
    if not 1 <= hold_minutes <= MAX_HOLD_MINUTES:
        raise Refusal("bad_terms", f"hold_minutes must be from 1 to {MAX_HOLD_MINUTES:,}")
