"""Pumped storage and batteries: their state of charge, their plan, and what they have to spare."""

import numpy as np

from gridtally.simulation.chance import Floats

HOURS = 6
EFFICIENCY = 0.85
PERIOD_HOURS = 0.25
START_LEVEL = 0.5
# Levels are shares of a full store. The day-ahead plan swings by less than trading may, and both leave
# room for balancing energy, which a provider cannot refuse.
PLAN_SWING = 0.26
TRADING_MARGIN = 0.16
RESERVE_MARGIN = 0.1
# Shares of a store's power.
PLAN_POWER = 0.55
TRADING_POWER = 0.78


def drain(output_mw: Floats, capacity_mw: Floats) -> Floats:
    """By how much one period's output lowers the level. All losses fall on charging."""
    stored_mw = np.where(output_mw > 0, output_mw, output_mw * EFFICIENCY)
    return np.asarray(stored_mw * PERIOD_HOURS / (capacity_mw * HOURS))


def output_for(fall: Floats, capacity_mw: Floats) -> Floats:
    """The output that lowers the level by `fall` in one period."""
    stored_mw = fall * capacity_mw * HOURS / PERIOD_HOURS
    return np.where(fall > 0, stored_mw, stored_mw / EFFICIENCY)


def planned_mw(residual_mw: Floats, levels: Floats, capacity_mw: Floats) -> Floats:
    """Charge while residual load is low and discharge while it is high, heading back to half full."""
    signal = residual_mw - residual_mw.mean()
    fall = signal / max(np.abs(signal).max(), 1) * PLAN_POWER * PERIOD_HOURS / HOURS
    fall *= PLAN_SWING / max(np.abs(fall.cumsum()).max(), PLAN_SWING)
    recovery = (levels - START_LEVEL) * PERIOD_HOURS / 24
    return output_for(fall + recovery[:, None], capacity_mw[:, None])


def feasible_mw(wanted_mw: Floats, levels: Floats, capacity_mw: Floats) -> Floats:
    """The output nearest to `wanted_mw` that keeps the room for balancing energy."""
    least_mw = output_for(levels - (1 - RESERVE_MARGIN), capacity_mw)
    return np.clip(wanted_mw, least_mw, output_for(levels - RESERVE_MARGIN, capacity_mw))


def spare_mw(levels_ahead: Floats, capacity_mw: float, periods: int) -> tuple[float, float]:
    """What a store can sell and buy for so many periods, given the levels that it expects from then on."""
    full_mw = capacity_mw * HOURS / (periods * PERIOD_HOURS)
    return (
        (float(levels_ahead.min()) - TRADING_MARGIN) * full_mw,
        (1 - TRADING_MARGIN - float(levels_ahead.max())) * full_mw,
    )
