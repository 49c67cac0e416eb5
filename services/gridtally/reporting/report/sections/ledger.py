"""The ledger's accounts, checked against the invoices."""

from collections import Counter

from gridtally.model.messages import InvoicesIssued, LedgerPosted
from gridtally.model.service import handler
from gridtally.reporting.report import wording
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline
from gridtally.settlement.ledger import BALANCING, CLEARING, GRID_FEES

GROUPS = "groups"
ACCOUNTS = {
    GROUPS: "All balancing groups",
    CLEARING: "Exchange clearing",
    BALANCING: "TSO balancing",
    GRID_FEES: "TSO grid fees",
}


class Ledger(Section):
    name = "ledger"
    title = "Ledger"
    absent = "Nothing has been posted. Money reaches the ledger with an invoice."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.received_cents: Counter[str] = Counter()
        self.paid_cents: Counter[str] = Counter()
        self.invoiced_cents = self.entries = 0

    @handler
    def invoice(self, event: InvoicesIssued) -> None:
        self.invoiced_cents += sum(event.amount_cents)

    @handler
    def post(self, event: LedgerPosted) -> None:
        self.entries += len(event.amount_cents)
        for payer, payee, cents in zip(event.payers, event.payees, event.amount_cents, strict=True):
            self.paid_cents[GROUPS if "@" in payer else payer] += cents
            self.received_cents[GROUPS if "@" in payee else payee] += cents

    def figures(self) -> list[Figure]:
        if not self.entries:
            return []
        cents = self.received_cents[GRID_FEES] - self.paid_cents[GRID_FEES]
        note = "Left over after balancing" if cents > 0 else "Short after balancing"
        note = note if cents else "Imbalance payments met the cost"
        return [Figure("To the grid-fee account", wording.money(cents), self.frame.currency, note)]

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
