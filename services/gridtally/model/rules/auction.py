"""The section `[auction]`."""

from gridtally.model.rules.base import Section


class AuctionRules(Section):
    pass
