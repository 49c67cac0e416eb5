"""Which contracts exist, when they trade, and which prices and quantities they take."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from gridtally.intraday.book import Iceberg
from gridtally.model.directory import Directory
from gridtally.model.errors import Refusal
from gridtally.model.periods import DAY, PERIOD, day_of, day_start, local_time, utc_text
from gridtally.model.rulebook import IntradayRules
from gridtally.model.rules.base import minutes
from gridtally.model.units import to_cents, to_kw

HOUR_MINUTES = 60
# One arriving order could otherwise make millions of trades with one iceberg.
MOST_SLICES = 1000


@dataclass(frozen=True, slots=True)
class Terms:
    day: date
    minutes: int
    periods: tuple[datetime, ...]
    opens: datetime
    own_area_from: datetime
    closes: datetime
    rules: IntradayRules
    max_price_cents: int
    price_step_cents: int
    step_kw: int

    def price_cents(self, price: Decimal) -> int:
        price_cents = to_cents(price)
        if (
            price_cents is None
            or abs(price_cents) > self.max_price_cents
            or price_cents % self.price_step_cents
        ):
            step, limit = self.rules.price_step, self.rules.max_price
            raise Refusal("bad_price", f"{price} is not a multiple of {step} within ±{limit}")
        return price_cents

    def power_kw(self, mw: Decimal) -> int:
        power_kw = to_kw(mw)
        if power_kw is None or power_kw <= 0 or power_kw % self.step_kw:
            step = self.rules.step_mw
            raise Refusal("bad_quantity", f"{mw} MW is not a positive multiple of {step}, up to a million")
        return power_kw

    def iceberg(self, power_kw: int, peak_mw: Decimal | None, peak_delta: Decimal | None) -> Iceberg | None:
        if peak_mw is None:
            if peak_delta:
                raise Refusal("bad_terms", "peak_delta needs peak_mw")
            return None
        if self.minutes > HOUR_MINUTES:
            raise Refusal("bad_terms", "a block trades whole, so it cannot be an iceberg")
        # The side settles which way is away from the market, so the sign says nothing.
        delta_cents, peak_kw = abs(self.price_cents(peak_delta or Decimal(0))), self.power_kw(peak_mw)
        self.require_few_slices(power_kw, peak_kw)
        return Iceberg(peak_kw, delta_cents, self.max_price_cents)

    def require_few_slices(self, power_kw: int, peak_kw: int) -> None:
        if power_kw > MOST_SLICES * peak_kw:
            raise Refusal("bad_quantity", f"an iceberg may have at most {MOST_SLICES:,} slices")

    def require_trading(self, now: datetime) -> None:
        if now < self.opens:
            raise Refusal("gate_closed", f"the contract opens at {utc_text(self.opens)}")
        if now >= self.closes:
            raise Refusal("gate_closed", f"the contract closed at {utc_text(self.closes)}")


def require_block_if_long(length_minutes: int, is_block: bool) -> None:
    if is_block and length_minutes <= HOUR_MINUTES:
        raise Refusal(
            "bad_contract", "AON is for blocks of two or more hours: FOK fills a single contract whole"
        )
    if not is_block and length_minutes > HOUR_MINUTES:
        raise Refusal(
            "bad_contract", f"contracts last 60, 30 or 15 minutes, not {length_minutes}; a block is AON"
        )


def terms_of(start: datetime, length_minutes: int, directory: Directory) -> Terms:
    zone = directory.zone
    day = day_of(start, zone)
    rules = directory.rules_on(day).intraday
    # A block is whole hours, and opens with them.
    unit_minutes = min(length_minutes, HOUR_MINUTES)
    opening = rules.opens(unit_minutes)
    if opening is None or length_minutes % unit_minutes or length_minutes > 25 * HOUR_MINUTES:
        raise Refusal("bad_contract", f"there are no contracts of {length_minutes} minutes")
    length = timedelta(minutes=length_minutes)
    if (start - day_start(day, zone)) % timedelta(minutes=unit_minutes) or start + length > day_start(
        day + DAY, zone
    ):
        raise Refusal("bad_contract", f"no contract of {length_minutes} minutes starts at {utc_text(start)}")
    return Terms(
        day=day,
        minutes=length_minutes,
        periods=tuple(start + index * PERIOD for index in range(length // PERIOD)),
        opens=local_time(day - DAY, opening, zone),
        own_area_from=start - minutes(rules.own_area_minutes),
        closes=start - minutes(rules.gate_minutes),
        rules=rules,
        max_price_cents=int(rules.max_price * 100),
        price_step_cents=int(rules.price_step * 100),
        step_kw=int(rules.step_mw * 1000),
    )
