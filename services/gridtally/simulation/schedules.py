"""Day-ahead schedules, their revisions during the day, and the final ones."""

from datetime import datetime, timedelta
from functools import cached_property

import numpy as np

from gridtally.model.arrays import Integers, zeros
from gridtally.model.groups import EXCHANGE
from gridtally.model.messages import Series, SeriesKind, SubmitSchedule
from gridtally.model.messages.members import MemberSeries, SubmitMemberPlans
from gridtally.model.periods import PERIOD
from gridtally.scheduling.gates import day_ahead_deadline, final_deadline
from gridtally.simulation.day import DeliveryDay
from gridtally.simulation.desk import HOUR, MINUTE, Desk, thousandths
from gridtally.simulation.members import member_plans_kw

# Net kW sold, by counterparty.
Sales = dict[str, Integers]

REVISIONS = 2
# How often a major slips, for each schedule that it sends.
MISTYPED_DEAL = 0.08
MISSED_DEADLINE = 0.03
REUSED_VERSION = 0.02
MISSED_GATE = 0.04


class Schedules:
    def __init__(self, desk: Desk, day: DeliveryDay) -> None:
        self._desk, self._day, self._fleet = desk, day, desk.fleet
        self._random = desk.chance.stream("schedules", day.day)
        # On joining late, versions begin above any that an earlier run can have sent by now.
        late = desk.now - day_ahead_deadline(day.day, desk.rules)
        self._versions = [max(0, late // timedelta(minutes=1))] * desk.fleet.size
        self._held: dict[int, Sales] = {}
        # What a group's members have planned. It counts towards its schedule.
        self._members_kw: dict[int, Integers] = {}
        self._plan_day()

    @cached_property
    def _passed_on_kw(self) -> Integers:
        """Each group sells its partner what the auction left of its plan, and all that it takes over."""
        passed_on_kw = self._day.strike_deals()
        self._pass_on(0, passed_on_kw)
        return passed_on_kw

    def _pass_on(self, row: int, passed_on_kw: Integers) -> None:
        for client in self._fleet.clients[row]:
            self._pass_on(client, passed_on_kw)
            passed_on_kw[row] += passed_on_kw[client]

    def _plan_day(self) -> None:
        desk, day, random, rules = self._desk, self._day, self._random, self._desk.rules
        deadline, final = day_ahead_deadline(day.day, rules), final_deadline(day.day, rules)
        first, end = day.starts[0], day.starts[-1] + PERIOD
        for row in range(self._fleet.size):
            is_major = row < self._fleet.majors
            is_late = is_major and random.random() < MISSED_DEADLINE
            due = deadline + random.randint(*((2, 20) if is_late else (-110, -30))) * MINUTE
            desk.plan(due, self._send_first, row, until=end)
            for _ in range(REVISIONS if is_major else 0):
                due = first + random.randint(0, 20 * 60) * MINUTE
                desk.plan(due, self._revise, row, until=due + HOUR)
            desk.plan(self._some_minute(end, final), self._send_final, row, final)

    def _some_minute(self, earliest: datetime, latest: datetime) -> datetime:
        return earliest + int((latest - earliest) / MINUTE * self._random.uniform(0.45, 0.9)) * MINUTE

    def _send_first(self, row: int) -> None:
        sales = self._sales(row)
        if 0 < row < self._fleet.majors and self._random.random() < MISTYPED_DEAL:
            # One hour of the deal loses a digit. The notice gets it mended.
            partner = self._fleet.codes[self._fleet.partner[row]]
            slot = self._random.randrange(len(self._day.starts) // 4) * 4
            sales[partner] = sales[partner].copy()
            sales[partner][slot : slot + 4] //= 10
            self._desk.plan(self._desk.now + 20 * MINUTE, self._revise, row)
        closed = self._day.closed_slots()
        series = self._plan_members(row, closed)
        self._send_open_periods(row, sales, closed)
        if series:
            code, version = self._fleet.codes[row], self._versions[row]
            self._desk.send(
                SubmitMemberPlans, group=code, day=self._day.day, plan_version=version, series=series
            )

    def _plan_members(self, row: int, closed: int) -> list[MemberSeries]:
        series = []
        for member, plan_kw in member_plans_kw(row, self._day.plan_kw[row]).items():
            plan_kw[:closed] = 0
            self._members_kw[row] = self._members_kw.get(row, 0) + plan_kw
            series += [
                MemberSeries(member=member, kind=each.kind, mw=each.mw)
                for each in _both_ways("production", "consumption", None, plan_kw)
            ]
        return series

    def _revise(self, row: int) -> None:
        closed = self._day.closed_slots()
        if row not in self._held or closed == len(self._day.starts):
            return
        sales, slip = self._sales(row), self._random.random()
        if slip < REUSED_VERSION:
            self._send(row, self._up_to(closed, row, sales))
        elif slip < REUSED_VERSION + MISSED_GATE and self._has_traded_since(row, closed - 1):
            self._versions[row] += 1
            self._send(row, sales)
        self._send_open_periods(row, sales, closed)

    def _has_traded_since(self, row: int, slots: int) -> bool:
        """Whether the record of the first periods has moved on from what the group declared."""
        slots = max(slots, 0)
        return bool((self._day.traded_kw(row)[:slots] != self._held[row][EXCHANGE][:slots]).any())

    def _send_final(self, row: int, deadline: datetime) -> None:
        held = self._held.pop(row, None)
        if held and self._desk.is_before(deadline) and (self._day.traded_kw(row) != held[EXCHANGE]).any():
            self._versions[row] += 1
            self._send(row, held | {EXCHANGE: self._day.traded_kw(row)})

    def _sales(self, row: int) -> Sales:
        fleet = self._fleet
        sales = {fleet.codes[client]: -self._passed_on_kw[client] for client in fleet.clients[row]}
        if row:
            sales[fleet.codes[fleet.partner[row]]] = self._passed_on_kw[row]
        return sales | {EXCHANGE: self._day.traded_kw(row)}

    def _up_to(self, closed: int, row: int, sales: Sales) -> Sales:
        """`sales`, with the closed periods left as the operator holds them."""
        held, nothing = self._held.get(row, {}), zeros(closed)
        return {
            name: np.concatenate([held.get(name, nothing)[:closed], power_kw[closed:]])
            for name, power_kw in sales.items()
        }

    def _send_open_periods(self, row: int, sales: Sales, closed: int) -> None:
        self._held[row] = self._up_to(closed, row, sales)
        self._versions[row] += 1
        self._send(row, self._held[row])

    def _send(self, row: int, sales: Sales) -> None:
        own_kw = np.sum(list(sales.values()), axis=0) - self._members_kw.get(row, 0)
        series = _both_ways("production", "consumption", None, own_kw)
        for counterparty, power_kw in sales.items():
            series += _both_ways("sell", "buy", counterparty, power_kw)
        self._desk.send(
            SubmitSchedule,
            group=self._fleet.codes[row],
            day=self._day.day,
            schedule_version=self._versions[row],
            series=series,
        )


def _both_ways(out: SeriesKind, back: SeriesKind, counterparty: str | None, net_kw: Integers) -> list[Series]:
    return [
        Series(kind=kind, counterparty=counterparty, mw=[thousandths(kw) for kw in power_kw.tolist()])
        for kind, power_kw in ((out, np.maximum(net_kw, 0)), (back, np.maximum(-net_kw, 0)))
        if power_kw.any()
    ]
