"""The continuous intraday market.

`service` checks a command against its contract's `terms`. On the `floor` the order meets a `book`, and
`closing` works out the candle and the index.
"""
