"""Checks what the grid is told, answers at once, and passes it on in integers."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from gridtally.model.directory import require_period_start
from gridtally.model.errors import Refusal
from gridtally.model.groups import split_group
from gridtally.model.messages import GroupCommand
from gridtally.model.messages import grid_inputs as given
from gridtally.model.messages.grid import Stage
from gridtally.model.messages.grid_network import MAX_MW, MAX_PRICE, Generator, Network
from gridtally.model.periods import DAY, PERIOD, day_of, local_time, utc_text
from gridtally.model.rules.base import minutes
from gridtally.model.service import Service, handler
from gridtally.model.units import scaled, to_cents, to_kw

MAX_FACTOR = 1000


@dataclass
class DeskState:
    network: Network | None = None
    owners: dict[int, str | None] = field(default_factory=dict)


class GridDesk(Service[DeskState]):
    name = "grid"
    state_type = DeskState
    emits = (
        *(given.NetworkSet, given.UnitDescribed, given.BusLoadAssigned, given.InterfaceLimited),
        *(given.LinePriced, given.GridLoadGiven, given.NodalReserveRequired, given.UnitOutputOffered),
        *(given.NodalContractDeclared, given.UnitOutputPlanned, given.RedispatchOrdered),
    )

    def prepare(self) -> None:
        network = self.state.network
        self._buses = {bus.bus for bus in network.buses if bus.in_service} if network else set()
        self._neighbours = (
            {frozenset((each.from_bus, each.to_bus)) for each in network.lines} if network else ()
        )

    @handler
    def set_network(self, command: given.SetNetwork) -> None:
        if flaw := next(command.network.flaws(), None):
            raise Refusal("bad_network", flaw.cause)
        self.state.network = command.network
        self.prepare()
        self.emit(given.NetworkSet(network=command.network))

    @handler
    def describe_unit(self, command: given.DescribeUnit) -> None:
        group = self.directory.resolve(command.group, command.area) if command.group else None
        self._unit(command.unit)
        share, startup, ramp = command.must_run_share, command.startup_cost, command.ramp_mw
        event = given.UnitDescribed(
            unit=command.unit,
            group=group,
            kind=command.kind,
            must_run_ppm=None if share is None else _parts(share, 6, 1, "must_run_share"),
            startup_cents=None if startup is None else _cents(startup, 0, 10**10),
            min_up_minutes=command.min_up_minutes,
            min_down_minutes=command.min_down_minutes,
            initial_minutes=command.initial_minutes,
            ramp_kw=None if ramp is None else _kw(ramp),
            up_cents=_cents(command.up_price, 0),
            down_cents=_cents(command.down_price, 0),
            up_kw=_kw(command.up_mw),
            down_kw=_kw(command.down_mw),
        )
        self.state.owners[command.unit] = group
        self.emit(event)

    @handler
    def assign_load(self, command: given.AssignBusLoad) -> None:
        group = self.directory.resolve(command.group, command.area)
        self._require_buses(command.bus)
        self.emit(given.BusLoadAssigned(bus=command.bus, group=group))

    @handler
    def limit_interface(self, command: given.LimitInterface) -> None:
        lines = list(map(abs, command.lines))
        self._require_lines(*lines)
        if len(set(lines)) < len(lines):
            raise Refusal("bad_network", "an interface names each of its lines once")
        limit_kw = _kw(command.mw)
        self.emit(given.InterfaceLimited(interface=command.interface, lines=command.lines, limit_kw=limit_kw))

    @handler
    def price_line(self, command: given.PriceLine) -> None:
        self._require_lines(command.line)
        self.emit(given.LinePriced(line=command.line, price_cents=_cents(command.price, 0)))

    @handler
    def forecast_load(self, command: given.ForecastGridLoad) -> None:
        self._require_open(command.start, "day_ahead")
        self._give_load(command, "day_ahead")

    @handler
    def report_load(self, command: given.ReportGridLoad) -> None:
        self._require_open(command.start, "real_time", "nodal")
        self._give_load(command, "real_time")

    @handler
    def require_reserve(self, command: given.RequireNodalReserve) -> None:
        self._require_open(command.start, "day_ahead", "nodal")
        up_kw, down_kw = _kw(command.up_mw), _kw(command.down_mw)
        self.emit(given.NodalReserveRequired(start=command.start, up_kw=up_kw, down_kw=down_kw))

    @handler
    def offer(self, command: given.OfferUnitOutput) -> None:
        group = self._owner(command, command.unit)
        self._require_open(command.start, "day_ahead")
        steps = sorted((_cents(step.price), _kw(step.mw)) for step in command.steps)
        price_cents, power_kw = map(list, zip(*steps, strict=True))
        self.emit(
            given.UnitOutputOffered(
                group=group,
                unit=command.unit,
                start=command.start,
                power_kw=power_kw,
                price_cents=price_cents,
            )
        )

    @handler
    def declare_contract(self, command: given.DeclareNodalContract) -> None:
        seller, buyer = self._party(command.seller), self._party(command.buyer)
        self._require_open(command.start, "day_ahead", "nodal")
        self._require_buses(command.from_bus, command.to_bus)
        path = command.path
        if path and (path[0], path[-1]) != (command.from_bus, command.to_bus):
            raise Refusal("bad_terms", f"the path must lead from bus {command.from_bus} to {command.to_bus}")
        for one, other in pairwise(path):
            if frozenset((one, other)) not in self._neighbours:
                raise Refusal("bad_terms", f"no line joins the path's buses {one} and {other}")
        self.emit(
            given.NodalContractDeclared(
                contract=command.contract,
                seller=seller,
                buyer=buyer,
                from_bus=command.from_bus,
                to_bus=command.to_bus,
                start=command.start,
                price_cents=_cents(command.price),
                power_kw=_kw(command.mw),
                path=path,
            )
        )

    @handler
    def plan(self, command: given.PlanUnitOutput) -> None:
        group = self._owner(command, command.unit)
        self._require_open(command.start, "day_ahead", "zonal")
        unit = self._unit(command.unit)
        reach = [Decimal(0), *([unit.min_mw, unit.max_mw] if unit.in_service else [])]
        power_kw = _kw(command.mw, min(reach), max(reach))
        self.emit(
            given.UnitOutputPlanned(group=group, unit=command.unit, start=command.start, power_kw=power_kw)
        )

    @handler
    def order_redispatch(self, command: given.OrderRedispatch) -> None:
        unit = self._unit(command.unit)
        self._require_open(command.start, "day_ahead", "zonal")
        if not unit.in_service or unit.max_mw < self.directory.rules_at(command.start).grid.min_unit_mw:
            raise Refusal("not_admitted", f"unit {command.unit} is out of service or too small to take part")
        power_kw = _kw(command.mw, -MAX_MW)
        self.emit(given.RedispatchOrdered(unit=command.unit, start=command.start, power_kw=power_kw))

    def _give_load(self, command: given.LoadCommand, stage: Stage) -> None:
        self._require_buses(*([] if command.bus is None else [command.bus]))
        if not (command.factor.is_finite() and 0 <= command.factor <= MAX_FACTOR):
            raise Refusal("bad_quantity", f"a load factor is from 0 to {MAX_FACTOR}, not {command.factor}")
        # A factor is often a quotient with all its digits, which is no reason to refuse it.
        factor_ppb = round(command.factor.scaleb(9))
        self.emit(
            given.GridLoadGiven(stage=stage, start=command.start, bus=command.bus, factor_ppb=factor_ppb)
        )

    def _require_open(
        self, start: datetime, stage: Stage, market: Literal["nodal", "zonal"] | None = None
    ) -> None:
        require_period_start(start)
        day = day_of(start, self.directory.zone)
        self.directory.require_open(day)
        rules = self.directory.rules_on(day).grid
        if market not in (None, rules.market):
            raise Refusal("bad_terms", f"this is for a {market} market, and grid.market is {rules.market}")
        if rules.market == "zonal":
            gate = start - minutes(rules.redispatch_gate_minutes)
        elif stage == "real_time":
            gate = start + PERIOD
        else:
            gate = local_time(day - DAY, rules.day_ahead_gate, self.directory.zone)
        if self.now >= gate:
            raise Refusal("gate_closed", f"the gate for {utc_text(start)} closed at {utc_text(gate)}")

    def _network(self) -> Network:
        if self.state.network is None:
            raise Refusal("bad_network", "no network has been set")
        return self.state.network

    def _require_buses(self, *buses: int) -> None:
        self._network()
        for bus in buses:
            if bus not in self._buses:
                raise Refusal("bad_network", f"the network has no bus {bus} in service")

    def _require_lines(self, *lines: int) -> None:
        for line in lines:
            if not 1 <= line <= len(self._network().lines):
                raise Refusal("bad_network", f"the network has no line {line}")

    def _unit(self, unit: int) -> Generator:
        units = self._network().units
        if not 1 <= unit <= len(units):
            raise Refusal("unknown_unit", f"the network has no unit {unit}")
        return units[unit - 1]

    def _owner(self, command: GroupCommand, unit: int) -> str:
        group = self.directory.resolve(command.group, command.area)
        if self.state.owners.get(unit) != group:
            raise Refusal("unknown_unit", f"{command.group} has no unit {unit}")
        return group

    def _party(self, reference: str) -> str:
        if reference in self.directory.codes or "@" not in reference:
            return self.directory.resolve(reference, None)
        return self.directory.resolve(*split_group(reference))


def _kw(mw: Decimal, least_mw: Decimal | int = 0, most_mw: Decimal | int = MAX_MW) -> int:
    power_kw = to_kw(mw)
    if power_kw is None or not least_mw <= mw <= most_mw:
        raise Refusal("bad_quantity", f"{mw} MW is not a whole number of kW from {least_mw} to {most_mw} MW")
    return power_kw


def _cents(price: Decimal, least: int = -MAX_PRICE, most: int = MAX_PRICE) -> int:
    price_cents = to_cents(price)
    if price_cents is None or not least <= price <= most:
        raise Refusal("bad_price", f"{price} is not a whole number of cents from {least} to {most}")
    return price_cents


def _parts(value: Decimal, places: int, most: int, name: str) -> int:
    parts = scaled(value, places)
    if parts is None or not 0 <= value <= most:
        raise Refusal("bad_quantity", f"{name} is from 0 to {most}, with at most {places} decimals")
    return parts
