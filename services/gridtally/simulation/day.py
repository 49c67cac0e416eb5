"""One delivery day as the groups know it: their plan, their trades, and what goes wrong."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from random import Random

import numpy as np

from gridtally.model.arrays import Integers, zeros
from gridtally.model.periods import PERIOD, periods_of
from gridtally.scheduling.gates import gate
from gridtally.simulation import storage
from gridtally.simulation.chance import Floats
from gridtally.simulation.desk import Desk
from gridtally.simulation.fleet import SOLAR, STORAGE, THERMAL, WIND
from gridtally.simulation.weather import Weather

# The price per MWh at which thermal plants cover a residual load.
SUPPLY_MW = (-20_000, 4_000, 10_000, 16_000, 23_000, 32_000, 39_000, 46_000, 60_000, 75_000)
SUPPLY_PRICES = (-60, -8, 4, 32, 72, 95, 125, 185, 300, 600)
# Few plants can move at short notice, so a surprise moves the price by more than its MW.
SHORT_NOTICE = 2.5
# Wind and solar are curtailed rather than let thermal output fall below this.
MUST_RUN_MW = 6_000

# The id of an order or a bid begins with its purpose. A plant follows a quote that is taken with its output.
QUOTE, HEDGE = "quote", "hedge"

OUTAGE_MW = (1_900, 2_600)
OUTAGE_PERIODS = (12, 24)
# The share of a lost station that its owner's other plants have not made up, period by period.
OUTAGE_UNCOVERED = (1, 1, 0.82, 0.66, 0.55)
OUTAGE_NEWS = timedelta(minutes=6)


@dataclass(frozen=True)
class Outage:
    row: int
    slots: range
    loss_mw: Floats
    known_at: datetime


class DeliveryDay:
    """Arrays are by group and period, and positive into the grid."""

    def __init__(self, day: date, desk: Desk, levels: Floats) -> None:
        """Plan from the forecast of the moment. `levels` are what the stores expect to begin with."""
        self.day, self._desk, self._fleet = day, desk, desk.fleet
        self.starts = list(periods_of(day, desk.rules.zone))
        count = len(self.starts)
        # The groups sit out the periods that they came too late to schedule.
        self.slots = range(self.closed_slots(), count)
        self.delivered = self.slots.start
        self.weather = Weather(desk.fleet, day, desk.rules.zone, desk.chance)
        self._uncurtailed = np.ones(count)
        self._is_renewable = np.isin(desk.fleet.technology, (WIND, SOLAR))
        self._residual_mw = np.zeros(count)
        self._mood = 3.5 * desk.chance.drift("mood", day, 1, count, 30)[0]

        self.plan_kw = zeros(desk.fleet.size, count)
        # The part of the plan that was a forecast.
        self._expected_mw = np.zeros((desk.fleet.size, count))
        # The part of the plan that was sold at auction. Once deals are struck for the rest, it is fixed.
        self.auctioned_kw = zeros(desk.fleet.size, count)
        self.deals_are_struck = False
        # Net sales that close a gap, and those that a flexible plant follows with its output.
        self.hedged_kw = zeros(desk.fleet.size, count)
        self.steered_kw = zeros(desk.fleet.size, count)
        if self.slots:
            self._plan(slice(self.slots.start, count), levels)
        self.outage = self._draw_outage(desk.chance.stream("outage", day))

    def closed_slots(self) -> int:
        """How many periods a schedule sent now can no longer change."""
        return sum(not self._desk.is_before(gate(start, self._desk.rules)) for start in self.starts)

    def slot_of(self, start: datetime) -> int:
        return (start - self.starts[0]) // PERIOD

    def traded_kw(self, row: int) -> Integers:
        return np.asarray(self.auctioned_kw[row] + self.hedged_kw[row] + self.steered_kw[row])

    def strike_deals(self) -> Integers:
        """What each group has left to sell bilaterally. The root runs for what outsiders won at auction."""
        self.deals_are_struck = True
        self.plan_kw[0] += self.auctioned_kw.sum(axis=0)
        return self.plan_kw - self.auctioned_kw

    def record_sale(self, row: int, name: str, slots: slice, sold_kw: int) -> None:
        (self.steered_kw if name.startswith(QUOTE) else self.hedged_kw)[row, slots] += sold_kw

    def gaps_mw(self, slots: slice) -> Floats:
        """What each group expects to have over in these periods, after its trades so far."""
        return np.asarray(self.surprise_mw(slots) - self.hedged_kw[:, slots].mean(axis=1) / 1000)

    def dispatch_mw(self, rows: Integers | int, slots: slice) -> Floats:
        """What flexible plants have been told to run at."""
        return np.asarray((self.plan_kw[rows, slots] + self.steered_kw[rows, slots]) / 1000)

    def is_out(self, row: int, slots: slice) -> bool:
        """Whether the group knows by now that it has lost a station in any of these periods."""
        outage = self.outage
        return row == outage.row and self._desk.now >= outage.known_at and bool(outage.loss_mw[slots].any())

    def surprise_mw(self, slots: slice) -> Floats:
        """By how much each group now expects to exceed its plan, as a mean over the periods."""
        surprise_mw = self._forecast_mw(slots) - self._expected_mw[:, slots]
        if self.is_out(self.outage.row, slots):
            surprise_mw[self.outage.row] -= self.outage.loss_mw[slots]
        return np.asarray(surprise_mw.mean(axis=1))

    def fair_price(self, slots: slice) -> float:
        """What the latest forecast of residual load says that these periods are worth."""
        residual_mw = self._residual_mw[slots].mean() - SHORT_NOTICE * self.surprise_mw(slots).sum()
        return float(np.interp(residual_mw, SUPPLY_MW, SUPPLY_PRICES) + self._mood[slots].mean())

    def ramp_mw(self, slot: int) -> float:
        """By how much residual load rises in the course of a period."""
        before, after = max(slot - 1, self.slots.start), min(slot + 1, self.slots.stop - 1)
        return float(self._residual_mw[after] - self._residual_mw[before]) / 2

    def output_mw(self, slot: int) -> Floats:
        """What each group really feeds in, before any balancing energy and the limits of storage."""
        actual_mw = self.weather.actual_mw(slot) * np.where(self._is_renewable, self._uncurtailed[slot], 1)
        output_mw = (self.plan_kw[:, slot] + self.steered_kw[:, slot]) / 1000
        output_mw += actual_mw - self._expected_mw[:, slot]
        row = self.outage.row
        output_mw[row] = max(output_mw[row] - self.outage.loss_mw[slot], 0)
        return np.asarray(output_mw)

    def _forecast_mw(self, slots: slice) -> Floats:
        lead_hours = [(start - self._desk.now) / timedelta(hours=1) for start in self.starts[slots]]
        forecast_mw = self.weather.forecast_mw(slots, np.array(lead_hours))
        return forecast_mw * np.where(self._is_renewable[:, None], self._uncurtailed[slots], 1)

    def _plan(self, slots: slice, levels: Floats) -> None:
        """Storage flattens the residual load, and thermal plants share the rest, so the plans sum to zero."""
        capacity_mw = self._fleet.capacity_mw
        stores, thermal = self._fleet.running(STORAGE), self._fleet.running(THERMAL)
        forecast_mw = self._forecast_mw(slots)
        stored_mw = storage.planned_mw(-forecast_mw.sum(axis=0), levels, capacity_mw[stores])
        self._residual_mw[slots] = -forecast_mw.sum(axis=0) - stored_mw.sum(axis=0)
        surplus_mw = np.maximum(MUST_RUN_MW - self._residual_mw[slots], 0)
        self._uncurtailed[slots] = 1 - surplus_mw / forecast_mw[self._is_renewable].sum(axis=0)

        plan_mw = self._forecast_mw(slots)
        plan_mw[stores] = stored_mw
        shares = capacity_mw[thermal] / capacity_mw[thermal].sum()
        plan_mw[thermal] -= shares[:, None] * plan_mw.sum(axis=0)
        # Large groups deal in tenths of a MW. The root takes up the rounding.
        step_kw = np.where(capacity_mw > 100, 100, 1)[:, None]
        self.plan_kw[:, slots] = np.rint(plan_mw * 1000 / step_kw) * step_kw
        self.plan_kw[0] -= self.plan_kw.sum(axis=0)
        self._expected_mw[:] = self.plan_kw / 1000
        self._expected_mw[stores] = self._expected_mw[thermal] = 0

    def _draw_outage(self, random: Random) -> Outage:
        """One large station trips each day, most likely where and when plants run hardest."""
        rows = [row for row in self._fleet.flexible if self._fleet.technology[row] == THERMAL]
        row = random.choices(rows, (self._fleet.capacity_mw[rows] ** 2).tolist())[0]
        count, running_mw = len(self.starts), self.plan_kw[row] / 1000
        first = random.choices(range(count), (running_mw**4 + 1).tolist())[0]
        slots = range(first, min(first + random.randint(*OUTAGE_PERIODS), count))
        uncovered = np.interp(range(len(slots)), range(len(OUTAGE_UNCOVERED)), OUTAGE_UNCOVERED)
        loss_mw = np.zeros(count)
        loss_mw[first : slots.stop] = random.uniform(*OUTAGE_MW) * uncovered
        return Outage(row, slots, np.minimum(loss_mw, 0.7 * running_mw), self.starts[first] + OUTAGE_NEWS)
