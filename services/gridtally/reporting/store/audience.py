"""Who may see an event, and how much of it.

It follows from an event's shape, so a new event is private until it says otherwise: its `group`, its `buyer`
and `seller`, or its `groups` column name who sees it, and the channel `public` shows it to all.
"""

import hashlib
import json
from typing import Any

from gridtally.model.messages import MESSAGE_TYPES, BidsActivated, CommandAnswered, Event, Role

PUBLIC = "public"
PUBLIC_TYPES = {
    "RulesSet",
    "DaysOpened",
    "TradingClosed",
    "ActivationsClosed",
    "ImbalancePriceSet",
    "TradeExecuted",
}

# The services whose events a role reads whole. None is all of them.
WHOLE_SERVICES: dict[Role, tuple[str, ...] | None] = {
    "operator": None,
    "regulator": None,
    "tso": ("registry", "scheduling", "reconciliation", "balancing", "pricing", "metering", "settlement"),
    "meter_operator": ("registry", "metering"),
    "group": (),
}
_SIDES = {"buyer": "buy_order", "seller": "sell_order"}


def scope_of(party: str) -> str:
    """What the gateway puts before a party's command ids, so that they can meet nobody else's."""
    return f"~{hashlib.blake2b(party.encode(), digest_size=10).hexdigest()}~"


def audience_of(event: Event) -> list[str]:
    """The groups that an event concerns, or the scope of the command that it answers, and PUBLIC."""
    if type(event) is CommandAnswered:
        scope = (event.cause or "")[: len(scope_of(""))]
        return [scope] if scope.startswith("~") else []
    fields = event.__dict__
    parties = [fields[name] for name in ("group", "buyer", "seller") if fields.get(name)]
    parties += fields.get("groups", ())
    if type(event) is BidsActivated:
        parties += (each.group for each in event.activations)
    is_public = event.channel == PUBLIC or event.type in PUBLIC_TYPES
    return [*dict.fromkeys(parties), PUBLIC] if is_public else list(dict.fromkeys(parties))


def cut_to(body: str, group: str | None, scope: str | None) -> dict[str, Any]:
    """An event as one group, or the public, sees it."""
    event: dict[str, Any] = json.loads(body)
    # A command's id is its sender's own business.
    cause = event["cause"] or ""
    event["cause"] = cause.removeprefix(scope) if scope and cause.startswith(scope) else None
    if event["type"] == "CommandAnswered":
        event["objections"] = [
            each | {"source": each["source"].removeprefix(scope)} for each in event["objections"]
        ]
    elif event["type"] == "TradeExecuted":
        for party, order in _SIDES.items():
            if event[party] != group:
                event[party] = event[order] = None
    elif event["type"] == "BidsActivated":
        event["activations"] = [each for each in event["activations"] if each["group"] == group]
    elif "groups" in event:
        own = [row for row, name in enumerate(event["groups"]) if name == group]
        for column in MESSAGE_TYPES[event["type"]].columns:
            event[column] = event[column] and [event[column][row] for row in own]
    return event
