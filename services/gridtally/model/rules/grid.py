"""The section `[grid]`."""

from datetime import time
from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, model_validator

from gridtally.model.rules.base import Clock, Megawatts, Minutes, Section, Share


class GridRules(Section):
    market: Literal["nodal", "zonal"] = Field(
        "nodal", description="Whether the grid is cleared with nodal prices, or kept safe by redispatch"
    )
    day_ahead_gate: Clock = Field(time(12), description="Nodal clearing begins, on the day before delivery")
    day_ahead_minutes: Minutes = Field(
        Decimal(30), le=600, description="Its results follow this much after the gate"
    )
    real_time_minutes: Minutes = Field(
        Decimal(5), lt=15, description="Real-time results follow this much after the period's end"
    )
    response_share: Share = Field(Decimal("0.5"), description="Demand response's most of the upward reserve")
    load_price: Literal["nodal", "weighted"] = Field(
        "nodal", description="Whether loads pay their bus's price, or the mean weighted by load"
    )
    contract_price: Literal["nodal", "own"] = Field(
        "nodal", description="The price at which a declared contract's planned energy is settled"
    )
    commitment_gap: Share = Field(
        Decimal("0.0001"), description="The search for a commitment stops this near to the least cost"
    )
    commitment_nodes: int = Field(
        1000, ge=1, le=10**7, strict=True, description="It also stops after so many branchings"
    )
    congested_share: Share = Field(Decimal("0.95"), description="A line is congested from this loading on")
    output_share: Share = Field(Decimal(1), description="Contracts execute at most this share of an output")
    load_share: Share = Field(Decimal(1), description="Contracts execute at most this share of a load")
    min_execution: Share = Field(Decimal("0.9"), description="A contract that executes less is flagged")
    first_redispatch: Clock = Field(time(14, 30), description="The first run, on the day before delivery")
    redispatch_minutes: Minutes = Field(
        Decimal(10), description="A run's instructions follow this much later"
    )
    redispatch_gate_minutes: Minutes = Field(
        Decimal(30), description="Plans and orders close this long before their period"
    )
    min_unit_mw: Megawatts = Field(Decimal("0.1"), description="Units from this size take part in redispatch")

    @model_validator(mode="after")
    def _instructions_come_in_time(self) -> Self:
        if 2 * self.redispatch_minutes > self.redispatch_gate_minutes:
            raise ValueError(
                "redispatch_gate_minutes must be at least twice redispatch_minutes: "
                "a last change may have to wait for one run before its own"
            )
        return self
