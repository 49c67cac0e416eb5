"""Retail tariffs, as retailers propose them and as consumers compare them."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gridtally.model.groups import Name
from gridtally.model.periods import GivenDay

TariffKind = Literal["flat", "peak_valley", "time_of_use", "critical_peak", "real_time"]
DayType = Literal["working", "holiday"]
RetailPrice = Annotated[Decimal, Field(ge=-1_000_000, le=1_000_000, decimal_places=2)]


class Band(BaseModel):
    """Local hours with a price of their own. A band that ends before it begins runs over midnight."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    name: Name
    price: RetailPrice = Field(description="Per MWh")
    from_hour: int = Field(0, ge=0, le=23)
    to_hour: int = Field(24, ge=0, le=24)
    day_type: DayType | None = Field(None, description="Weekends count as holidays. Left out for both.")
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = Field((), max_length=12)
    dates: tuple[GivenDay, ...] = Field((), max_length=366, description="The days of a critical peak")

    @model_validator(mode="after")
    def _has_hours(self) -> Self:
        if self.from_hour == self.to_hour:
            raise ValueError("from_hour and to_hour must differ")
        return self


class Tariff(BaseModel):
    """The first band that holds a period sets its price."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    name: Name
    kind: TariffKind
    price: RetailPrice = Field(
        description="Per MWh outside the bands. For real_time, added to the spot price."
    )
    monthly_charge: RetailPrice = Field(Decimal(0), ge=0)
    bands: tuple[Band, ...] = Field((), max_length=48)

    @model_validator(mode="after")
    def _is_of_its_kind(self) -> Self:
        if bool(self.bands) == (self.kind in ("flat", "real_time")):
            raise ValueError(f"a {self.kind} tariff {'has no' if self.bands else 'needs'} bands")
        if any(band.dates for band in self.bands) != (self.kind == "critical_peak"):
            raise ValueError("a critical_peak tariff, and no other, has a band with dates")
        if self.kind == "peak_valley" and any(band.months or band.day_type for band in self.bands):
            raise ValueError("a peak_valley tariff is the same every day; this one is time_of_use")
        return self
