"""One contract's supply and demand curves, as a chart."""

from bisect import bisect_left
from datetime import timedelta

from gridtally.auction.clearing import Bid, Curve, demand_curve, supply_curve, tier_of
from gridtally.model.units import divide
from gridtally.reporting.report.charts import Chart, Colour, price_chart, series
from gridtally.studies.clean_priority.outcomes import Outcome

MAX_STEPS = 120
TIERS: list[tuple[str, Colour]] = [("purely clean", "teal"), ("bundle", "violet"), ("conventional", "amber")]


def curves_chart(title: str, outcome: Outcome, reach_wh: int, currency: str) -> Chart:
    """The axis ends at `reach_wh`, and is the mean power over the contract. Price takers are drawn at 0."""
    result, demand, supply = outcome.result, demand_curve(outcome.bids), supply_curve(outcome.bids)
    edges_wh = {*demand.ahead_wh, *supply.ahead_wh}
    if len(edges_wh) > MAX_STEPS:
        edges_wh = {reach_wh * step // MAX_STEPS for step in range(MAX_STEPS)}
    ends_wh = sorted({*edges_wh, result.energy_wh, reach_wh} - {0})
    offers, buys = ([_bid_up_to(curve, end_wh) for end_wh in ends_wh] for curve in (supply, demand))
    steps = [
        (end_wh <= result.energy_wh, None if offer is None else offer.price_cents or 0)
        for end_wh, offer in zip(ends_wh, offers, strict=True)
    ]
    minutes = (result.end - result.start) // timedelta(minutes=1)
    chart = price_chart(
        title,
        {"edges": [max(1, divide(end_wh * 60, minutes * 1000)) for end_wh in ends_wh]},
        currency,
        series("Sold", "bar", "blue", [cents if is_sold else None for is_sold, cents in steps]),
        series("Unsold", "bar", "grey", [None if is_sold else cents for is_sold, cents in steps]),
        series("Demand", "step", "ink", [buy.price_cents if buy else None for buy in buys]),
        series("Price", "step", "red", [result.price_cents if is_sold else None for is_sold, _ in steps]),
    )
    tiers = [tier_of(offer) if offer else None for offer in offers]
    chart["strip"] = {"name": "Offer", "classes": TIERS, "values": tiers}
    return chart


def _bid_up_to(curve: Curve, end_wh: int) -> Bid | None:
    return curve.bids[bisect_left(curve.ahead_wh, end_wh) - 1] if end_wh <= curve.total_wh else None
