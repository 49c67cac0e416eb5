"""What wind, sun and consumers really do on a day, and how much of it is known beforehand."""

from datetime import date, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from gridtally.model.periods import periods_of
from gridtally.simulation.chance import Chance, Floats
from gridtally.simulation.fleet import AREAS, LOAD, SOLAR, THERMAL, WIND, Fleet, Technology

LATITUDE = np.radians(51)
SOLAR_NOON_HOURS = 12.35

# Load as a share of its peak, by the local clock.
LOAD_HOURS = (0, 2, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 19.5, 21, 22, 24)
LOAD_SHARES = (0.66, 0.61, 0.62, 0.65, 0.73, 0.83, 0.9, 0.95, 0.96, 0.92, 0.89, 0.91, 0.92, 0.85, 0.78, 0.66)
WEEKDAY_SHARES = (1, 1, 1, 1, 0.98, 0.85, 0.79)

# A forecast's error has three layers: (turns a day, size, hours ahead at which half of it is known).
# The slow one shows hours ahead, the next shortly before delivery, and the fastest never.
LAYERS = ((5, 1.0, 7.0), (16, 0.42, 1.3), (64, 0.2, 0.0))
# How much of an error is shared by a whole technology, by its groups in one area, and by no one.
NATIONAL, REGIONAL, OWN = 0.62, 0.55, 0.56


class Weather:
    """MW into the grid by group and period. For plants that can be steered, only their small misses."""

    def __init__(self, fleet: Fleet, day: date, zone: ZoneInfo, chance: Chance) -> None:
        self._fleet, self._day, self._chance = fleet, day, chance
        local = [start.astimezone(zone) for start in periods_of(day, zone)]
        self._slots = len(local)
        clock_hours = np.array([each.hour + (each.minute + 7.5) / 60 for each in local])
        summer_hours = np.array([(each.dst() or timedelta()) / timedelta(hours=1) for each in local])
        # 1 at midsummer, −1 at midwinter.
        season = float(np.cos(2 * np.pi * (day.timetuple().tm_yday - 172) / 365))

        wind = self._wind(season)
        solar = self._solar(clock_hours - summer_hours, season)
        load = np.interp(clock_hours, LOAD_HOURS, LOAD_SHARES) * (0.95 - 0.05 * season)
        load = load * WEEKDAY_SHARES[day.weekday()] * (1 + 0.015 * self._regional("load", 3))

        usual, spread = np.zeros((2, fleet.size, self._slots))
        for technology, share, error in (
            (WIND, wind, 0.042 * np.sqrt(wind * (1 - wind))),
            (SOLAR, solar, 0.032 * solar),
            (LOAD, -load, 0.014 * load),
            (THERMAL, np.zeros_like(load), np.full_like(load, 0.001)),
        ):
            rows = fleet.running(technology)
            usual[rows], spread[rows] = share[fleet.area[rows]], error[fleet.area[rows]]
        capacity_mw = fleet.capacity_mw[:, None]
        self._usual_mw = usual * capacity_mw
        self._spread_mw = spread * capacity_mw
        self._errors_mw = [size * self._spread_mw * self._error(turns) for turns, size, _ in LAYERS]

    def forecast_mw(self, slots: slice, lead_hours: Floats) -> Floats:
        forecast_mw = self._usual_mw[:, slots].copy()
        for error_mw, (_, _, half_known_hours) in zip(self._errors_mw, LAYERS, strict=True):
            if half_known_hours:
                forecast_mw += error_mw[:, slots] / (1 + (lead_hours / half_known_hours) ** 2)
        return np.asarray(forecast_mw)

    def actual_mw(self, slot: int) -> Floats:
        return np.asarray(self._usual_mw[:, slot] + sum(error_mw[:, slot] for error_mw in self._errors_mw))

    def deviation_mw(self, technologies: tuple[Technology, ...], slots: range) -> float:
        """The standard deviation of their summed error in these periods, before any of it is known."""
        variance = 0.0
        for technology in technologies:
            rows = self._fleet.running(technology)
            own_mw = np.sqrt((self._spread_mw[rows, slots.start : slots.stop] ** 2).mean(axis=1))
            areas_mw = np.bincount(self._fleet.area[rows], own_mw)
            variance += (NATIONAL * own_mw.sum()) ** 2 + ((REGIONAL * areas_mw) ** 2).sum()
            variance += ((OWN * own_mw) ** 2).sum()
        return float(np.sqrt(variance * sum(size**2 for _, size, _ in LAYERS)))

    def _wind(self, season: float) -> Floats:
        strength = -1.5 - 0.4 * season + 0.5 * self._regional("wind", 1) + 0.2 * self._regional("gusts", 6)
        return np.asarray(0.02 + 0.85 / (1 + np.exp(-strength)))

    def _solar(self, standard_hours: Floats, season: float) -> Floats:
        declination = np.radians(23.4) * season
        hour_angle = np.radians(15 * (standard_hours - SOLAR_NOON_HOURS))
        height = np.sin(LATITUDE) * np.sin(declination)
        height = height + np.cos(LATITUDE) * np.cos(declination) * np.cos(hour_angle)
        clearness = 0.35 + 0.65 / (1 + np.exp(-0.8 - 0.8 * self._regional("clouds", 2)))
        return np.asarray(0.74 * np.maximum(height, 0) ** 1.4 * clearness)

    def _regional(self, topic: str, turns: int) -> Floats:
        """A row for each area. The areas have most of their weather in common."""
        noise = self._chance.drift(topic, self._day, 1 + len(AREAS), self._slots, turns)
        return np.asarray(0.9 * noise[0] + 0.44 * noise[1:])

    def _error(self, turns: int) -> Floats:
        fleet = self._fleet
        error = np.zeros((fleet.size, self._slots))
        for scope, weight, rows in (
            ("national", NATIONAL, fleet.technology),
            ("regional", REGIONAL, fleet.technology * len(AREAS) + fleet.area),
            ("own", OWN, np.arange(fleet.size)),
        ):
            noise = self._chance.drift(f"{scope}/{turns}", self._day, rows.max() + 1, self._slots, turns)
            error += weight * noise[rows]
        return error
