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
    RulesSet,
    TradeExecuted,
)
from gridtally.model.messages.forward import DeviationsAssessed, RequestDeclined
from gridtally.model.messages.grid import GridLimitsBroken
from gridtally.model.periods import day_of
from gridtally.model.rulebook import Rulebook
from gridtally.model.service import handler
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

    @handler
    def answer(self, event: CommandAnswered) -> None:
        self.commands += 1
        for objection in () if event.repeat else event.objections:
            self.refusals[objection.reason] += 1

    @handler
    def decline(self, event: RequestDeclined) -> None:
        self.refusals[event.reason] += 1

    @handler
    def set_rules(self, event: RulesSet) -> None:
        self.rules = event.rules

    @handler
    def register(self, _: GroupRegistered) -> None:
        self.groups += 1

    @handler
    def trade(self, event: TradeExecuted) -> None:
        self.trades += 1
        self.traded_wh += event.power_kw * event.minutes * 1000 // 60
        self.traded_cents += event.amount_cents

    @handler
    def activate(self, event: BidsActivated) -> None:
        for each in event.activations:
            self.activated_wh[each.direction] += abs(each.energy_wh)
            self.activated_cents += each.amount_cents

    @handler
    def price(self, event: ImbalancePriceSet) -> None:
        self.days[day_of(event.start, self.rules.zone)] = None
        self.prices_cents.append(event.price_cents)

    @handler
    def break_limits(self, event: GridLimitsBroken) -> None:
        self.grid_faults.append(event)

    @handler
    def assess(self, event: DeviationsAssessed) -> None:
        self.deviation_fees_cents[event.month] = event.collected_cents

    @handler
    def post(self, event: LedgerPosted) -> None:
        for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
            self.balances_cents[payer] -= cents
            self.balances_cents[payee] += cents

    @handler
    def add_lines(self, lines: PeriodLines) -> None:
        for group, imbalance_wh, amount_cents, complete in zip(
            lines.groups, lines.imbalance_wh, lines.amount_cents, lines.complete, strict=True
        ):
            self.missed_wh[group] += abs(imbalance_wh)
            self.imbalance_cents[group] += amount_cents
            if not complete:
                self.incomplete.add(group)
