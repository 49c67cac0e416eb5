"""Settlement: each group's imbalance per period, the monthly invoices, and the ledger."""
