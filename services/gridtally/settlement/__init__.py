"""Settlement: each group's imbalance per period, the monthly invoices, and the ledger.

`lines` is the arithmetic of one period, `month` sums and bills it, and `ledger` posts that. `service` ties
them to messages. `members` passes a group's result down.
"""
