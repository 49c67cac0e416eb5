"""Which contracts exist, when they trade, and which prices and quantities they take."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from gridtally.model.directory import Directory
from gridtally.model.errors import Refusal
from gridtally.model.periods import DAY, PERIOD, day_of, day_start, local_time, utc_text
from gridtally.model.rulebook import IntradayRules
from gridtally.model.rules.base import minutes
from gridtally.model.units import to_cents, to_kw


@dataclass(frozen=True, slots=True)
class Terms:
    day: date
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

    def require_trading(self, now: datetime) -> None:
        if now < self.opens:
            raise Refusal("gate_closed", f"the contract opens at {utc_text(self.opens)}")
        if now >= self.closes:
            raise Refusal("gate_closed", f"the contract closed at {utc_text(self.closes)}")


def terms_of(start: datetime, length_minutes: int, directory: Directory) -> Terms:
    zone = directory.zone
    day = day_of(start, zone)
    rules = directory.rules_on(day).intraday
    opening = rules.opens(length_minutes)
    if opening is None:
        raise Refusal("bad_contract", f"contracts last 60, 30 or 15 minutes, not {length_minutes}")
    length = timedelta(minutes=length_minutes)
    if (start - day_start(day, zone)) % length or start + length > day_start(day + DAY, zone):
        raise Refusal("bad_contract", f"no contract of {length_minutes} minutes starts at {utc_text(start)}")
    return Terms(
        day=day,
        periods=tuple(start + index * PERIOD for index in range(length // PERIOD)),
        opens=local_time(day - DAY, opening, zone),
        own_area_from=start - minutes(rules.own_area_minutes),
        closes=start - minutes(rules.gate_minutes),
        rules=rules,
        max_price_cents=int(rules.max_price * 100),
        price_step_cents=int(rules.price_step * 100),
        step_kw=int(rules.step_mw * 1000),
    )
