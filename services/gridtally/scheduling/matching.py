"""How two groups' schedules make a deal."""

from gridtally.model.groups import EXCHANGE
from gridtally.scheduling.plan import Plan, split_name


def match(sold_kw: list[int], bought_kw: list[int], held_kw: list[int], closed_slots: int) -> list[int]:
    """The lower side counts. After the gate the value held stands, unless both sides name the same."""
    return [
        min(sold, bought) if slot >= closed_slots or sold == bought else held
        for slot, (sold, bought, held) in enumerate(zip(sold_kw, bought_kw, held_kw, strict=True))
    ]


def deals_named(group: str, plan: Plan) -> list[tuple[str, str]]:
    """The (seller, buyer) of each deal with another group that a plan has a series for."""
    deals = []
    for kind, counterparty in map(split_name, plan):
        if counterparty is not None and counterparty != EXCHANGE:
            deals.append((group, counterparty) if kind == "sell" else (counterparty, group))
    return deals
