"""Times a day's uniform-price clearing against ASSUME's pay-as-clear, on the same bids in one process.

Both sides start from their own bid objects in memory, and end with each bid's accepted volume and each
period's price.
"""

import gc
import random
import tempfile
from collections import Counter
from contextlib import chdir
from datetime import UTC, datetime, timedelta
from importlib.metadata import version
from importlib.util import find_spec

from measuring import best_of, require_same, verdict

from gridtally.auction import awards, priority
from gridtally.auction.clearing import Bid
from gridtally.auction.terms import day_ahead_auction
from gridtally.model.directory import Directory
from gridtally.model.periods import PERIOD

AUCTION = day_ahead_auction(datetime(2026, 6, 15, tzinfo=UTC).date(), Directory())
STEP_WH = AUCTION.step_wh


def make_books(bids_a_period):
    chance, books = random.Random(1), {}
    for slot in range(96):
        books[AUCTION.start + slot * PERIOD] = [
            Bid(
                f"b{slot}-{number}",
                f"G{number % 200}@North",
                "buy" if number % 2 else "sell",
                chance.randint(-2000, 30_000),
                chance.randint(1, 500) * STEP_WH,
            )
            for number in range(bids_a_period)
        ]
    return books


def clear_ours(books):
    results = {}
    for start, bids in books.items():
        clearing = priority.clear(bids, AUCTION.rules, STEP_WH)
        results[start] = clearing, clearing.buys() + clearing.sells()
    return results


def clear_ours_with_events(books):
    for start, bids in books.items():
        list(awards.results(AUCTION, start, priority.clear(bids, AUCTION.rules, STEP_WH)))


def prepare_assume(books):
    """Prices are in cents and volumes in steps, so that its floats are exact."""
    # Importing it opens a log file in the working folder.
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        from assume.common.market_objects import MarketConfig, MarketProduct
        from assume.markets.clearing_algorithms.simple import PayAsClearRole
        from dateutil import rrule

    hours = rrule.rrule(rrule.DAILY, dtstart=AUCTION.closes, until=AUCTION.end)
    product = MarketProduct(PERIOD, 96, timedelta(hours=12))
    role = PayAsClearRole(MarketConfig("day-ahead", opening_hours=hours, market_products=[product]))
    orders = [
        {
            "bid_id": bid.name,
            "start_time": start,
            "end_time": start + PERIOD,
            "only_hours": None,
            "price": bid.price_cents,
            "volume": bid.energy_wh // STEP_WH * (1 if bid.side == "sell" else -1),
        }
        for start, bids in books.items()
        for bid in bids
    ]
    products = [(start, start + PERIOD, None) for start in books]
    return lambda: role.clear(orders, products)


def accepted_steps(ours):
    """By period, side and price. ASSUME breaks ties by chance, so single bids cannot be compared."""
    steps = Counter()
    for start, (_, won) in ours.items():
        for bid, won_wh in won:
            steps[start, bid.side == "sell", bid.price_cents] += won_wh // STEP_WH
    return steps


def accepted_steps_of_assume(accepted):
    steps = Counter()
    for order in accepted:
        steps[order["start_time"], order["volume"] > 0, order["price"]] += abs(order["accepted_volume"])
    return steps


def measure(bids_a_period, runs):
    books = make_books(bids_a_period)
    our_seconds, ours = best_of(runs, lambda: clear_ours(books))
    event_seconds, _ = best_of(runs, lambda: clear_ours_with_events(books))
    print(f"96 x {bids_a_period:,} bids, least CPU time of {runs}")
    print(f"  Gridtally: {our_seconds:.3f} s, and {event_seconds:.3f} s with amounts, positions and events")
    if not find_spec("assume"):
        print("  Not compared: assume-framework is not installed")
        return
    # It writes into its orders, so each run gets new ones.
    timings = [best_of(1, prepare_assume(books)) for _ in range(runs)]
    their_seconds, (accepted, *_) = min(timings, key=lambda timing: timing[0])
    require_same(accepted_steps(ours), accepted_steps_of_assume(accepted), "ASSUME")
    ratio = their_seconds / our_seconds
    print(
        f"  ASSUME {version('assume-framework')}: {their_seconds:.3f} s, and the same volume at every price"
    )
    print(f"  {ratio:.1f} times as fast, which {verdict(ratio >= 10, '10')}")


def main():
    # The command line runs with these thresholds. Here they hold for both sides.
    gc.set_threshold(100_000, 20, 100)
    for size in ((1000, 3), (10_000, 1)):
        measure(*size)


if __name__ == "__main__":
    main()
