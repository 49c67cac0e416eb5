"""Market data over the log: the Faust app that publishes it, and the feed that the gateway queries."""
