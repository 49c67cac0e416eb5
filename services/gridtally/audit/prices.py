"""Imbalance prices under `germany-2022`, from the inputs that the TSOs publish."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from gridtally.audit.exact import cell, whole
from gridtally.balancing.imbalance_price import imbalance_price
from gridtally.formats.series.layout import apply_customs
from gridtally.formats.tables import Column, Heading, Number, ReadOptions, Table, Time, convert, open_sheet
from gridtally.formats.tables.locating import heading_names
from gridtally.formats.tables.unpacking import read_bytes
from gridtally.model.messages import ImbalancePriceSet, PriceBasis
from gridtally.model.periods import PERIOD, is_period_start, utc_text
from gridtally.model.rulebook import Rulebook
from gridtally.model.units import nearest

_PRODUCTS = ("afrr", "mfrr")
_PRICES = ("index", "afrr_price", "mfrr_price", "first_bid_price", "published_price")
_COLUMNS: tuple[Column, ...] = (
    Time("start", series=(), regular=True, interval=PERIOD),
    Number("balance", optional=True, unit="MW", interval=PERIOD),
    Number("reserve", optional=True, unit="MW"),
    *(Number(name, optional=True, unit="/MWh") for name in _PRICES),
    *(Number(name, optional=True, unit="MWh", interval=PERIOD) for name in _PRODUCTS),
)
# Their cells may be empty. Without the whole column, every price would come out wrong in silence.
_NEEDED = {"balance": "balance_mw", "index": "index", "afrr_price": "afrr_price"}
_MODULES = ("module_1", "module_2", "module_3")


@dataclass(frozen=True)
class Priced:
    start: datetime
    # None without a balance.
    result: ImbalancePriceSet | None
    published_cents: int | None

    @property
    def difference_cents(self) -> int | None:
        if self.result is None or self.published_cents is None:
            return None
        return self.result.price_cents - self.published_cents

    @property
    def lacks_activation(self) -> bool:
        basis = self.result.basis if self.result else None
        return basis is not None and bool(basis.balance_kw) and basis.mean_price_cents is None


def price_file(path: Path, rules: Rulebook, options: ReadOptions) -> tuple[list[Priced], list[str]]:
    """Each period's price in order of time, and notices."""
    table = _read(path, rules, options)
    price_rules = rules.price.model_copy(update={"rule": "germany-2022"})
    periods: dict[datetime, Priced] = {}
    unweighed = 0
    for row, cells in enumerate(zip(*table.values.values(), strict=True)):
        given = dict(zip(table.values, cells, strict=True))
        start, result = given["start"], None
        if not is_period_start(start):
            raise table.error("this is not the start of a quarter-hour", row, "start")
        mean_cents, is_weighed = _mean_price_cents(given)
        unweighed += not is_weighed
        if given["balance"] is not None:
            basis = PriceBasis(
                balance_kw=whole(given["balance"], 3),
                reserve_kw=abs(whole(given["reserve"] or Decimal(0), 3)),
                mean_price_cents=mean_cents,
            )
            result = imbalance_price(start, basis, _cents(given["index"]), price_rules)
        period = Priced(start, result, _cents(given["published_price"]))
        if periods.setdefault(start, period) != period:
            raise table.error(f"{utc_text(start)} comes again with other figures", row, "start")
    priced = [periods[start] for start in sorted(periods)]
    return priced, table.notices + [f"{path}: {text}" for text in _caveats(table, priced, unweighed)]


def _read(path: Path, rules: Rulebook, options: ReadOptions) -> Table:
    sheet = open_sheet(read_bytes(path), path, heading_names(_COLUMNS), options)
    apply_customs(sheet)
    # `afrr_energy [MWh]` is `afrr_mwh`.
    sheet.headings = [
        Heading(each.text, each.name.removesuffix("_energy").removesuffix("_volume"), each.unit)
        for each in sheet.headings
    ]
    names = {heading.name for heading in sheet.headings}
    for name, heading in _NEEDED.items():
        if name not in names:
            raise sheet.error(f"the header has no column {heading}", None, None)
    if not sheet.lines:
        raise sheet.error("the table has a header and no rows", None, None)
    return convert(sheet, _COLUMNS, rules.zone, options)


def _cents(price: Decimal | None) -> int | None:
    return None if price is None else whole(price, 2)


def _mean_price_cents(given: dict[str, Decimal | None]) -> tuple[int | None, bool]:
    """Module 1, and whether the figures sufficed to weigh aFRR against mFRR."""
    prices = {name: price for name in _PRODUCTS if (price := given[f"{name}_price"]) is not None}
    weights = {name: abs(Fraction(mwh)) for name in prices if (mwh := given[name]) is not None}
    if len(prices) < 2:
        return _cents(next(iter(prices.values()), given["first_bid_price"])), True
    if len(weights) < 2 or not any(weights.values()):
        return _cents(prices["afrr"]), False
    money = sum((Fraction(prices[name]) * weights[name] for name in prices), Fraction())
    return nearest(100 * money / sum(weights.values())), True


def _caveats(table: Table, priced: list[Priced], unweighed: int) -> Iterator[str]:
    if unweighed:
        yield (
            f"{unweighed:,} period(s) have both an aFRR and an mFRR price, and aFRR alone counts; "
            "give afrr_mwh and mfrr_mwh to weigh them"
        )
    if lacking := sum(period.lacks_activation for period in priced):
        yield (
            f"{lacking:,} period(s) have no activation price, so module 1 is left out; "
            "give first_bid_price, the first of the aFRR merit order"
        )
    if unpriced := sum(period.result is None for period in priced):
        yield f"{unpriced:,} period(s) have no balance, and so no price"
    if "reserve" not in table.labels:
        yield "without a column reserve_mw, module 3 is left out"


def price_rows(priced: list[Priced]) -> Iterator[list[str]]:
    compares = any(period.published_cents is not None for period in priced)
    yield ["start", "price", "set_by", *_MODULES, *(["published_price", "difference"] if compares else [])]
    for period in priced:
        result = period.result
        steps: dict[str, int] = {step.name: step.price_cents for step in result.steps} if result else {}
        comparison = [period.published_cents, period.difference_cents] if compares else []
        yield [
            utc_text(period.start),
            cell(result.price_cents if result else None, 2),
            result.set_by if result else "",
            *(cell(cents, 2) for cents in [*map(steps.get, _MODULES), *comparison]),
        ]


def price_summary(priced: list[Priced], most: int = 15) -> Iterator[str]:
    """How the prices compare with the published ones, largest difference first."""
    compared = [period for period in priced if period.difference_cents is not None]
    if not compared:
        return
    differing = [period for period in compared if period.difference_cents]
    yield f"{len(compared) - len(differing):,} of {len(compared):,} published prices are met to the cent."
    for period in sorted(differing, key=lambda each: -abs(each.difference_cents or 0))[:most]:
        ours = cell(period.result.price_cents if period.result else None, 2)
        cause = "  no activation price" if period.lacks_activation else ""
        published = cell(period.published_cents, 2)
        yield f"  {utc_text(period.start)}  ours {ours:>8}  published {published:>8}{cause}"
    if len(differing) > most:
        yield f"  and {len(differing) - most:,} more: see the column difference"
