"""What is published when trading closes: a contract's summary, and a period's index."""

from datetime import datetime
from itertools import chain

from gridtally.model.indices import Print, between, id_windows, weighted_price_cents
from gridtally.model.messages import ContractClosed, TradingClosed
from gridtally.model.rulebook import IntradayRules


def index(start: datetime, quarter: list[Print], hour: list[Print], rules: IntradayRules) -> TradingClosed:
    """The mean of the quarter-hour's last trades, filled up with the hour's. The last one counts whole."""
    wanted_kw, taken_kw = int(rules.index_mw * 1000), 0
    taken = []
    for trade in chain(reversed(quarter), reversed(hour)):
        if taken_kw >= wanted_kw:
            break
        taken.append(trade)
        taken_kw += trade.power_kw
    is_thin = rules.index_needs_volume and taken_kw < wanted_kw
    index_cents = None if is_thin else weighted_price_cents(taken)
    return TradingClosed(start=start, index_cents=index_cents, index_kw=taken_kw)


def summary(start: datetime, minutes: int, prints: list[Print], rules: IntradayRules) -> list[ContractClosed]:
    """A contract's candle and mean prices, if it has traded."""
    id_full_cents = weighted_price_cents(prints)
    if id_full_cents is None:
        return []
    prices = [trade.price_cents for trade in prints]
    id3_begins, id1_begins, end = id_windows(start, rules)
    event = ContractClosed(
        start=start,
        minutes=minutes,
        power_kw=sum(trade.power_kw for trade in prints),
        open_cents=prices[0],
        high_cents=max(prices),
        low_cents=min(prices),
        close_cents=prices[-1],
        id_full_cents=id_full_cents,
        id3_cents=weighted_price_cents(between(prints, id3_begins, end)),
        id1_cents=weighted_price_cents(between(prints, id1_begins, end)),
    )
    return [event]
