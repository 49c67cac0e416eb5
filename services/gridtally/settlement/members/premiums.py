"""Pays pooled renewable plants the market price and a fixed premium, and follows corrected readings."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime

import numpy as np

from gridtally.model.arrays import Integers, amounts_cents, widened, zeros
from gridtally.model.bookings import money_booked
from gridtally.model.messages import ImbalancePriceSet, MoneyBooked, ReadingsRecorded
from gridtally.model.messages.auction import DAY_AHEAD, AuctionCleared
from gridtally.model.messages.members import PlantPooled, PlantsSettled
from gridtally.model.periods import Instant, day_of, day_start
from gridtally.model.service import Service, handler, partition_of_group
from gridtally.model.units import amount_cents, fixed
from gridtally.settlement.members.tenures import FEED_IN, Tenures


@dataclass
class Period:
    market_price_cents: int
    readings: Integers = field(default_factory=lambda: zeros(3, 0))


@dataclass
class PremiumsState:
    plants: Tenures = field(default_factory=Tenures)
    days: dict[date, dict[Instant, Period]] = field(default_factory=dict)
    # Of the periods that are still to end.
    day_ahead_cents: dict[Instant, int] = field(default_factory=dict)


def market_price_cents(day_ahead_cents: int | None, event: ImbalancePriceSet) -> int:
    """The price of the first market on which the period's energy was traded, or else the imbalance price."""
    traded = (cents for cents in (day_ahead_cents, event.index_cents) if cents is not None)
    return next(traded, event.price_cents)


class Premiums(Service[PremiumsState]):
    name = "premiums"
    state_type = PremiumsState
    # A period has its price as it ends, which is before its first reading.
    reads = ("auction.public", "pricing.results", "metering.events")
    emits = (PlantsSettled, MoneyBooked)
    partitioned = True

    @handler
    def pool(self, event: PlantPooled) -> None:
        if partition_of_group(event.group, self.partitions) == self.partition:
            self.state.plants.begin(event.meter, event.group, event.premium_cents, self.now)

    @handler
    def keep_day_ahead_price(self, event: AuctionCleared) -> None:
        if event.auction.startswith(DAY_AHEAD) and event.price_cents is not None and self.now < event.end:
            self.state.day_ahead_cents[event.start] = event.price_cents

    @handler
    def keep_price(self, event: ImbalancePriceSet) -> None:
        price_cents = market_price_cents(self.state.day_ahead_cents.pop(event.start, None), event)
        if not self.state.plants.meters:
            return
        day = day_of(event.start, self.directory.zone)
        if day not in self.state.days:
            self.wake(self.directory.closing_time(day), self.forget_day, day_start(day, self.directory.zone))
        self.state.days.setdefault(day, {})[event.start] = Period(price_cents)

    @handler
    def pay(self, event: ReadingsRecorded) -> None:
        plants = self.state.plants
        period = self.state.days.get(day_of(event.start, self.directory.zone), {}).get(event.start)
        if period is None or (readings := plants.take(event, period.readings)) is None:
            return
        before_wh, period.readings = widened(period.readings, len(plants.meters))[FEED_IN], readings
        changed = np.flatnonzero(readings[FEED_IN] != before_wh).tolist()
        if not changed:
            return
        energy_wh = readings[FEED_IN, changed]
        settled = PlantsSettled(
            start=event.start,
            market_price_cents=period.market_price_cents,
            groups=[plants.groups[plant] for plant in changed],
            meters=[plants.meters[plant] for plant in changed],
            energy_wh=energy_wh.tolist(),
            market_value_cents=amounts_cents(energy_wh, period.market_price_cents).tolist(),
            premium_cents=[
                amount_cents(readings.item(FEED_IN, each), plants.terms[each]) for each in changed
            ],
        )
        self.emit(settled)
        self._book_premiums(settled, changed, before_wh)

    def _book_premiums(self, settled: PlantsSettled, changed: list[int], before_wh: Integers) -> None:
        """Each group gets the difference from what its plants' earlier readings have earned."""
        plants = self.state.plants
        more_wh: Counter[str] = Counter()
        more_cents: Counter[str] = Counter()
        for row, (plant, group) in enumerate(zip(changed, settled.groups, strict=True)):
            paid_wh = before_wh.item(plant)
            more_wh[group] += settled.energy_wh[row] - paid_wh
            more_cents[group] += settled.premium_cents[row] - amount_cents(paid_wh, plants.terms[plant])
        rows = ((group, cents, _explained(more_wh[group])) for group, cents in more_cents.items())
        self.outbox += money_booked("renewable_premium", settled.start, rows)

    def forget_day(self, first: datetime) -> None:
        del self.state.days[day_of(first, self.directory.zone)]


def _explained(more_wh: int) -> str:
    return f"premium of pooled plants, whose metered feed-in changed by {fixed(more_wh, 6)} MWh"
