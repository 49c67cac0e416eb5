"""The section `[auction]`."""

from datetime import time, timedelta
from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, model_validator

from gridtally.model.rules.base import Clock, Megawatts, Minutes, Price, Section, Share, minutes

CleanPriority = Literal["open", "clean_only", "price_taker", "second_pass", "amend"]


class AuctionRules(Section):
    day_ahead_closes: Clock = Field(time(12), description="The day-ahead auction closes, on the day before")
    max_price: Price = Field(Decimal(9999), description="The largest price, of either sign")
    step_mw: Megawatts = Field(Decimal("0.1"), gt=0, description="Bids for periods are multiples of this")
    step_mwh: Megawatts = Field(Decimal("0.1"), gt=0, description="The same for a month or a year, in MWh")
    clean_priority: CleanPriority = Field("open", description="How clean energy is preferred")
    min_clean_share: Share = Field(Decimal("0.5"), gt=0, description="clean_only: the least share admitted")
    amend_minutes: Minutes = Field(Decimal(30), gt=0, description="amend: the time to lower prices in")

    @property
    def window(self) -> timedelta:
        """From an auction's close to its final result."""
        return minutes(self.amend_minutes) if self.clean_priority == "amend" else timedelta(0)

    @model_validator(mode="after")
    def _clears_before_delivery(self) -> Self:
        closes = self.day_ahead_closes
        if timedelta(hours=closes.hour, minutes=closes.minute) + self.window >= timedelta(days=1):
            raise ValueError("amend_minutes must end before the midnight after day_ahead_closes")
        return self
