"""The regression of load on season, type of day, time of day and temperature.

Each hour of the day has its own fit. Floating point stays inside this file: results leave it as whole Wh.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gridtally.model.arrays import Integers
from gridtally.model.units import MAX_WH

Floats = NDArray[np.float64]

DAYS_A_YEAR = 365.25
# The remainder of its ordinal, divided by seven.
SUNDAY = 0
# Load may bend at every second degree, so that the fit finds where heating and cooling set in.
BENDS_CELSIUS = np.arange(-30, 46, 2)

# How large each kind of effect is expected to be, as a share of the mean load. An effect that the history
# says little about stays near zero, so a short history or an unusual day gives no wild figure.
LEVEL, DAY_OFF, DETAIL, SEASON, TREND = 1.0, 0.3, 0.05, 0.03, 0.02
SLOPE, BEND, SLOPE_OFF, BEND_OFF = 0.03, 0.005, 0.005, 0.001

# Readings further than this many deviations from the fit, such as outages, count for less.
OUTLYING = 3
LEAST_DEVIATION = 0.001
PASSES = 4


@dataclass(frozen=True)
class Observations:
    """Periods, column by column. A day is its ordinal, and a quarter is a time on the local clock."""

    day: Integers
    working: Integers
    quarter: Integers
    centidegrees: Integers
    load_wh: Integers

    def where(self, chosen: slice | NDArray[np.bool_]) -> "Observations":
        return Observations(*(column[chosen] for column in vars(self).values()))

    def without_weather(self) -> "Observations":
        return replace(self, centidegrees=np.zeros_like(self.centidegrees))


def predicted_wh(known: Observations, wanted: Observations) -> Integers:
    """`known` must hold every hour of the day that is wanted."""
    energy_wh = np.zeros(len(wanted.day), np.int64)
    for hour in np.unique(wanted.quarter // 4):
        is_wanted, past = wanted.quarter // 4 == hour, known.where(known.quarter // 4 == hour)
        rows = wanted.where(is_wanted)
        fits = [_predict(past, rows)]
        if _is_holiday(rows, past).any():
            # Some sites work through holidays, and the history tells whether this one does.
            fits.append(_predict(_worked_through(past, past), _worked_through(rows, past)))
        _, exact = min(fits, key=lambda fit: fit[0])
        energy_wh[is_wanted] = np.rint(exact.clip(-MAX_WH, MAX_WH))
    return energy_wh


def _predict(past: Observations, rows: Observations) -> tuple[float, Floats]:
    """How far the fit misses the past, and what it expects."""
    centre, scale = np.median(past.load_wh), max(1.0, float(np.abs(past.load_wh).mean()))
    effects, error = _fit(_terms(past, past), (past.load_wh - centre) / scale)
    return error, centre + scale * (_terms(rows, past) * effects).sum(axis=1)


def _is_holiday(rows: Observations, past: Observations) -> NDArray[np.bool_]:
    """Which rows are days off on a weekday that is mostly worked."""
    is_worked = 2 * np.bincount(past.day % 7, past.working, 7) > np.bincount(past.day % 7, minlength=7)
    return np.asarray((rows.working == 0) & is_worked[rows.day % 7])


def _worked_through(rows: Observations, past: Observations) -> Observations:
    return replace(rows, working=rows.working + _is_holiday(rows, past))


def _terms(rows: Observations, past: Observations) -> Floats:
    """One column for each effect, scaled to its expected size."""
    working, off = rows.working[:, None], 1 - rows.working[:, None]
    # A holiday is a Sunday with a difference of its own.
    holiday = _is_holiday(rows, past)[:, None]
    weekday = np.where(holiday, SUNDAY, (rows.day % 7)[:, None]) == np.arange(7)
    quarter = (rows.quarter % 4)[:, None] == np.arange(4)
    years = (rows.day - past.day[-1])[:, None] / DAYS_A_YEAR
    season = np.hstack([wave(2 * np.pi * years * (1, 2)) for wave in (np.sin, np.cos)])

    celsius, usual = rows.centidegrees[:, None] / 100, np.median(past.centidegrees) / 100
    warmer = celsius - usual
    bends = np.where(usual < BENDS_CELSIUS, celsius - BENDS_CELSIUS, BENDS_CELSIUS - celsius).clip(0)
    bends = bends[
        :, (past.centidegrees.min() < 100 * BENDS_CELSIUS) & (past.centidegrees.max() > 100 * BENDS_CELSIUS)
    ]

    return np.hstack(
        [
            *(LEVEL * quarter, LEVEL * off, DAY_OFF * weekday, DAY_OFF * holiday),
            *(DETAIL * quarter * off, DETAIL * quarter * working, TREND * years),
            *(SEASON * season, TREND * season * off),
            *(SLOPE * warmer, BEND * bends, SLOPE_OFF * warmer * off, BEND_OFF * bends * off),
        ]
    )


def _fit(terms: Floats, load: Floats) -> tuple[Floats, float]:
    """Ridge regression, repeated with the noise and the outliers that the last pass shows.

    The sums avoid BLAS, whose order of adding depends on the number of threads.
    """
    columns, weights, deviation = np.ascontiguousarray(terms.T), np.ones(len(load)), DETAIL
    for _ in range(PASSES):
        weighted = columns * weights
        squares = np.einsum("ir,jr->ij", weighted, columns) + deviation**2 * np.eye(len(columns))
        effects = np.linalg.solve(squares, (weighted * load).sum(axis=1))
        errors = np.abs(load - (terms * effects).sum(axis=1))
        # The median error of a normal distribution is 0.6745 deviations.
        deviation = max(LEAST_DEVIATION, float(np.median(errors)) / 0.6745)
        weights = OUTLYING * deviation / errors.clip(OUTLYING * deviation)
    return np.asarray(effects, np.float64), float(errors.mean())
