"""The few figures of a run that fit on a terminal."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date

from gridtally.model.messages import (
    BidsActivated,
    CommandAnswered,
    GroupRegistered,
    ImbalancePriceSet,
    LedgerPosted,
    Message,
    RulesSet,
    TradeExecuted,
)
from gridtally.model.messages.forward import DeviationsAssessed, RequestDeclined
from gridtally.model.messages.grid import GridLimitsBroken
from gridtally.model.periods import day_of
from gridtally.model.rulebook import Rulebook
from gridtally.reporting.imbalances import PeriodLines
from gridtally.settlement.ledger import GRID_FEES


@dataclass
class Summary:
    rules: Rulebook = field(default_factory=Rulebook)
    groups: int = 0
    days: dict[date, None] = field(default_factory=dict)
    prices_cents: list[int] = field(default_factory=list)
    commands: int = 0
    refusals: Counter[str] = field(default_factory=Counter)
    trades: int = 0
    traded_wh: int = 0
    traded_cents: int = 0
    activated_wh: Counter[str] = field(default_factory=Counter)
    activated_cents: int = 0
    missed_wh: Counter[str] = field(default_factory=Counter)
    imbalance_cents: Counter[str] = field(default_factory=Counter)
    incomplete: set[str] = field(default_factory=set)
    balances_cents: Counter[str] = field(default_factory=Counter)
    grid_faults: list[GridLimitsBroken] = field(default_factory=list)
    # By month.
    deviation_fees_cents: dict[str, int] = field(default_factory=dict)

    @property
    def grid_fees_cents(self) -> int:
        return self.balances_cents[GRID_FEES]

    def add(self, message: Message) -> None:
        # Exact types, because `isinstance` on a pydantic model is slow, and this sees every message.
        if type(message) is CommandAnswered:
            self.commands += 1
            if message.objections and not message.repeat:
                self.refusals.update(each.reason for each in message.objections)
        elif type(message) is TradeExecuted:
            self.trades += 1
            self.traded_wh += message.power_kw * message.minutes * 1000 // 60
            self.traded_cents += message.amount_cents
        elif type(message) is BidsActivated:
            for each in message.activations:
                self.activated_wh[each.direction] += abs(each.energy_wh)
                self.activated_cents += each.amount_cents
        elif type(message) is ImbalancePriceSet:
            self.days[day_of(message.start, self.rules.zone)] = None
            self.prices_cents.append(message.price_cents)
        elif type(message) is LedgerPosted:
            self._post(message)
        else:
            self._add_rare(message)

    def _add_rare(self, message: Message) -> None:
        if type(message) is GridLimitsBroken:
            self.grid_faults.append(message)
        elif type(message) is DeviationsAssessed:
            self.deviation_fees_cents[message.month] = message.collected_cents
        elif type(message) is RequestDeclined:
            self.refusals[message.reason] += 1
        elif type(message) is GroupRegistered:
            self.groups += 1
        elif type(message) is RulesSet:
            self.rules = message.rules

    def _post(self, event: LedgerPosted) -> None:
        for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
            self.balances_cents[payer] -= cents
            self.balances_cents[payee] += cents

    def add_lines(self, lines: PeriodLines) -> None:
        for group, imbalance_wh, amount_cents, complete in zip(
            lines.groups, lines.imbalance_wh, lines.amount_cents, lines.complete, strict=True
        ):
            self.missed_wh[group] += abs(imbalance_wh)
            self.imbalance_cents[group] += amount_cents
            if not complete:
                self.incomplete.add(group)
