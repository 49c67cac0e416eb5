"""An aggregator keeps a margin, and passes the rest to its members by MW and speed."""

from dataclasses import dataclass, field

from gridtally.model.messages.response import ResponseShared
from gridtally.model.rules.flexibility import FlexibilityRules, Speed
from gridtally.model.units import apportion, divide


@dataclass
class Member:
    product: Speed
    power_kw: int
    payee: str | None


@dataclass
class Aggregator:
    members: dict[str, Member] = field(default_factory=dict)
    margin_ppm: int | None = None


def share_earnings(
    month: str, group: str, aggregator: Aggregator, net_cents: int, rules: FlexibilityRules
) -> ResponseShared:
    """A loss stays with the aggregator, which could otherwise pass it to any group that it names."""
    margin_ppm = (
        int(10**6 * rules.aggregator_margin) if aggregator.margin_ppm is None else aggregator.margin_ppm
    )
    kept_cents = divide(net_cents * margin_ppm, 10**6) if net_cents > 0 else net_cents
    weights = [each.power_kw * rules.weight_percent(each.product) for each in aggregator.members.values()]
    parts = apportion(net_cents - kept_cents, weights)
    return ResponseShared(
        month=month, group=group, kept_cents=kept_cents, members=list(aggregator.members), amount_cents=parts
    )
