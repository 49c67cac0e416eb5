"""Which offers the TSO takes, and until when."""

from datetime import datetime
from decimal import Decimal

from gridtally.model.errors import Refusal
from gridtally.model.periods import utc_text
from gridtally.model.rulebook import BalancingRules
from gridtally.model.rules.base import minutes
from gridtally.model.units import to_cents, to_kw


def bid_gate(start: datetime, rules: BalancingRules) -> datetime:
    return start - minutes(rules.gate_minutes)


def mfrr_decision_time(start: datetime, rules: BalancingRules) -> datetime:
    return start - minutes(rules.mfrr_minutes)


def require_before(gate: datetime, now: datetime) -> None:
    if now >= gate:
        raise Refusal("gate_closed", f"the gate closed at {utc_text(gate)}")


def checked_energy_bid(price: Decimal, mw: Decimal, rules: BalancingRules) -> tuple[int, int]:
    """A bid's price in cents and its power in kW."""
    price_cents = to_cents(price)
    if price_cents is None or abs(price) > rules.max_price:
        raise Refusal("bad_price", f"{price} is not in whole cents within ±{rules.max_price}")
    return price_cents, checked_kw(mw, rules.min_mw)


def checked_kw(mw: Decimal, least_mw: Decimal | None = None) -> int:
    power_kw = to_kw(mw)
    if power_kw is None:
        raise Refusal("bad_quantity", f"{mw} MW is finer than 1 kW, or beyond a million")
    if least_mw is not None and mw < least_mw:
        raise Refusal("bad_quantity", f"{mw} MW is less than {least_mw} MW")
    return power_kw
