"""The ledger's accounts, checked against the invoices."""

from collections import Counter

from gridtally.model.messages import InvoicesIssued, LedgerPosted
from gridtally.model.service import handler
from gridtally.reporting.report import wording
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline
from gridtally.settlement.ledger import (
    BALANCING,
    CLEARING,
    COUNTER_ACCOUNTS,
    DEVIATION_FUND,
    GRID_FEES,
    RESPONSE_FUND,
)

GROUPS = "groups"
ACCOUNTS = {
    GROUPS: "All balancing groups",
    CLEARING: "Exchange clearing",
    BALANCING: "TSO balancing",
    GRID_FEES: "TSO grid fees",
    COUNTER_ACCOUNTS["nodal_energy"]: "TSO congestion fund",
    COUNTER_ACCOUNTS["renewable_premium"]: "TSO renewables levy",
    COUNTER_ACCOUNTS["contract_energy"]: "Forward clearing",
    DEVIATION_FUND: "Deviation fund",
    RESPONSE_FUND: "Demand response fund",
}
# What the grid-fee account pays for, with the kinds of entry that belong to each.
PURPOSES = {
    "balancing": {"imbalance", "balancing_energy"},
    "reserve": {"capacity", "nodal_reserve"},
    "redispatch": {"redispatch"},
}


class Ledger(Section):
    name = "ledger"
    title = "Ledger"
    absent = "Nothing has been posted. Money reaches the ledger with an invoice."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.received_cents: Counter[str] = Counter()
        self.paid_cents: Counter[str] = Counter()
        self.kinds: set[str] = set()
        self.invoiced_cents = self.entries = 0

    @handler
    def invoice(self, event: InvoicesIssued) -> None:
        self.invoiced_cents += sum(event.amount_cents)

    @handler
    def post(self, event: LedgerPosted) -> None:
        self.entries += len(event.amount_cents)
        self.kinds.update(event.kinds)
        for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
            self.paid_cents[GROUPS if "@" in payer else payer] += cents
            self.received_cents[GROUPS if "@" in payee else payee] += cents

    def figures(self) -> list[Figure]:
        purposes = [name for name, kinds in PURPOSES.items() if kinds & self.kinds]
        if not purposes:
            return []
        cents = self.received_cents[GRID_FEES] - self.paid_cents[GRID_FEES]
        label, net = (
            ("Left for grid fees", "Net income from") if cents > 0 else ("Paid from grid fees", "Net cost of")
        )
        note = f"{net} {', '.join([*purposes[:-2], ' and '.join(purposes[-2:])])}"
        return [Figure(label, wording.money(abs(cents)), self.frame.currency, note)]

    def view(self, timeline: Timeline) -> View | None:
        if not self.entries:
            return None
        used = self.received_cents + self.paid_cents
        accounts = [account for account in dict.fromkeys([*ACCOUNTS, *used]) if account in used]
        return {
            "accounts": [
                (ACCOUNTS.get(account, account), self.received_cents[account], self.paid_cents[account])
                for account in accounts
            ],
            "entries": self.entries,
            "invoiced_cents": self.invoiced_cents,
            "posted_cents": self.received_cents[GROUPS] - self.paid_cents[GROUPS],
        }
