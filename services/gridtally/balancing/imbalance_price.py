"""The imbalance price under each rule.

Every figure is in cents per MWh, and exact until it is rounded. `s` is 1 if the system is short, -1 if long.
"""

from datetime import datetime
from decimal import Decimal
from fractions import Fraction

from gridtally.model.messages import ImbalancePriceSet, PriceBasis, PriceStep, StepName
from gridtally.model.rulebook import PriceRules
from gridtally.model.units import WH_PER_MWH, divide, nearest, sign

Steps = dict[StepName, int]


def imbalance_price(
    start: datetime, basis: PriceBasis, index_cents: int | None, rules: PriceRules
) -> ImbalancePriceSet:
    if basis.balance_kw == 0:
        steps = _index_or_nothing(index_cents)
        set_by = _last_change(steps)
    elif rules.rule == "cost-based":
        steps = cost_based_steps(basis, index_cents, rules)
        set_by = _last_change(steps)
    else:
        steps = modules(basis, index_cents, rules) or {"none": 0}
        set_by = max(steps, key=lambda name: sign(basis.balance_kw) * steps[name])
    return ImbalancePriceSet(
        start=start,
        rule=rules.rule,
        price_cents=steps[set_by],
        index_cents=index_cents,
        basis=basis,
        steps=[PriceStep(name=name, price_cents=price_cents) for name, price_cents in steps.items()],
        set_by=set_by,
    )


def gap(index_cents: int, rules: PriceRules) -> Fraction:
    return max(_cents(rules.min_gap), Fraction(rules.gap_share) * abs(index_cents))


def cost_based_steps(basis: PriceBasis, index_cents: int | None, rules: PriceRules) -> Steps:
    """The price after each step that applies."""
    steps = cost_over_energy(basis) if basis.energy_wh else _index_or_nothing(index_cents)
    price_cents, s = steps[_last_change(steps)], sign(basis.balance_kw)
    if index_cents is not None:
        price_cents = steps["index_gap"] = coupled_to_index(price_cents, s, index_cents, rules)
    if is_scarce(basis, rules):
        steps["scarcity"] = with_scarcity_surcharge(price_cents, s, rules)
    return steps


def cost_over_energy(basis: PriceBasis) -> Steps:
    """C / E, limited to the largest price paid, since it explodes when E is near zero."""
    price = divide(basis.cost_cents * WH_PER_MWH, basis.energy_wh)
    if abs(price) <= basis.limit_cents:
        return {"cost": price}
    return {"cost": price, "limit": sign(price) * basis.limit_cents}


def coupled_to_index(price_cents: int, s: int, index_cents: int, rules: PriceRules) -> int:
    """At least a gap worse than the index, so that a miss that strains the system never beats trading."""
    coupled_cents = nearest(index_cents + s * gap(index_cents, rules))
    return s * max(s * price_cents, s * coupled_cents)


def is_scarce(basis: PriceBasis, rules: PriceRules) -> bool:
    """Whether the balance takes more than 80% of the reserve in its direction."""
    threshold_kw = Fraction(rules.scarcity_threshold) * basis.reserve_kw
    return basis.reserve_kw > 0 and abs(basis.balance_kw) > threshold_kw


def with_scarcity_surcharge(price_cents: int, s: int, rules: PriceRules) -> int:
    surcharge_cents = max(_cents(rules.min_surcharge), Fraction(rules.surcharge_share) * abs(price_cents))
    return nearest(price_cents + s * surcharge_cents)


def modules(basis: PriceBasis, index_cents: int | None, rules: PriceRules) -> Steps:
    """The modules of `germany-2022` that are defined."""
    incentive = None if index_cents is None else incentive_module(basis.balance_kw, index_cents, rules)
    values: dict[StepName, int | None] = {
        "module_1": basis.mean_price_cents,
        "module_2": incentive,
        "module_3": scarcity_module(basis.balance_kw, basis.reserve_kw, incentive or 0, rules),
    }
    return {name: value for name, value in values.items() if value is not None}


def incentive_module(balance_kw: int, index_cents: int, rules: PriceRules) -> int:
    """The index, moved by a gap that grows with the balance up to 500 MW."""
    weight = min(Fraction(1), abs(balance_kw) / _kw(rules.full_gap_mw))
    return nearest(index_cents + sign(balance_kw) * gap(index_cents, rules) * weight)


def scarcity_module(balance_kw: int, reserve_kw: int, base_cents: int, rules: PriceRules) -> int | None:
    """A parabola from the incentive module, at 80% of the reserve, to the scarcity price at all of it."""
    threshold_kw = Fraction(rules.scarcity_threshold) * reserve_kw
    if reserve_kw <= 0 or abs(balance_kw) < threshold_kw:
        return None
    span_kw = reserve_kw - threshold_kw + _kw(rules.interruptible_mw + rules.capacity_reserve_mw)
    x = min(Fraction(1), (abs(balance_kw) - threshold_kw) / span_kw)
    return nearest(base_cents + (sign(balance_kw) * _cents(rules.scarcity_price) - base_cents) * x**2)


def _index_or_nothing(index_cents: int | None) -> Steps:
    return {"none": 0} if index_cents is None else {"index": index_cents}


def _last_change(steps: Steps) -> StepName:
    """The last step that moved the price."""
    names = list(steps)
    while len(names) > 1 and steps[names[-1]] == steps[names[-2]]:
        names.pop()
    return names[-1]


def _cents(price: Decimal) -> Fraction:
    return Fraction(price) * 100


def _kw(mw: Decimal) -> Fraction:
    return Fraction(mw) * 1000
