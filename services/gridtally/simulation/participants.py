"""All the simulated groups and grid operators, who know the market only by its messages."""

from datetime import UTC, date, datetime

import numpy as np

from gridtally.model.errors import InputError
from gridtally.model.messages import (
    BidsActivated,
    Command,
    Message,
    OpenDays,
    OrderModified,
    OrderPlaced,
    OrderRemoved,
    RegisterGroup,
    RegisterMeter,
    SetRules,
    TradeExecuted,
)
from gridtally.model.periods import DAY, EARLIEST, LATEST, day_of, day_start, local_time
from gridtally.model.rulebook import Rulebook
from gridtally.simulation import storage
from gridtally.simulation.chance import Chance, Floats
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.delivery import Delivery
from gridtally.simulation.desk import HOUR, Desk
from gridtally.simulation.fleet import AREAS, STORAGE, Fleet
from gridtally.simulation.reserves import Reserves
from gridtally.simulation.schedules import Schedules
from gridtally.simulation.trading import Trading

# Plans are made this long before the day-ahead deadline.
PLANNING = 2 * HOUR
# Every gate and invoice run of these days falls within the times that the market takes.
FIRST_DAY, LAST_DAY = EARLIEST.date() + 3 * DAY, date(LATEST.year - 7, 12, 31)

_TRADING_EVENTS = frozenset((OrderPlaced, OrderModified, OrderRemoved, TradeExecuted))


class Participants:
    """Send `opening()`, then call `act` whenever `next_time` has come, and `observe` every message.

    With `days=None` they go on without end.
    """

    def __init__(self, first_day: date, days: int | None, groups: int, seed: int, rules: Rulebook) -> None:
        if not FIRST_DAY <= first_day <= LAST_DAY:
            raise InputError(f"the first day must be from {FIRST_DAY} to {LAST_DAY}, not {first_day}")
        most = (LAST_DAY - first_day).days + 1
        if days is not None and not 1 <= days <= most:
            raise InputError(f"the number of days must be from 1 to {most:,}, not {days}")
        self._first_day = first_day
        self._last_day = None if days is None else first_day + (days - 1) * DAY
        chance = Chance(seed)
        self.fleet = Fleet(groups, chance)
        self._desk = Desk(self.fleet, rules, chance)
        self._zone = rules.zone
        self._delivery = Delivery(self._desk)
        self._days: dict[date, DeliveryDay] = {}
        self._trading: dict[date, Trading] = {}
        self._desk.plan(self._planning_time(first_day), self._begin_day, first_day)

    def opening(self) -> list[Command]:
        """The rules, the days and the registrations."""
        at, fleet = self._planning_time(self._first_day) - HOUR, self.fleet
        commands: list[Command] = [
            SetRules(id="demo-rules", at=at, rules=self._desk.rules),
            OpenDays(
                id=f"demo-days-{self._first_day}", at=at, first_day=self._first_day, last_day=self._last_day
            ),
        ]
        for row, code in enumerate(fleet.codes):
            area, meter = AREAS[fleet.area[row]], fleet.meter(row)
            commands += (
                RegisterGroup(id=f"demo-{code}", at=at, group=code, area=area, kind=fleet.kind(row)),
                RegisterMeter(id=f"demo-{meter}", at=at, group=code, meter=meter),
            )
        return commands

    @property
    def next_time(self) -> datetime | None:
        """When there is next something to do, or None once everything is done."""
        return self._desk.next_time

    def act(self, now: datetime) -> list[Command]:
        """Everything that is due by `now` and not yet past its gate, stamped `now`."""
        return self._desk.work(now.astimezone(UTC))

    def observe(self, message: Message) -> None:
        """Take any message of the log, once and in the order of its topic."""
        if type(message) in _TRADING_EVENTS:
            assert isinstance(message, OrderPlaced | OrderModified | OrderRemoved | TradeExecuted)
            if trading := self._trading.get(day_of(message.start, self._zone)):
                trading.observe(message)
        elif type(message) is BidsActivated:
            self._delivery.observe(message)

    def _planning_time(self, day: date) -> datetime:
        return local_time(day - DAY, self._desk.rules.scheduling.day_ahead_deadline, self._zone) - PLANNING

    def _begin_day(self, day: date) -> None:
        desk, end = self._desk, day_start(day + DAY, self._zone)
        if day != self._last_day:
            desk.plan(self._planning_time(day + DAY), self._begin_day, day + DAY)
        if desk.now >= end:
            return
        stores = self.fleet.running(STORAGE)
        levels = self._delivery.levels[stores]
        for earlier in self._days.values():
            dispatch_mw = earlier.dispatch_mw(stores, slice(earlier.delivered, None))
            levels -= storage.drain(dispatch_mw, self.fleet.capacity_mw[stores, None]).sum(axis=1)
        self._days[day] = record = DeliveryDay(day, desk, levels)
        self._trading[day] = Trading(desk, record, self._levels_ahead)
        # These two live on in the tasks that they plan.
        Schedules(desk, record)
        Reserves(desk, record)
        self._delivery.plan_day(record)
        desk.plan(end + 6 * HOUR, self._forget_day, day)

    def _forget_day(self, day: date) -> None:
        del self._days[day], self._trading[day]

    def _levels_ahead(self, row: int, start: datetime) -> Floats:
        """The levels that a store expects at the end of each planned period from `start` on."""
        days = self._days.values()
        dispatch_mw = np.concatenate([day.dispatch_mw(row, slice(day.delivered, None)) for day in days])
        earlier = sum(max(min(day.slot_of(start), len(day.starts)) - day.delivered, 0) for day in days)
        falls = storage.drain(dispatch_mw, self.fleet.capacity_mw[row])
        return np.asarray(self._delivery.levels[row] - falls.cumsum())[earlier:]
