"""A capacity auction: each hour clears on its own, from the cheapest offer up, at the last price taken."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

from gridtally.flexibility.calendar import HOURS
from gridtally.flexibility.resources import Commitment
from gridtally.model.errors import Refusal
from gridtally.model.messages.flexibility import ResponseProduct, Term
from gridtally.model.periods import DAY, LATEST, Instant, day_of, day_start, month_of, utc_text
from gridtally.model.units import divide

# Prices are per MW and hour.
KW_PERIODS_PER_MW_HOUR = 4000


@dataclass
class Auction:
    product: ResponseProduct
    term: Term
    start: Instant
    end: Instant
    closes: Instant
    demand_kw: list[int] = field(default_factory=lambda: [0] * HOURS)

    def held_kw(self, contracts: list[Commitment]) -> list[int]:
        """Earlier winners stay available, and are not paid again: they cover part of the demand."""
        covering = [
            each.power_kw
            for each in contracts
            if each.product == self.product and each.start <= self.start and self.end <= each.end
        ]
        return [min(kw, sum(each[hour] for each in covering)) for hour, kw in enumerate(self.demand_kw)]


def end_of_term(term: Term, start: datetime, zone: ZoneInfo) -> datetime:
    day = day_of(start, zone)
    first = {"year": date(day.year, 1, 1), "month": month_of(day), "day": day}[term]
    if start != day_start(first, zone):
        raise Refusal("bad_period", f"no {term} begins at {utc_text(start)} in {zone}")
    # East of Greenwich, the first day beyond the calendar begins at a time that a command can still name.
    if day >= LATEST.date():
        raise Refusal("bad_period", f"delivery must begin before {LATEST.date()}")
    return day_start(day + DAY if term == "day" else month_of(day, 12 if term == "year" else 1), zone)


def clear(
    needed_kw: list[int], offers: dict[str, Commitment]
) -> tuple[list[int | None], dict[str, Commitment]]:
    """Each hour's price, and what the offers win. At equal prices the earlier offer comes first."""
    prices: list[int | None] = [None] * HOURS
    open_kw, won_kw = list(needed_kw), {name: [0] * HOURS for name in offers}
    for hour in range(HOURS):
        for name, offer in sorted(offers.items(), key=lambda item: item[1].price_cents[hour]):
            if taken_kw := min(open_kw[hour], offer.power_kw[hour]):
                open_kw[hour] -= taken_kw
                won_kw[name][hour], prices[hour] = taken_kw, offer.price_cents[hour]
    return prices, {
        name: replace(offers[name], power_kw=power_kw, price_cents=[price or 0 for price in prices])
        for name, power_kw in won_kw.items()
        if any(power_kw)
    }


def capacity_cents(contract: Commitment, periods: Counter[int]) -> int:
    """The payment for so many periods of each of the 48 hours."""
    exact = sum(
        contract.power_kw[hour] * contract.price_cents[hour] * count for hour, count in periods.items()
    )
    return divide(exact, KW_PERIODS_PER_MW_HOUR)
