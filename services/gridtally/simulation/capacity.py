"""The TSO buys reserve capacity for a day, and flexible groups bid for it."""

from datetime import datetime
from decimal import Decimal
from random import Random

import numpy as np

from gridtally.balancing.capacity.blocks import blocks_of, closing_time
from gridtally.model.messages.capacity import (
    CapacityAwarded,
    CapacityDemanded,
    CapacityProduct,
    ReportAreaEnergy,
    SetCapacityDemand,
    SizeCapacityDemand,
    SubmitCapacityBid,
)
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.desk import CENT, MINUTE, SAFETY, Desk, within
from gridtally.simulation.fleet import AREAS, LOAD, SOLAR, STORAGE, THERMAL, WIND, Fleet, Technology

FCR_MW = 600
PROVIDERS: dict[CapacityProduct, tuple[Technology, ...]] = {
    "FCR": (STORAGE,),
    "aFRR": (THERMAL, STORAGE),
    "mFRR": (THERMAL,),
}
# How many bids an auction gets at most, and their usual price per MW and hour.
BIDS: dict[CapacityProduct, tuple[int, float]] = {"FCR": (4, 17), "aFRR": (6, 12), "mFRR": (4, 4)}
# What is offered, as a multiple of the demand.
COMPETITION = 1.35
# A store bids this share of what a thermal group does.
STORAGE_WEIGHT = 0.5


def shared_out(
    fleet: Fleet, product: CapacityProduct, mw: float, most: int, random: Random
) -> list[tuple[int, int]]:
    """`mw` as up to `most` bids of (row, whole MW), with no more than two from one provider."""
    providers = [row for row in fleet.flexible if fleet.technology[row] in PROVIDERS[product]]
    random.shuffle(providers)
    rows = (providers if fleet.is_sparse else 2 * providers)[:most]
    weights = [
        random.uniform(0.8, 1.2) * (STORAGE_WEIGHT if fleet.technology[row] == STORAGE else 1) for row in rows
    ]
    return [(row, round(mw * weight / sum(weights))) for row, weight in zip(rows, weights, strict=True)]


class Capacity:
    def __init__(self, desk: Desk, day: DeliveryDay) -> None:
        self._desk, self._day, self._fleet, self._rules = desk, day, desk.fleet, desk.rules.capacity
        self._random = desk.chance.stream("capacity", day.day)
        self.blocks = {
            start: range(day.slot_of(start), day.slot_of(end))
            for start, end in blocks_of(day.day, desk.rules).items()
        }
        self._demands: dict[tuple[str, str, datetime], CapacityDemanded] = {}
        # The winning bids as (row, kW), by product, direction and the block's start.
        self.won: dict[tuple[str, str, datetime], list[tuple[int, int]]] = {}
        closings = {product: closing_time(product, day.day, desk.rules) for product in PROVIDERS}
        first = min(closings.values())
        desk.plan(first - 50 * MINUTE, self._call, until=first - 5 * MINUTE)
        for product, closes in closings.items():
            due = max(closes - 20 * MINUTE, desk.now + 2 * MINUTE)
            desk.plan(due, self._bid, product, until=closes - SAFETY)

    def observe(self, event: CapacityDemanded | CapacityAwarded) -> None:
        key, rows = (event.product, event.direction, event.start), self._fleet.rows
        if isinstance(event, CapacityDemanded):
            self._demands[key] = event
        else:
            winners = zip(event.groups, event.power_kw, strict=True)
            self.won[key] = [(rows[group], power_kw) for group, power_kw in winners if group in rows]

    def _call(self) -> None:
        desk, day = self._desk, self._day
        for area in np.unique(self._fleet.area).tolist():
            plan_mwh = day.plan_kw[self._fleet.area == area] / 4000
            made, used = (Decimal(round(np.maximum(sign * plan_mwh, 0).sum())) for sign in (1, -1))
            desk.send(ReportAreaEnergy, area=AREAS[area], generation_mwh=made, consumption_mwh=used)
        for start, slots in self.blocks.items():
            renewables_mw, load_mw = (
                Decimal(round(day.weather.deviation_mw(technologies, slots)))
                for technologies in ((WIND, SOLAR), (LOAD,))
            )
            desk.send(SizeCapacityDemand, start=start, renewables_mw=renewables_mw, load_mw=load_mw)
            desk.send(SetCapacityDemand, product="FCR", direction="both", start=start, mw=Decimal(FCR_MW))

    def _bid(self, product: CapacityProduct) -> None:
        most, usual = BIDS[product]
        for demand in [each for each in self._demands.values() if each.product == product]:
            if (slots := self.blocks.get(demand.start)) is None:
                continue
            # Room to run higher is dear when energy is, and room to run lower when it is cheap.
            dearness = min(max(self._day.fair_price(slice(slots.start, slots.stop)) / 100, 0.3), 1.7)
            level = usual * {"up": dearness, "down": 2 - dearness, "both": 1}[demand.direction]
            offered_mw = COMPETITION * demand.demand_kw / 1000
            for row, mw in shared_out(self._fleet, product, offered_mw, most, self._random):
                self._desk.send(
                    SubmitCapacityBid,
                    group=self._fleet.codes[row],
                    bid=self._desk.new_id("capacity"),
                    product=product,
                    direction=demand.direction,
                    start=demand.start,
                    price=within(level * self._random.uniform(0.7, 1.4), CENT, self._rules.max_price),
                    mw=max(Decimal(mw), self._rules.min_mw),
                )
