"""Balancing: reserve capacity, energy bids, their activation, and the imbalance price.

Start at `service`, whose timers take a period from its gate to its end. It checks `bids`, sorts them into a
`merit_order`, and covers the `need` by the rules of `activation`. `ramps` shows how reserves really follow.
`capacity` buys the reserve beforehand. `pricing` is a second machine, which waits for the index and applies
`imbalance_price`.
"""
