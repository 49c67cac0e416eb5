"""The section `[members]`."""

from decimal import Decimal

from pydantic import Field

from gridtally.model.rules.base import Price, Section


class MemberRules(Section):
    premium: Price = Field(Decimal(20), description="Per MWh, for a plant that is pooled without its own")
    max_premium: Price = Field(Decimal(1000), description="The highest premium of a plant")
