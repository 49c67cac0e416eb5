"""All the simulated groups and grid operators, who know the market only by its messages."""

from collections import defaultdict
from datetime import UTC, date, datetime
from typing import NamedTuple, get_args

import numpy as np

from gridtally.model.errors import InputError
from gridtally.model.messages import (
    BidsActivated,
    Command,
    Message,
    OpenDays,
    RegisterGroup,
    RegisterMeter,
    SetRules,
)
from gridtally.model.messages.auction import AuctionAwarded
from gridtally.model.messages.capacity import CapacityAwarded, CapacityDemanded
from gridtally.model.messages.members import PoolPlant, RegisterMember
from gridtally.model.periods import DAY, EARLIEST, LATEST, day_of, day_start, local_time, month_of
from gridtally.model.rulebook import Rulebook
from gridtally.scheduling.gates import day_ahead_deadline
from gridtally.simulation import storage
from gridtally.simulation.auctions import Auctions
from gridtally.simulation.books import BookEvent, Books
from gridtally.simulation.capacity import Capacity
from gridtally.simulation.chance import Chance, Floats
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.delivery import Delivery
from gridtally.simulation.desk import HOUR, Desk
from gridtally.simulation.fleet import AREAS, POOL, STORAGE, Fleet
from gridtally.simulation.forwards import Forwards
from gridtally.simulation.members import meters_of
from gridtally.simulation.reserves import Reserves
from gridtally.simulation.schedules import Schedules
from gridtally.simulation.trading import Trading

# Plans are made this long before a day's first auction closes, and twice that before schedules are due.
PLANNING = HOUR
# Every gate and invoice run of these days falls within the times that the market takes.
FIRST_DAY, LAST_DAY = EARLIEST.date() + 3 * DAY, date(LATEST.year - 7, 12, 31)

AuctionEvent = AuctionAwarded | CapacityAwarded | CapacityDemanded
_BOOK_EVENTS, AUCTION_EVENTS = frozenset(get_args(BookEvent)), frozenset(get_args(AuctionEvent))


class Listeners(NamedTuple):
    """Those who follow the market for one day."""

    books: Books
    auctions: Auctions
    capacity: Capacity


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
        self._listeners: dict[date, Listeners] = {}
        # What participants that were started again hear of a day before they have planned it.
        self._early: defaultdict[date, list[AuctionEvent]] = defaultdict(list)
        self._unplanned = first_day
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
            area = AREAS[fleet.area[row]]
            commands.append(
                RegisterGroup(id=f"demo-{code}", at=at, group=code, area=area, kind=fleet.kind(row))
            )
            for meter, _, _, member, premium in meters_of(fleet, row):
                commands.append(RegisterMeter(id=f"demo-{meter}", at=at, group=code, meter=meter))
                if member:
                    name = f"demo-member-{meter}"
                    commands.append(RegisterMember(id=name, at=at, group=code, member=member, meter=meter))
                if row == POOL:
                    name, premium = (
                        f"demo-pool-{meter}",
                        premium and min(premium, self._desk.rules.members.max_premium),
                    )
                    commands.append(PoolPlant(id=name, at=at, group=code, meter=meter, premium=premium))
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
        if type(message) in _BOOK_EVENTS:
            assert isinstance(message, BookEvent)
            if listeners := self._listeners.get(day_of(message.start, self._zone)):
                listeners.books.observe(message)
        elif type(message) is BidsActivated:
            self._delivery.observe(message)
        elif type(message) in AUCTION_EVENTS:
            assert isinstance(message, AuctionEvent)
            self._hear(message)

    def _hear(self, event: AuctionEvent) -> None:
        day = day_of(event.start, self._zone)
        if day >= self._unplanned:
            self._early[day].append(event)
        elif listeners := self._listeners.get(day):
            if isinstance(event, AuctionAwarded):
                listeners.auctions.observe(event)
            else:
                listeners.capacity.observe(event)

    def _planning_time(self, day: date) -> datetime:
        rules = self._desk.rules
        first_close = min(rules.auction.day_ahead_closes, *rules.capacity.closes.values())
        deadline = day_ahead_deadline(day, rules)
        return min(local_time(day - DAY, first_close, self._zone), deadline - PLANNING) - PLANNING

    def _begin_day(self, day: date) -> None:
        desk, end = self._desk, day_start(day + DAY, self._zone)
        self._unplanned, early = day + DAY, self._early.pop(day, [])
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
        trading, capacity = Trading(desk, record, self._levels_ahead), Capacity(desk, record)
        self._listeners[day] = Listeners(trading.books, Auctions(desk, record), capacity)
        for event in early:
            self._hear(event)
        # These live on in the tasks that they plan.
        Schedules(desk, record)
        Reserves(desk, record, capacity)
        # No month is traded that the market will not see to its end.
        if self._last_day is None or month_of(day, 2) - DAY <= self._last_day:
            Forwards(desk, day, is_first=day == self._first_day)
        self._delivery.plan_day(record)
        desk.plan(end + 6 * HOUR, self._forget_day, day)

    def _forget_day(self, day: date) -> None:
        del self._days[day], self._listeners[day]

    def _levels_ahead(self, row: int, start: datetime) -> Floats:
        """The levels that a store expects at the end of each planned period from `start` on."""
        days = self._days.values()
        dispatch_mw = np.concatenate([day.dispatch_mw(row, slice(day.delivered, None)) for day in days])
        earlier = sum(max(min(day.slot_of(start), len(day.starts)) - day.delivered, 0) for day in days)
        falls = storage.drain(dispatch_mw, self.fleet.capacity_mw[row])
        return np.asarray(self._delivery.levels[row] - falls.cumsum())[earlier:]
