"""What really flows in each period, and the imbalance that the control areas measure from it."""

from datetime import datetime, timedelta

import numpy as np

from gridtally.model.arrays import Integers
from gridtally.model.messages import BidsActivated, ReportImbalance
from gridtally.model.periods import PERIOD, PERIOD_SECONDS
from gridtally.model.units import WH_PER_KW_PERIOD
from gridtally.simulation import storage
from gridtally.simulation.chance import Floats
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.desk import HOUR, MINUTE, Desk, thousandths
from gridtally.simulation.fleet import AREAS, STORAGE
from gridtally.simulation.members import Batteries
from gridtally.simulation.readings import Readings

WH_PER_MW_PERIOD = 1000 * WH_PER_KW_PERIOD
# Within a period an area's imbalance wanders by so much a minute, and forgets at this rate.
WANDER_MW = 22
MEMORY = 0.62
# Schedules move in steps while load moves smoothly. Plants ramp away all but this share of the difference.
SAWTOOTH = 0.2
# Seconds between an area's reports.
REPORT_SECONDS, SPARSE_REPORT_SECONDS = 60, 300
READING_DELAY = 3 * MINUTE
# A market that has not told of a period's activations by now never will.
PATIENCE = 12 * HOUR


class Delivery:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._fleet = desk, desk.fleet
        self._readings = Readings(desk)
        self._batteries = Batteries(desk.fleet)
        self._stores = desk.fleet.running(STORAGE)
        # Each store's state of charge, in its group's row.
        self.levels = np.full(desk.fleet.size, storage.START_LEVEL)
        self._areas: list[int] = np.unique(desk.fleet.area).tolist()
        self._last_need_mw: Floats | None = None
        self._noise = desk.chance.arrays("wander")
        # Each measurement must count for equally many cycles, or their mean would not be the period's.
        cycle = desk.rules.balancing.cycle_seconds
        least = SPARSE_REPORT_SECONDS if desk.fleet.is_sparse else REPORT_SECONDS
        self._seconds = next(s for s in range(least, 901) if not s % cycle and not PERIOD_SECONDS % s)
        self._activations: dict[datetime, BidsActivated | None] = {}

    def plan_day(self, day: DeliveryDay) -> None:
        for slot in day.slots:
            self._activations[day.starts[slot]] = None
            self._desk.plan(day.starts[slot], self._deliver, day, slot)

    def observe(self, event: BidsActivated) -> None:
        if event.start in self._activations:
            self._activations[event.start] = event

    def _deliver(self, day: DeliveryDay, slot: int) -> None:
        """Trading is over, which fixes each miss: balancing energy adds to meter and position alike."""
        stores, start = self._stores, day.starts[slot]
        capacity_mw, output_mw = self._fleet.capacity_mw[stores], day.output_mw(slot)
        output_mw[stores] = storage.feasible_mw(output_mw[stores], self.levels[stores], capacity_mw)
        output_kw = np.rint(output_mw * 1000).astype(np.int64)
        self.levels[stores] -= storage.drain(output_kw[stores] / 1000, capacity_mw)
        day.delivered = slot + 1

        short_kw = day.plan_kw[:, slot] + day.hedged_kw[:, slot] + day.steered_kw[:, slot] - output_kw
        battery_kw = self._batteries.cover_kw(short_kw)
        output_kw, short_kw = output_kw + battery_kw, short_kw - battery_kw
        need_kw = np.array([short_kw[self._fleet.area == area].sum() for area in self._areas])
        interval = timedelta(seconds=self._seconds)
        for step, needs_kw in enumerate(self._course_kw(need_kw, day.ramp_mw(slot)).tolist()):
            due = start + step * interval
            self._desk.plan(due, self._report, needs_kw, until=due + interval)
        energies_wh = output_kw * WH_PER_KW_PERIOD, battery_kw * WH_PER_KW_PERIOD
        self._desk.plan(start + PERIOD + READING_DELAY, self._read, start, *energies_wh)

    def _course_kw(self, mean_kw: Integers, ramp_mw: float) -> Integers:
        """Measurements by time and area that go on from the last ones, and have exactly this mean."""
        steps, mean_mw = PERIOD_SECONDS // self._seconds, mean_kw / 1000
        offset_mw = np.zeros(len(mean_kw)) if self._last_need_mw is None else self._last_need_mw - mean_mw
        # Most of a jump between periods comes at once, with the step in the schedules.
        offset_mw = offset_mw / 2
        course_mw = WANDER_MW * self._noise.standard_normal((steps, len(mean_kw)))
        for step in range(steps):
            course_mw[step] = offset_mw = MEMORY * offset_mw + course_mw[step]
        course_mw += (np.arange(steps) / steps * SAWTOOTH * ramp_mw / len(mean_kw))[:, None]
        course_kw = np.rint((course_mw - course_mw.mean(axis=0)) * 1000).astype(np.int64)
        course_kw[-1] -= course_kw.sum(axis=0)
        self._last_need_mw = mean_mw + course_kw[-1] / 1000
        return np.asarray(course_kw + mean_kw)

    def _report(self, needs_kw: list[int]) -> None:
        for area, need_kw in zip(self._areas, needs_kw, strict=True):
            self._desk.send(ReportImbalance, area=AREAS[area], mw=thousandths(need_kw))

    def _read(self, start: datetime, output_wh: Integers, battery_wh: Integers) -> None:
        if self._activations[start] is None and self._desk.now < start + PATIENCE:
            self._desk.plan(self._desk.now + MINUTE, self._read, start, output_wh, battery_wh)
            return
        event, metered_wh = self._activations.pop(start), output_wh.copy()
        for activation in event.activations if event else ():
            if (row := self._fleet.rows.get(activation.group)) is not None:
                metered_wh[row] += activation.energy_wh
        stores, capacity_mw = self._stores, self._fleet.capacity_mw[self._stores]
        self.levels[stores] += storage.drain(output_wh[stores] / WH_PER_MW_PERIOD, capacity_mw)
        self.levels[stores] -= storage.drain(metered_wh[stores] / WH_PER_MW_PERIOD, capacity_mw)
        self._readings.send(start, metered_wh, battery_wh)
