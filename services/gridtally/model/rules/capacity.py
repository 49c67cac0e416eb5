"""The section `[capacity]`."""

from datetime import time
from decimal import Decimal
from typing import Literal

from pydantic import Field

from gridtally.model.rules.base import Clock, Megawatts, Price, Section, Share


class CapacityRules(Section):
    fcr_closes: Clock = Field(time(8), description="The FCR auctions close, on the day before delivery")
    afrr_closes: Clock = Field(time(9), description="The aFRR auctions close")
    mfrr_closes: Clock = Field(time(10), description="The mFRR auctions close")
    block_hours: Literal[1, 2, 3, 4, 6, 8, 12, 24] = Field(4, description="A block's hours on the clock")
    max_price: Price = Field(Decimal(100_000), description="The highest bid price, per MW and hour")
    min_mw: Megawatts = Field(Decimal("0.001"), gt=0, description="The smallest bid")
    deficit_probability: Share = Field(
        Decimal("0.05"), gt=0, description="Sizing: how likely an error beyond the reserve may be"
    )
    afrr_share: Share = Field(Decimal("0.5"), description="Sizing: aFRR's share; the rest is mFRR")
    history_days: int = Field(28, ge=1, le=400, strict=True, description="Sizing: the days of history used")

    @property
    def closes(self) -> dict[str, time]:
        return {"FCR": self.fcr_closes, "aFRR": self.afrr_closes, "mFRR": self.mfrr_closes}
