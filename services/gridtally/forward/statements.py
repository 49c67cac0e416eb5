"""An assessment as events, and as amounts due with the words that explain them."""

from collections.abc import Iterator
from fractions import Fraction

from gridtally.forward.assessment import Assessment
from gridtally.forward.book import Contract, Volume
from gridtally.forward.generators import Generator
from gridtally.model.messages import InvoiceKind
from gridtally.model.messages.forward import ContractHeld, DeviationsAssessed, GeneratorsSettled
from gridtally.model.units import fixed, nearest, trimmed

# The kind of invoice line, the group, the cents paid to it, and what they are for.
Due = tuple[InvoiceKind, str, int, str]


def contract_held(month: str, name: str, contract: Contract) -> ContractHeld:
    return ContractHeld(
        contract=name,
        month=month,
        origin=contract.origin,
        buyer=contract.buyer,
        seller=contract.seller,
        energy_wh=contract.energy_wh,
        price_cents=contract.price_cents,
        has_curve=contract.curve_wh is not None,
    )


def deviations_assessed(result: Assessment) -> DeviationsAssessed:
    buyers, returned_cents = result.buyers, result.returned_cents
    return DeviationsAssessed(
        month=result.month,
        rule=result.rules.rule,
        method=result.rules.method,
        by_quarter_hour=result.by_quarter_hour,
        spread_cents=nearest(result.prices.spread_cents),
        up_price_cents=nearest(result.prices.up_cents),
        down_price_cents=nearest(result.prices.down_cents),
        collected_cents=result.collected_cents,
        regulation_cents=result.regulation_cents,
        returned_cents=returned_cents,
        held_back_cents=result.collected_cents - result.regulation_cents - returned_cents,
        groups=[each.group for each in buyers],
        pools=[each.pool for each in buyers],
        contract_wh=[each.bought.energy_wh for each in buyers],
        actual_wh=[each.actual_wh for each in buyers],
        deviation_wh=[nearest(each.deviation_wh) for each in buyers],
        fee_cents=[each.fee_cents for each in buyers],
        energy_cents=[each.energy_cents(result.by_quarter_hour) for each in buyers],
    )


def generators_settled(result: Assessment, named_before: list[str]) -> GeneratorsSettled:
    """A group that a correction has taken out of the month gets a row of zeros."""
    held = {group: Generator(group, Volume(), 0, None, Fraction(0), 0, 0) for group in named_before}
    rows = list((held | {each.group: each for each in result.generators}).values())
    return GeneratorsSettled(
        month=result.month,
        groups=[each.group for each in rows],
        contract_wh=[each.sold.energy_wh for each in rows],
        feed_in_wh=[each.feed_in_wh for each in rows],
        awarded_wh=[each.awarded_wh for each in rows],
        market_wh=[each.market_wh for each in rows],
        base_wh=[each.base_wh for each in rows],
        carried_wh=[each.carried_wh for each in rows],
        energy_cents=[each.energy_cents(result.by_quarter_hour) for each in rows],
        regulation_cents=[each.premium_cents + each.cleared_cents for each in rows],
        fee_cents=[each.fee_cents for each in rows],
        returned_cents=[each.returned_cents for each in rows],
    )


def differences(
    result: Assessment, booked_cents: dict[InvoiceKind, dict[str, int]]
) -> Iterator[tuple[InvoiceKind, list[tuple[str, int, str]]]]:
    """By kind, the rows that take each group from what has been booked to what is now due."""
    due: dict[InvoiceKind, dict[str, list[tuple[int, str]]]] = {
        kind: {group: [] for group in groups} for kind, groups in booked_cents.items()
    }
    for kind, group, cents, detail in (*_buyers_dues(result), *_generators_dues(result)):
        if cents:
            due.setdefault(kind, {}).setdefault(group, []).append((cents, detail))
    for kind, groups in due.items():
        rows = []
        for group, parts in groups.items():
            total_cents = sum(cents for cents, _ in parts)
            detail = "; ".join(detail for _, detail in parts) or "nothing is due"
            if before_cents := booked_cents.get(kind, {}).get(group, 0):
                detail += f": now {fixed(total_cents, 2)}, in place of {fixed(before_cents, 2)}"
            rows.append((group, total_cents - before_cents, detail))
        yield kind, rows


def _buyers_dues(result: Assessment) -> Iterator[Due]:
    for each in result.buyers:
        volume_wh = each.bought.energy_wh if result.by_quarter_hour else each.counted_wh
        detail = f"bought {_mwh(volume_wh)} at {_price(each.bought.average_cents())}"
        yield "contract_energy", each.group, -each.energy_cents(result.by_quarter_hour), detail
        detail = f"{_mwh(each.counted_wh)} against {_mwh(each.bought.energy_wh)} contracted"
        pooled = f", as its part of the fee of pool {each.pool}" if each.pool else ""
        yield "deviation", each.group, -each.fee_cents, f"{detail}, under {result.rules.rule}{pooled}"


def _generators_dues(result: Assessment) -> Iterator[Due]:
    returned_cents = result.returned_cents
    fed_wh = sum(each.feed_in_wh for each in result.generators)
    for each in result.generators:
        volume_wh = each.sold.energy_wh if result.by_quarter_hour else each.market_wh
        detail = f"sold {_mwh(volume_wh)} at {_price(each.market_cents)}"
        if each.base_wh and not result.by_quarter_hour:
            detail += f", and {_mwh(each.base_wh)} of base volume at {_price(each.base_cents)}"
        yield "contract_energy", each.group, each.energy_cents(result.by_quarter_hour), detail
        detail = f"premium for {_mwh(abs(each.awarded_wh))} {'up' if each.awarded_wh > 0 else 'down'}"
        yield "regulation", each.group, each.premium_cents, detail
        yield "regulation", each.group, each.cleared_cents, f"{_mwh(each.carried_wh)} cleared at year end"
        detail = f"fed in {_mwh(each.feed_in_wh)} against a plan of {_mwh(each.plan_wh)}"
        yield "deviation", each.group, -each.fee_cents, f"{detail}, under {result.rules.generator_rule}"
        detail = f"share of {fixed(returned_cents, 2)} for {_mwh(each.feed_in_wh)} of {_mwh(fed_wh)} fed in"
        yield "deviation_return", each.group, each.returned_cents, detail


def _mwh(energy_wh: Fraction | int) -> str:
    return f"{trimmed(nearest(energy_wh), 6, 0)} MWh"


def _price(price_cents: Fraction) -> str:
    return f"{'' if price_cents.denominator == 1 else 'about '}{fixed(nearest(price_cents), 2)}"
