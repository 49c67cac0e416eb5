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
    "tso": (
        *("registry", "scheduling", "reconciliation", "balancing", "pricing", "metering", "settlement"),
        *("grid", "dispatch"),
    ),
    "meter_operator": ("registry", "metering", "premiums"),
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


def whole_to(body: str, scope: str | None) -> dict[str, Any]:
    """An event in full, with the reader's own command ids as it gave them."""
    event: dict[str, Any] = json.loads(body)
    _unscoped(event, scope)
    return event


def _unscoped(event: dict[str, Any], scope: str | None) -> bool:
    """Take the scope off the ids in an event, if a command of that scope caused it."""
    if not (scope and (event["cause"] or "").startswith(scope)):
        return False
    event["cause"] = event["cause"].removeprefix(scope)
    for each in event["objections"] if event["type"] == "CommandAnswered" else ():
        each["source"] = each["source"].removeprefix(scope)
    return True


def cut_to(body: str, group: str | None, scope: str | None) -> dict[str, Any]:
    """An event as one group, or the public, sees it."""
    event: dict[str, Any] = json.loads(body)
    # A command's id is its sender's own business.
    if not _unscoped(event, scope):
        event["cause"] = None
    # A public event names its group to that group alone.
    if event.get("group") not in (None, group):
        event["group"] = None
    if event["type"] == "TradeExecuted":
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
