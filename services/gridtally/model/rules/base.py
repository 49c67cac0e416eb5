"""What the sections of the rulebook are made of."""

from datetime import time, timedelta
from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field


def _without_zone(clock: time) -> time:
    if clock.tzinfo is not None:
        raise ValueError("a clock time is local, and takes no offset")
    return clock


Minutes = Annotated[Decimal, Field(ge=0, le=1440, decimal_places=2)]
Price = Annotated[Decimal, Field(ge=0, le=1_000_000, decimal_places=2)]
Megawatts = Annotated[Decimal, Field(ge=0, le=1_000_000, decimal_places=3)]
Share = Annotated[Decimal, Field(ge=0, le=1, decimal_places=6)]
Seconds = Annotated[int, Field(ge=1, le=3600, strict=True)]
Clock = Annotated[time, AfterValidator(_without_zone)]


def minutes(count: Decimal) -> timedelta:
    return timedelta(milliseconds=int(count * 60_000))


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")
