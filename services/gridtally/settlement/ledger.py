"""The double-entry ledger. Every entry takes from one account what it gives to another."""

from collections import Counter

from gridtally.model.messages import InvoiceKind, InvoicesIssued, LedgerPosted

# A group's account is its `CODE@Area`. These have no `@`, so no group can share one.
CLEARING = "exchange:clearing"
BALANCING = "tso:balancing"
GRID_FEES = "tso:grid-fees"
DEVIATION_FUND = "forward:deviation-fund"
RESPONSE_FUND = "flexibility:fund"

COUNTER_ACCOUNTS: dict[InvoiceKind, str] = {
    "imbalance": BALANCING,
    "balancing_energy": BALANCING,
    "intraday": CLEARING,
    "auction": CLEARING,
    "capacity": GRID_FEES,
    "redispatch": GRID_FEES,
    "nodal_reserve": GRID_FEES,
    "nodal_energy": "tso:congestion-fund",
    "renewable_premium": "tso:renewables-levy",
    "contract_energy": "forward:clearing",
    "deviation": DEVIATION_FUND,
    "regulation": DEVIATION_FUND,
    "deviation_return": DEVIATION_FUND,
    "response_capacity": RESPONSE_FUND,
    "response_penalty": RESPONSE_FUND,
    "response_surcharge": RESPONSE_FUND,
    "response_sharing": RESPONSE_FUND,
}


def post(invoices: InvoicesIssued) -> LedgerPosted:
    """The entries of one run. What the balancing account has left over or short goes to grid fees."""
    entries: list[tuple[InvoiceKind, str, str, int]] = []
    paid_out: Counter[InvoiceKind] = Counter()
    for group, kind, amount_cents in zip(invoices.groups, invoices.kinds, invoices.amount_cents, strict=True):
        entries.append((kind, COUNTER_ACCOUNTS[kind], group, amount_cents))
        if COUNTER_ACCOUNTS[kind] == BALANCING:
            paid_out[kind] += amount_cents
    entries += [(kind, GRID_FEES, BALANCING, cents) for kind, cents in paid_out.items() if cents]
    return LedgerPosted(
        month=invoices.month,
        run=invoices.run,
        kinds=[kind for kind, _, _, _ in entries],
        payers=[payer if cents > 0 else payee for _, payer, payee, cents in entries],
        payees=[payee if cents > 0 else payer for _, payer, payee, cents in entries],
        amount_cents=[abs(cents) for _, _, _, cents in entries],
    )
