"""The auction rules, word for word and one step of 0.1 MW at a time. Slow, and plainly right."""

from collections import Counter
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

STEP_WH = 25_000
PURE = 1_000_000


def _place(bid):
    if bid.side == "buy":
        return (-bid.price_cents,)
    tier = 0 if bid.clean_ppm == PURE else 1 if bid.clean_ppm else 2
    return bid.price_cents is not None, bid.price_cents or 0, tier


def _steps(bids, side):
    ranked = sorted((bid for bid in bids if bid.side == side), key=_place)
    return [bid for bid in ranked for _ in range(bid.energy_wh // STEP_WH)]


def clear(bids):
    """The price, and the Wh that each bid wins, in the order of `bids`."""
    taken = Counter()
    for buy, sell in zip(_steps(bids, "buy"), _steps(bids, "sell"), strict=False):
        if sell.price_cents is None or buy.price_cents >= sell.price_cents:
            taken.update([_place(buy), _place(sell)])
    won = [0] * len(bids)
    for place, steps in taken.items():
        equals = [row for row, bid in enumerate(bids) if _place(bid) == place]
        for row in equals:
            won[row] = steps * bids[row].energy_wh // sum(bids[each].energy_wh for each in equals) * STEP_WH
        for row in equals[: steps - sum(won[each] for each in equals) // STEP_WH]:
            won[row] += STEP_WH
    lows, highs = [], []
    for bid, won_wh in zip(bids, won, strict=True):
        accepted, unfilled = (lows, highs) if bid.side == "sell" else (highs, lows)
        if bid.price_cents is not None:
            accepted += [bid.price_cents] * (won_wh > 0)
            unfilled += [bid.price_cents] * (won_wh < bid.energy_wh)
    if not taken:
        return None, won
    return int((Decimal(max(lows, default=min(highs)) + min(highs)) / 2).quantize(1, ROUND_HALF_UP)), won


def second_pass(bids):
    """What is left of each clean offer becomes a price taker, pass after pass, until none has a rest."""
    priced_wh = {bid.name: bid.energy_wh for bid in bids}
    while True:
        parts = []
        for bid in bids:
            parts.append(replace(bid, energy_wh=priced_wh[bid.name]))
            parts.append(replace(bid, price_cents=None, energy_wh=bid.energy_wh - priced_wh[bid.name]))
        parts = [part for part in parts if part.energy_wh]
        price_cents, won = clear(parts)
        kept = {
            part.name: won_wh
            for part, won_wh in zip(parts, won, strict=True)
            if part.clean_ppm and part.price_cents is not None and won_wh < part.energy_wh
        }
        if not kept:
            totals = Counter()
            for part, won_wh in zip(parts, won, strict=True):
                totals[part.name] += won_wh
            return price_cents, [totals[bid.name] for bid in bids]
        priced_wh |= kept


def under(rule, bids):
    if rule == "clean_only":
        admitted = [bid for bid in bids if bid.side == "buy" or bid.clean_ppm >= PURE // 2]
        price_cents, won = clear(admitted)
        return price_cents, [won[admitted.index(bid)] if bid in admitted else 0 for bid in bids]
    if rule == "price_taker":
        return clear([replace(bid, price_cents=None) if bid.clean_ppm == PURE else bid for bid in bids])
    return clear(bids) if rule == "open" else second_pass(bids)
