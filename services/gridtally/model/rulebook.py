"""Every number that the market's rules name, with its default, and the two presets."""

from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from gridtally.model.periods import PERIOD_SECONDS, day_start, month_of
from gridtally.model.rules.auction import AuctionRules
from gridtally.model.rules.base import Clock, Megawatts, Minutes, Price, Seconds, Section, Share
from gridtally.model.rules.capacity import CapacityRules
from gridtally.model.rules.deviation import DeviationRules
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.rules.grid import GridRules
from gridtally.model.rules.members import MemberRules

Preset = Literal["cost-based", "germany-2022"]


class MarketRules(Section):
    time_zone: str = Field("Europe/Berlin", description="The zone of delivery days and clock times")
    currency: str = Field("EUR", pattern=r"^[^\x00-\x1f]{1,16}$", description="The currency's name")
    id_memory_days: int = Field(
        7, ge=1, le=400, strict=True, description="How long after delivery an order's or bid's id stays used"
    )

    @field_validator("time_zone")
    @classmethod
    def _is_known(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name!r} is no IANA time zone, such as Europe/Berlin") from None
        return name


class SchedulingRules(Section):
    gate_minutes: Minutes = Field(Decimal(45), description="A period's gate closes this long before it")
    day_ahead_deadline: Clock = Field(time(14, 30), description="Confirmations, on the day before delivery")
    final_deadline: Clock = Field(time(16), description="The last changes, on the day after delivery")


class IntradayRules(Section):
    hours_open: Clock = Field(time(15), description="60-minute contracts open, on the day before")
    half_hours_open: Clock = Field(time(15, 30), description="30-minute contracts open")
    quarter_hours_open: Clock = Field(time(16), description="15-minute contracts open")
    gate_minutes: Minutes = Field(Decimal(5), description="A contract closes this long before it starts")
    own_area_minutes: Minutes = Field(Decimal(30), description="From here on, trades stay within an area")
    max_price: Price = Field(Decimal(9999), description="The largest price, of either sign")
    price_step: Price = Field(Decimal("0.01"), gt=0, description="Prices are multiples of this")
    step_mw: Megawatts = Field(Decimal("0.1"), gt=0, description="Quantities are multiples of this")
    index_mw: Megawatts = Field(Decimal(500), gt=0, description="The volume of last trades in the index")
    index_needs_volume: bool = Field(False, description="Whether less volume leaves the index undefined")
    id3_minutes: Minutes = Field(Decimal(180), description="ID3 begins this long before the start")
    id1_minutes: Minutes = Field(Decimal(60), description="ID1 begins this long before the start")
    id_end_minutes: Minutes = Field(Decimal(30), description="ID3 and ID1 end this long before the start")
    depth_seconds: Seconds = Field(60, description="Changed books publish their depth this often")

    def opens(self, contract_minutes: int) -> time | None:
        """When contracts of this length open, or None if there are none."""
        clocks = {60: self.hours_open, 30: self.half_hours_open, 15: self.quarter_hours_open}
        return clocks.get(contract_minutes)


class BalancingRules(Section):
    gate_minutes: Minutes = Field(Decimal(25), description="Energy bids close this long before the period")
    max_price: Price = Field(Decimal(15000), description="The largest bid price, of either sign")
    min_mw: Megawatts = Field(Decimal(1), gt=0, description="The smallest bid")
    measurement_minutes: Minutes = Field(Decimal(15), gt=0, description="A measurement counts for less")
    mfrr_minutes: Minutes = Field(Decimal("7.5"), description="mFRR is decided this long before the period")
    mfrr_threshold: Share = Field(Decimal("0.8"), description="mFRR takes the need above this share of aFRR")
    mfrr_step_mw: Megawatts = Field(Decimal(1), gt=0, description="mFRR is rounded up to a multiple of this")
    cycle_seconds: Seconds = Field(4, description="The length of an aFRR cycle")
    payment: Literal["marginal", "pay-as-bid"] = Field("marginal", description="The price that bids get")
    afrr_ramp_seconds: Seconds = Field(300, description="aFRR reaches its full power in this time")
    fcr_ramp_seconds: Seconds = Field(30, description="FCR reaches its full power in this time")
    fcr_mw: Megawatts = Field(Decimal(3000), description="The FCR at hand in a period that has no holders")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if PERIOD_SECONDS % self.cycle_seconds:
            raise ValueError(f"cycle_seconds must divide a period's {PERIOD_SECONDS} seconds")
        if self.mfrr_minutes > self.gate_minutes:
            raise ValueError("mfrr_minutes cannot exceed gate_minutes: mFRR is taken from a closed list")
        return self


class PriceRules(Section):
    rule: Preset = Field("cost-based", description="How the imbalance price is formed")
    min_gap: Price = Field(Decimal(10), description="The least distance from the index")
    gap_share: Share = Field(Decimal("0.25"), description="The distance, as a share of the index")
    scarcity_threshold: Share = Field(Decimal("0.8"), lt=1, description="Scarcity begins at this share of R")
    min_surcharge: Price = Field(Decimal(100), description="cost-based: the least scarcity surcharge")
    surcharge_share: Share = Field(Decimal("0.5"), description="cost-based: the surcharge, as a share")
    full_gap_mw: Megawatts = Field(Decimal(500), gt=0, description="germany-2022: the whole gap from here")
    scarcity_price: Price = Field(Decimal(19998), description="germany-2022: the price with no reserve left")
    interruptible_mw: Megawatts = Field(Decimal(0), description="germany-2022: interruptible loads")
    capacity_reserve_mw: Megawatts = Field(Decimal(0), description="germany-2022: the capacity reserve")


class SettlementRules(Section):
    invoice_day: int = Field(10, ge=2, le=28, strict=True, description="The day of the month of each run")
    runs: int = Field(8, ge=1, le=60, strict=True, description="Invoice runs until a month is closed")


PRESETS: dict[str, dict[str, dict[str, Any]]] = {
    "cost-based": {},
    "germany-2022": {
        "scheduling": {"gate_minutes": 15},
        "intraday": {"index_needs_volume": True},
        "price": {"rule": "germany-2022"},
    },
}


class Rulebook(Section):
    """A preset, with overrides by section."""

    preset: Preset = "cost-based"
    market: MarketRules = MarketRules()
    scheduling: SchedulingRules = SchedulingRules()
    intraday: IntradayRules = IntradayRules()
    balancing: BalancingRules = BalancingRules()
    price: PriceRules = PriceRules()
    settlement: SettlementRules = SettlementRules()
    auction: AuctionRules = AuctionRules()
    capacity: CapacityRules = CapacityRules()
    members: MemberRules = MemberRules()
    grid: GridRules = GridRules()
    deviation: DeviationRules = DeviationRules()
    flexibility: FlexibilityRules = FlexibilityRules()

    @model_validator(mode="before")
    @classmethod
    def _apply_preset(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(given.get("preset"), str):
            return given
        merged = dict(given)
        for name, values in PRESETS.get(given["preset"], {}).items():
            overrides = given.get(name, {})
            if isinstance(overrides, dict):
                merged[name] = values | overrides
        return merged

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.market.time_zone)

    def invoice_time(self, month: date, run: int) -> datetime:
        """When a month's run is issued. Runs count from 1."""
        return day_start(month_of(month, run).replace(day=self.settlement.invoice_day), self.zone)

    def closing_time(self, month: date) -> datetime:
        """When a month gets its last run, after which nothing in it can change."""
        return self.invoice_time(month, self.settlement.runs)
