"""The five rules of clean-energy priority. Each decides which offers take part, and with what price."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace

from gridtally.auction.clearing import PURE_PPM, Bid, Clearing, demand_curve, supply_curve, wanted_wh
from gridtally.model.errors import Refusal
from gridtally.model.rules.auction import AuctionRules


def require_admitted(bid: Bid, rules: AuctionRules) -> None:
    if bid.price_cents is None and not (bid.clean_ppm and rules.clean_priority == "price_taker"):
        raise Refusal("bad_price", "only clean offers and bundles may give no price, under price_taker")
    if rules.clean_priority == "clean_only" and not _is_clean_enough(bid, rules):
        raise Refusal("not_admitted", f"an offer needs a clean share of at least {rules.min_clean_share}")


def clear(bids: Sequence[Bid], rules: AuctionRules, step_wh: int) -> Clearing:
    """The final clearing of one contract."""
    return Clearing(contenders(bids, rules), step_wh)


def contenders(bids: Sequence[Bid], rules: AuctionRules) -> Sequence[Bid]:
    """The bids as they enter the final clearing."""
    match rules.clean_priority:
        case "clean_only":
            return [bid for bid in bids if _is_clean_enough(bid, rules)]
        case "price_taker":
            return _without_price(bids, lambda offer: offer.clean_ppm == PURE_PPM)
        case "second_pass" | "amend":
            return after_second_passes(bids)
    return bids


def is_amendment(held: Bid, bid: Bid) -> bool:
    """In the window of `amend`, a clean seller may lower its price and change nothing else."""
    if held.price_cents is None or bid.price_cents is None:
        return False
    return held.clean_ppm > 0 and bid.energy_wh == held.energy_wh and bid.price_cents <= held.price_cents


def sell_out_price_cents(bids: Sequence[Bid]) -> int | None:
    """The highest price at which all clean offers and bundles sell together, if they can.

    At that price, demand still covers them and every conventional offer that is cheaper.
    """
    clean_wh = sum(bid.energy_wh for bid in bids if bid.clean_ppm)
    others = [bid for bid in bids if not bid.clean_ppm]
    demand, conventional = demand_curve(others), supply_curve(others)
    prices = sorted({bid.price_cents or 0 for bid in others})

    def leaves_some_unsold(price_cents: int) -> bool:
        cheaper = bisect_left(conventional.bids, price_cents, key=lambda offer: offer.price_cents or 0)
        return clean_wh + conventional.ahead_wh[cheaper] > wanted_wh(demand, price_cents)

    too_high = bisect_left(prices, True, key=leaves_some_unsold)
    return prices[too_high - 1] if too_high else None


def after_second_passes(bids: Sequence[Bid]) -> list[Bid]:
    """Where the repeated passes end, without running them.

    A clean offer above the sell-out price has something left in every pass, until all of it is a price
    taker. One at or below that price sells whole in every pass.
    """
    limit_cents = sell_out_price_cents(bids)
    return _without_price(bids, lambda offer: limit_cents is None or (offer.price_cents or 0) > limit_cents)


def _without_price(bids: Sequence[Bid], takes_price: Callable[[Bid], bool]) -> list[Bid]:
    return [replace(bid, price_cents=None) if bid.clean_ppm and takes_price(bid) else bid for bid in bids]


def _is_clean_enough(bid: Bid, rules: AuctionRules) -> bool:
    return bid.side == "buy" or bid.clean_ppm >= rules.min_clean_share * PURE_PPM
