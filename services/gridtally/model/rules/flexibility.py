"""The section `[flexibility]`."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from gridtally.model.rules.base import Minutes, Price, Section, Share

# The products that reduce load, the fastest first.
Speed = Literal["interruptible", "spinning", "standby", "peak"]

DEFAULT_COUNTRY = "DE"

Factor = Annotated[Decimal, Field(ge=0, le=100, decimal_places=2)]
Weight = Annotated[Factor, Field(gt=0)]
Response = Annotated[int, Field(ge=0, le=172_800, strict=True)]
# Text, so that it is written back to TOML and JSON alike.
DayText = Annotated[
    str,
    BeforeValidator(lambda day: day.isoformat() if isinstance(day, date) else day),
    AfterValidator(lambda text: date.fromisoformat(text).isoformat()),
]


class FlexibilityRules(Section):
    interruptible_seconds: Response = Field(5, description="The response time of `interruptible`")
    spinning_seconds: Response = Field(600, description="The response time of `spinning`")
    standby_seconds: Response = Field(3600, description="The response time of `standby`")
    peak_seconds: Response = Field(86_400, description="The response time of `peak`")
    max_price: Price = Field(Decimal(15000), description="The largest price of an offer or a bid")
    joint: bool = Field(False, description="Whether demand response takes part in nodal clearing")
    bid_gate_minutes: Minutes = Field(
        Decimal(15), description="Bids for nodal clearing close this long before their period"
    )

    holiday_country: str = Field(
        DEFAULT_COUNTRY, max_length=40, description="Whose public holidays count, as DE or DE-BY, or nobody's"
    )
    holidays: tuple[DayText, ...] = Field((), max_length=1000, description="Further public holidays")
    history_days: int = Field(365, ge=7, le=731, strict=True, description="The past that a baseline sees")
    regression_days: int = Field(
        28, ge=14, le=731, strict=True, description="With fewer days of readings, like days are averaged"
    )
    like_days: int = Field(10, ge=1, le=100, strict=True, description="How many like days are averaged")
    rebound_minutes: Minutes = Field(
        Decimal(120), description="Load this soon after a call stays out of later baselines"
    )
    unwatched_meters: int = Field(
        200, ge=0, le=10**6, strict=True, description="Up to this many meters, every one's history is kept"
    )
    strict: bool = Field(False, description="Whether a call also fails if load rises during it")

    penalty_multiple: Factor = Field(Decimal(3), description="Of the capacity price, for what a call lacks")
    operator_fee: Price = Field(Decimal(0), description="What the operator gets for each month")
    peak_from_hour: int = Field(8, ge=0, le=23, strict=True, description="Peak hours of working days begin")
    peak_to_hour: int = Field(20, ge=1, le=24, strict=True, description="Peak hours end")
    aggregator_margin: Share = Field(Decimal("0.1"), description="Kept by an aggregator that names no other")
    interruptible_weight: Weight = Field(Decimal(2), description="In sharing, per MW of `interruptible`")
    spinning_weight: Weight = Field(Decimal("1.5"), description="In sharing, per MW of `spinning`")
    standby_weight: Weight = Field(Decimal("1.2"), description="In sharing, per MW of `standby`")
    peak_weight: Weight = Field(Decimal(1), description="In sharing, per MW of `peak`")

    saved_energy_price: Price = Field(Decimal(200), description="Benefit: system cost saved per MWh reduced")
    peak_capacity_cost: Price = Field(Decimal(5000), description="Benefit: peak capacity, per MW and month")
    setup_cost: Price = Field(Decimal(1000), description="Benefit: setting up one MW of response")

    @field_validator("holiday_country")
    @classmethod
    def _has_a_calendar(cls, name: str) -> str:
        # Every run reads a rulebook, and most need never load the library.
        if name not in ("", DEFAULT_COUNTRY):
            from holidays import list_supported_countries

            country, dash, region = name.partition("-")
            regions = list_supported_countries().get(country)
            if regions is None or (dash and region not in regions):
                raise ValueError(f"{name!r} is no country or region with known holidays, such as CN or DE-BY")
        return name

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.peak_from_hour >= self.peak_to_hour:
            raise ValueError("peak_from_hour must be before peak_to_hour")
        return self

    def response_time(self, product: Speed) -> timedelta:
        return timedelta(seconds=getattr(self, f"{product}_seconds"))

    def weight_percent(self, product: Speed) -> int:
        return int(100 * getattr(self, f"{product}_weight"))
