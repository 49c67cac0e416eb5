"""How much of each reserve is taken, and what its providers are paid."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from gridtally.balancing.merit_order import Bid, MeritOrder, MeritOrders, direction_of
from gridtally.model.messages import Activation, Direction, PriceBasis, Product
from gridtally.model.periods import PERIOD_SECONDS
from gridtally.model.rulebook import BalancingRules
from gridtally.model.units import divide, sign

KW_SECONDS_PER_MWH = 3_600_000

# The kW that each group was awarded for the period, or None where there was no auction.
Holders = Callable[[Product, Direction], dict[str, int] | None]


def mfrr_request_kw(need_kw: int, afrr_offered_kw: int, rules: BalancingRules) -> int:
    """The need beyond 80% of the aFRR on offer, rounded up to whole MW."""
    excess_kw = abs(need_kw) - Fraction(rules.mfrr_threshold) * afrr_offered_kw
    step_kw = int(rules.mfrr_step_mw * 1000)
    return sign(need_kw) * max(0, math.ceil(excess_kw / step_kw)) * step_kw


def afrr_setpoint_kw(need_kw: int, mfrr_kw: int, merit: MeritOrders) -> int:
    """The need that mFRR leaves, as far as the bids reach. It can be opposite to the mFRR."""
    return merit.towards("aFRR", need_kw - mfrr_kw).cover(need_kw - mfrr_kw)


@dataclass(slots=True)
class Delivery:
    """One bid's exact signed sums over a period. They are rounded once, at its end."""

    bid: Bid
    kw_seconds: int = 0
    cent_kw_seconds: int = 0
    largest_price_cents: int = 0

    def rounded(self) -> Activation:
        return Activation(
            bid=self.bid.name,
            group=self.bid.group,
            product=self.bid.product,
            direction=self.bid.direction,
            energy_wh=divide(self.kw_seconds * 1000, 3600),
            amount_cents=divide(self.cent_kw_seconds, KW_SECONDS_PER_MWH),
        )


def pay(merit: MeritOrder, seconds_by_kw: dict[int, int], pay_as_bid: bool) -> list[Delivery]:
    """What each bid of one list delivers, given how long each signed power was taken from it."""
    deliveries: list[Delivery] = []
    for taken_kw, seconds in seconds_by_kw.items():
        shares = merit.take(taken_kw)
        deliveries += map(Delivery, merit.bids[len(deliveries) : len(shares)])
        marginal = merit.bids[len(shares) - 1]
        for delivery, power_kw in zip(deliveries, shares, strict=False):
            price_cents = (delivery.bid if pay_as_bid else marginal).price_cents
            kw_seconds = merit.sign * power_kw * seconds
            delivery.kw_seconds += kw_seconds
            delivery.cent_kw_seconds += kw_seconds * price_cents
            delivery.largest_price_cents = max(delivery.largest_price_cents, abs(price_cents))
    return deliveries


def deliver(
    merit: MeritOrders, setpoints_kw: list[int], mfrr_kw: int, rules: BalancingRules
) -> list[Delivery]:
    """Every bid taken in a period, from its cycles' aFRR setpoints and its mFRR."""
    afrr = {power_kw: cycles * rules.cycle_seconds for power_kw, cycles in Counter(setpoints_kw).items()}
    taken = {"aFRR": afrr, "mFRR": {mfrr_kw: PERIOD_SECONDS}}
    deliveries = []
    for (product, _), order in merit.lists.items():
        own = {kw: seconds for kw, seconds in taken[product].items() if sign(kw) == order.sign}
        deliveries += pay(order, own, rules.payment == "pay-as-bid")
    return deliveries


def reserve_kw(direction: Direction, merit: MeritOrders, holders: Holders) -> int:
    """R: each product's awarded capacity, or where it had no auction the MW of its energy bids."""
    total_kw = 0
    for product in ("aFRR", "mFRR"):
        awarded_kw = holders(product, direction)
        total_kw += (
            merit.lists[product, direction].offered_kw if awarded_kw is None else sum(awarded_kw.values())
        )
    return total_kw


def price_basis(
    needs_kw: list[int], deliveries: list[Delivery], merit: MeritOrders, holders: Holders
) -> PriceBasis:
    balance_kw = divide(sum(needs_kw), len(needs_kw))
    activations = [delivery.rounded() for delivery in deliveries]
    afrr = merit.towards("aFRR", balance_kw)
    along = [delivery for delivery in deliveries if delivery.bid.direction == direction_of(balance_kw)]
    return PriceBasis(
        balance_kw=balance_kw,
        energy_wh=sum(activation.energy_wh for activation in activations),
        cost_cents=sum(activation.amount_cents for activation in activations),
        limit_cents=max((delivery.largest_price_cents for delivery in deliveries), default=0),
        reserve_kw=reserve_kw(direction_of(balance_kw), merit, holders) if balance_kw else 0,
        mean_price_cents=mean_price_cents(along, afrr) if balance_kw else None,
    )


def mean_price_cents(deliveries: list[Delivery], afrr: MeritOrder) -> int | None:
    """Money over energy, both unrounded; with nothing activated, the price of the first aFRR bid."""
    if deliveries:
        money = sum(delivery.cent_kw_seconds for delivery in deliveries)
        return divide(money, sum(delivery.kw_seconds for delivery in deliveries))
    return afrr.bids[0].price_cents if afrr.bids else None
