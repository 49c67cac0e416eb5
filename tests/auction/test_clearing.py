"""Clearing against its naive twin, a linear programme and the closed form."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from scipy.optimize import linprog

from gridtally.auction import priority
from gridtally.auction.awards import Award, balanced_amounts_cents
from gridtally.auction.clearing import Bid, Clearing
from gridtally.model.rules.auction import AuctionRules
from tests.auction import naive
from tests.auction.naive import PURE, STEP_WH


def random_bids(seed, most=12, takers=False):
    """Few prices, so that ties are the rule."""
    chance, bids = random.Random(seed), []
    for number in range(chance.randint(0, most)):
        side, price_cents = chance.choice(["buy", "sell"]), chance.randint(-3, 6) * 7
        clean_ppm = chance.choice([0, 0, 300_000, 600_000, PURE]) if side == "sell" else 0
        if takers and clean_ppm and chance.random() < 0.3:
            price_cents = None
        bids.append(Bid(f"b{number}", "A", side, price_cents, chance.randint(1, 12) * STEP_WH, clean_ppm))
    return bids


def outcome(bids, rule="open"):
    clearing = priority.clear(bids, AuctionRules(clean_priority=rule), STEP_WH)
    won = {bid.name: won_wh for bid, won_wh in clearing.buys() + clearing.sells()}
    return clearing.price_cents, [won.get(bid.name, 0) for bid in bids]


@pytest.mark.parametrize("rule", ["open", "clean_only", "price_taker", "second_pass"])
def test_every_rule_agrees_with_its_naive_twin(rule):
    for seed in range(1500):
        bids = random_bids(seed, takers=rule == "price_taker")
        assert outcome(bids, rule) == naive.under(rule, bids), seed


def test_no_allocation_has_more_welfare():
    for seed in range(150):
        if bids := random_bids(seed, most=60):
            signs = [1 if bid.side == "buy" else -1 for bid in bids]
            values = [sign * bid.price_cents for sign, bid in zip(signs, bids, strict=True)]
            bounds = [(0, bid.energy_wh // STEP_WH) for bid in bids]
            best = linprog([-value for value in values], A_eq=[signs], b_eq=[0], bounds=bounds)
            steps = [won_wh // STEP_WH for won_wh in outcome(bids)[1]]
            assert sum(sign * each for sign, each in zip(signs, steps, strict=True)) == 0, seed
            assert sum(value * each for value, each in zip(values, steps, strict=True)) == round(-best.fun), (
                seed
            )


def test_at_the_uniform_price_nobody_wants_more_or_less_than_they_got():
    for seed in range(500):
        bids = random_bids(seed, most=30)
        price_cents, won = outcome(bids)
        for bid, won_wh in zip(bids, won, strict=True):
            if price_cents is not None and bid.price_cents != price_cents:
                gains = (bid.price_cents > price_cents) == (bid.side == "buy")
                assert won_wh == (bid.energy_wh if gains else 0), seed


def test_all_clean_offers_sell_at_the_sell_out_price_and_not_a_cent_above():
    def all_sell(bids, price_cents):
        asked = [replace(bid, price_cents=price_cents) if bid.clean_ppm else bid for bid in bids]
        won = naive.clear(asked)[1]
        return all(won_wh == bid.energy_wh for bid, won_wh in zip(bids, won, strict=True) if bid.clean_ppm)

    for seed in range(800):
        bids = random_bids(seed)
        limit_cents = priority.sell_out_price_cents(bids)
        if limit_cents is None:
            assert not any(bid.clean_ppm for bid in bids) or not all_sell(bids, -1000), seed
        elif any(bid.clean_ppm for bid in bids):
            assert all_sell(bids, limit_cents), seed
            assert not all_sell(bids, limit_cents + 1), seed


@pytest.mark.parametrize("rule", ["price_taker", "second_pass", "amend"])
@pytest.mark.parametrize(
    ("alpha", "beta", "alpha_offer", "beta_offer", "clean_mw", "figures"),
    [(-1, 600, 0.25, 150, 120, (84, 192)), (-0.75, 500, 0.5, 40, 61, (147.4, 187.4))],
)
def test_stepped_curves_converge_to_the_closed_form(
    rule, alpha, beta, alpha_offer, beta_offer, clean_mw, figures
):
    exact_mw = (beta - beta_offer + 2 * alpha * clean_mw) / (2 * (alpha_offer - alpha))
    exact_price = 2 * alpha_offer * exact_mw + beta_offer
    assert (exact_mw, exact_price) == pytest.approx(figures)
    errors = []
    for steps in (250, 25, 1):
        width_mw = steps / 10
        # Dearer than any buyer, so that only its priority sells it.
        bids = [Bid("clean", "A", "sell", 90_000, clean_mw * 10 * STEP_WH, PURE)]
        for index in range(3000 // steps):
            middle_mw = (index + 0.5) * width_mw
            for side, slope, base in ("buy", alpha, beta), ("sell", alpha_offer, beta_offer):
                cents = round(100 * (2 * slope * middle_mw + base))
                bids.append(Bid(f"{side}{index}", "A", side, cents, steps * STEP_WH))
        price_cents, won = outcome(bids, rule)
        conventional_mw = sum(won[2::2]) / STEP_WH / 10
        assert won[0] == bids[0].energy_wh
        errors.append(max(abs(conventional_mw - exact_mw), abs(price_cents / 100 - exact_price)))
        assert errors[-1] <= width_mw
    assert errors[0] > errors[-1]


def test_pairs_use_up_exactly_what_was_accepted_and_never_cross():
    for seed in range(300):
        clearing = Clearing(random_bids(seed, most=30, takers=True), STEP_WH)
        left = {bid.name: won_wh for bid, won_wh in clearing.buys() + clearing.sells()}
        for buy, sell, energy_wh in clearing.pairs():
            assert sell.price_cents is None or sell.price_cents <= buy.price_cents
            left[buy.name] -= energy_wh
            left[sell.name] -= energy_wh
        assert not any(left.values())


def test_amounts_sum_to_zero_and_each_is_within_a_cent():
    for seed in range(300):
        clearing = Clearing(random_bids(seed, most=60), STEP_WH)
        awards = [Award(*each, clearing.price_cents) for each in clearing.buys() + clearing.sells()]
        amounts = balanced_amounts_cents(awards)
        assert sum(amounts) == 0
        for award, cents in zip(awards, amounts, strict=True):
            assert abs(cents - Fraction(award.sold_wh * award.price_cents, 10**6)) < 1
