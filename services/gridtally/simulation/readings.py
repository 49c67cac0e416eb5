"""The distribution operators' readings: a batch per area and period, and a few that are mended later."""

from datetime import datetime

import numpy as np

from gridtally.model.arrays import Integers
from gridtally.model.messages import BATCH_ROWS, Flow, SubmitReadings
from gridtally.model.periods import DAY, day_of, month_of
from gridtally.simulation.desk import HOUR, MINUTE, Desk, thousandths
from gridtally.simulation.fleet import AREAS, LOAD, SOLAR, WIND
from gridtally.simulation.members import Meters

# For each period: one meter is estimated, or one withdrawal is sent with a minus sign.
ESTIMATED = 0.06
WRONG_SIGN = 0.04
ESTIMATE_ERROR = 0.015


class Readings:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._fleet = desk, desk.fleet
        self._random = desk.chance.stream("readings")
        self._meters = Meters(desk.fleet, desk.chance)
        owners = self._meters.rows
        self._scattered: list[int] = np.flatnonzero(
            np.isin(desk.fleet.technology[owners], (LOAD, WIND, SOLAR))
        ).tolist()
        self._batches: list[list[int]] = []
        for area in range(len(AREAS)):
            rows = np.flatnonzero(desk.fleet.area[owners] == area).tolist()
            self._batches += [rows[first : first + BATCH_ROWS] for first in range(0, len(rows), BATCH_ROWS)]

    def send(self, start: datetime, groups_wh: Integers, battery_wh: Integers) -> None:
        """Rows are meters from here on."""
        metered_wh = self._meters.split_wh(groups_wh, battery_wh)
        flows: list[Flow] = ["withdrawal" if wh < 0 else "feed_in" for wh in metered_wh.tolist()]
        sizes_wh: list[int] = np.abs(metered_wh).tolist()
        row, slip = self._random.choice(self._scattered), self._random.random()
        mended = start, [row], [flows[row]], [sizes_wh[row]], 2
        if slip < ESTIMATED and sizes_wh[row]:
            sizes_wh[row] = round(sizes_wh[row] * (1 + self._random.uniform(-1, 1) * ESTIMATE_ERROR))
            self._desk.plan(self._true_value_time(start), self._submit, *mended)
        elif slip > 1 - WRONG_SIGN and flows[row] == "withdrawal":
            sizes_wh[row] = -sizes_wh[row]
            self._desk.plan(self._desk.now + 40 * MINUTE, self._submit, *mended)
        for rows in self._batches:
            self._submit(start, rows, [flows[row] for row in rows], [sizes_wh[row] for row in rows], 1)

    def _true_value_time(self, start: datetime) -> datetime:
        """Some days before the second or third invoice run, or the last if there are fewer."""
        rules = self._desk.rules
        run = min(self._random.choice((2, 2, 3)), rules.settlement.runs)
        invoice = rules.invoice_time(month_of(day_of(start, rules.zone)), run)
        return invoice - self._random.randint(1, 20) * DAY + 10 * HOUR

    def _submit(
        self, start: datetime, rows: list[int], flows: list[Flow], sizes_wh: list[int], version: int
    ) -> None:
        self._desk.send(
            SubmitReadings,
            start=start,
            meters=[self._meters.all[row].name for row in rows],
            groups=[self._fleet.codes[self._meters.all[row].row] for row in rows],
            directions=flows,
            kwh=[thousandths(wh) for wh in sizes_wh],
            versions=[version] * len(rows),
        )
