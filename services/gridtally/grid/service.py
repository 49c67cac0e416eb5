"""Runs each day as a nodal market, or as a zonal one with redispatch, as its rules say."""

from datetime import date, datetime, timedelta

from gridtally.grid.nodal.market import NodalMarket
from gridtally.grid.redispatch.runs import Redispatch
from gridtally.model.messages import EnergyBooked, MoneyBooked
from gridtally.model.messages import grid as published
from gridtally.model.periods import DAY, day_of, day_start, local_time

# By then the day's last period has had its real-time results.
FORGET_AFTER = timedelta(hours=1)


class Dispatch(NodalMarket, Redispatch):
    name = "dispatch"
    reads = ("grid.events", published.ResponseReserveOffered, published.DemandCurveOffered)
    emits = (
        *(published.NodalPricesSet, published.FlowsComputed, published.CongestionFundStated),
        *(published.UnitsDispatched, published.GridLimitsBroken, published.FlowsTraced),
        *(published.CongestionApportioned, published.NodalContractTraced, published.RedispatchInstructed),
        *(published.ResponseCleared, EnergyBooked, MoneyBooked),
    )

    def begin_day(self, day: date) -> None:
        rules, zone = self.directory.rules_on(day).grid, self.directory.zone
        midnight = day_start(day, zone)
        if rules.market == "nodal":
            self.wake(self.day_ahead_gate(day), self.close_day_ahead, midnight)
        else:
            self.wake(local_time(day - DAY, rules.first_redispatch, zone), self.watch_day, midnight)
        self.wake(day_start(day + DAY, zone) + FORGET_AFTER, self.forget_day, midnight)

    def forget_day(self, midnight: datetime) -> None:
        state, day = self.state, day_of(midnight, self.directory.zone)
        for start in self.periods_on(day):
            del state.periods[start]
            state.instructions.pop(start, None)
        state.cleared_assets.pop(day, None)
        state.watched_days = [each for each in state.watched_days if each != day]
