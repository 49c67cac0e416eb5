"""What a solve is given and what it gives back. All of it is exact, and can be part of a snapshot."""

from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from gridtally.model.messages.grid import DemandCurveOffered, RedispatchCause, ResponseReserveOffered, Stage
from gridtally.model.messages.grid_inputs import (
    InterfaceLimited,
    NodalContractDeclared,
    UnitDescribed,
    UnitOutputOffered,
)
from gridtally.model.messages.grid_network import Network
from gridtally.model.periods import Instant
from gridtally.model.rules.grid import GridRules

BILLION = 10**9


@dataclass
class Assets:
    """The network, and what is known of its parts by their numbers."""

    network: Network
    units: dict[int, UnitDescribed] = field(default_factory=dict)
    consumers: dict[int, str] = field(default_factory=dict)
    interfaces: dict[str, InterfaceLimited] = field(default_factory=dict)
    line_cents: dict[int, int] = field(default_factory=dict)


@dataclass
class Period:
    """What has been said about one period."""

    # Load factors in billionths: for all buses, and for single ones.
    factors: dict[Stage, int] = field(default_factory=dict)
    forecast_factors: dict[int, int] = field(default_factory=dict)
    actual_factors: dict[int, int] = field(default_factory=dict)
    up_kw: int = 0
    down_kw: int = 0
    offers: dict[int, UnitOutputOffered] = field(default_factory=dict)
    # These two by group and offer.
    reserves: dict[str, ResponseReserveOffered] = field(default_factory=dict)
    curves: dict[str, DemandCurveOffered] = field(default_factory=dict)
    contracts: dict[str, NodalContractDeclared] = field(default_factory=dict)
    planned_kw: dict[int, int] = field(default_factory=dict)
    ordered_kw: dict[int, int] = field(default_factory=dict)

    def has_load(self, stage: Stage) -> bool:
        return stage in self.factors or bool(
            self.forecast_factors if stage == "day_ahead" else self.actual_factors
        )

    def factor_ppb(self, stage: Stage, bus: int) -> int:
        """A bus's own factor, else that of all buses. What real time leaves out is as forecast."""
        forecast = self.forecast_factors.get(bus, self.factors.get("day_ahead", BILLION))
        if stage == "day_ahead":
            return forecast
        return self.actual_factors.get(bus, self.factors.get("real_time", forecast))


Held = TypeVar("Held", Assets, Period)


def frozen(held: Held) -> Held:
    """A copy that later messages cannot change. The values in its dictionaries never change."""
    copies = {name: dict(value) for name, value in vars(held).items() if isinstance(value, dict)}
    return replace(held, **copies)  # type: ignore[arg-type]


@dataclass(frozen=True)
class UnitPast:
    """How a unit stood in the last period that was cleared."""

    start: Instant
    on: bool
    output_kw: int
    # When it was last switched, if that is known.
    since: Instant | None = None


@dataclass(frozen=True)
class Problem:
    rules: GridRules
    assets: Assets
    periods: dict[Instant, Period]
    past: dict[int, UnitPast] = field(default_factory=dict)


@dataclass(frozen=True)
class Award:
    group: str
    offer: str
    kind: Literal["reserve", "demand"]
    bus: int
    power_kw: int


@dataclass(frozen=True)
class Outcome:
    """One period as cleared. The lists follow the units, buses and lines that are in service."""

    on: list[bool]
    output_kw: list[int]
    up_kw: list[int]
    down_kw: list[int]
    load_kw: list[int]
    price_cents: list[int | None]
    flow_kw: list[int]
    awards: list[Award]
    up_cents: int
    down_cents: int
    response_cents: int


@dataclass(frozen=True)
class Instruction:
    group: str
    bus: int
    cause: RedispatchCause
    planned_kw: int
    change_kw: int
    amount_cents: int


class Unsolvable(Exception):
    """A solve has no answer. The arguments say why."""


class Infeasible(Unsolvable):
    """No solution keeps all limits."""
