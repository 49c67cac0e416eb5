"""Market data over the log. The figures themselves are worked out in `gridtally.marketdata`.

`app` is the Faust app that publishes them on Kafka. `feed` is what the gateway queries: it follows that
topic, or on the local log does the work itself. Both read and write through `records`.
"""
