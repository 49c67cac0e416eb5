"""What the grid's clearing machine remembers, and how the desk's events and demand response add to it."""

from dataclasses import dataclass, field
from datetime import date, datetime

from gridtally.grid.problem import Assets, Instruction, Outcome, Period, Problem, UnitPast, frozen
from gridtally.model.expiring import owned_key
from gridtally.model.messages import grid_inputs as given
from gridtally.model.messages.grid import DemandCurveOffered, ResponseReserveOffered
from gridtally.model.periods import PERIOD, Instant, day_of
from gridtally.model.service import Service, handler


@dataclass
class GridState:
    assets: Assets | None = None
    periods: dict[Instant, Period] = field(default_factory=dict)
    # The problems being solved, by the name of their job.
    solving: dict[str, Problem] = field(default_factory=dict)
    # The nodal market: each day's assets as cleared, its outcomes, and how units stand in either stage.
    cleared_assets: dict[date, Assets] = field(default_factory=dict)
    outcomes: dict[Instant, Outcome] = field(default_factory=dict)
    planned_past: dict[int, UnitPast] = field(default_factory=dict)
    actual_past: dict[int, UnitPast] = field(default_factory=dict)
    # Redispatch: the days whose first run is past, the periods changed since their last, and what stands.
    watched_days: list[date] = field(default_factory=list)
    changed: dict[Instant, bool] = field(default_factory=dict)
    run_is_due: bool = False
    instructions: dict[Instant, dict[int, Instruction]] = field(default_factory=dict)


class Records(Service[GridState]):
    state_type = GridState

    def note_change(self, starts: list[datetime]) -> None:
        """Something that bears on these periods has changed."""

    @handler
    def set_network(self, event: given.NetworkSet) -> None:
        self.state.assets = self.state.assets or Assets(event.network)
        self._changed_assets().network = event.network

    @handler
    def describe_unit(self, event: given.UnitDescribed) -> None:
        self._changed_assets().units[event.unit] = event

    @handler
    def assign_load(self, event: given.BusLoadAssigned) -> None:
        self._changed_assets().consumers[event.bus] = event.group

    @handler
    def limit_interface(self, event: given.InterfaceLimited) -> None:
        self._changed_assets().interfaces[event.interface] = event

    @handler
    def price_line(self, event: given.LinePriced) -> None:
        self._changed_assets().line_cents[event.line] = event.price_cents

    @handler
    def give_load(self, event: given.GridLoadGiven) -> None:
        period = self._changed_period(event.start)
        if event.bus is None:
            period.factors[event.stage] = event.factor_ppb
        elif event.stage == "day_ahead":
            period.forecast_factors[event.bus] = event.factor_ppb
        else:
            period.actual_factors[event.bus] = event.factor_ppb

    @handler
    def require_reserve(self, event: given.NodalReserveRequired) -> None:
        period = self._changed_period(event.start)
        period.up_kw, period.down_kw = event.up_kw, event.down_kw

    @handler
    def offer_output(self, event: given.UnitOutputOffered) -> None:
        self._changed_period(event.start).offers[event.unit] = event

    @handler
    def declare_contract(self, event: given.NodalContractDeclared) -> None:
        contracts = self._changed_period(event.start).contracts
        contracts[event.contract] = event
        if not event.power_kw:
            del contracts[event.contract]

    @handler
    def plan_output(self, event: given.UnitOutputPlanned) -> None:
        self._changed_period(event.start).planned_kw[event.unit] = event.power_kw

    @handler
    def order_redispatch(self, event: given.RedispatchOrdered) -> None:
        self._changed_period(event.start).ordered_kw[event.unit] = event.power_kw

    @handler
    def offer_reserve(self, event: ResponseReserveOffered) -> None:
        if self._takes_response(event.start):
            self._changed_period(event.start).reserves[owned_key(event.group, event.offer)] = event

    @handler
    def offer_demand(self, event: DemandCurveOffered) -> None:
        if self._takes_response(event.start):
            self._changed_period(event.start).curves[owned_key(event.group, event.offer)] = event

    def periods_on(self, day: date) -> list[datetime]:
        return sorted(start for start in self.state.periods if day_of(start, self.directory.zone) == day)

    def freeze(self, job: str, assets: Assets, starts: list[datetime], past: dict[int, UnitPast]) -> Problem:
        periods = {start: frozen(self.state.periods[start]) for start in starts}
        rules = self.directory.rules_at(starts[0]).grid
        self.state.solving[job] = problem = Problem(rules, frozen(assets), periods, dict(past))
        return problem

    def _takes_response(self, start: datetime) -> bool:
        day = day_of(start, self.directory.zone)
        is_nodal = self.directory.rules_on(day).grid.market == "nodal"
        return is_nodal and self.directory.is_open(day) and self.now < start + PERIOD

    def _changed_assets(self) -> Assets:
        assert self.state.assets, "the desk takes nothing about a network before the network"
        self.note_change([start for start in self.state.periods if start > self.now])
        return self.state.assets

    def _changed_period(self, start: datetime) -> Period:
        self.note_change([start])
        return self.state.periods.setdefault(start, Period())
