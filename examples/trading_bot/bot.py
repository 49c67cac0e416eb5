"""Buys a quantity in one quarter-hour, taking what is offered up to a price limit. See README.md."""

import argparse
import asyncio
import os
import sys
import uuid
from contextlib import aclosing
from datetime import datetime, timedelta
from decimal import Decimal

from gridtally.client import Client, Problem


async def buy(market: Client, start: datetime, wanted_mw: Decimal, limit: Decimal) -> None:
    """Rest an order at the limit, and follow it until it is filled or its gate closes."""
    # Taken before the order is sent, so that the stream misses none of its trades.
    position = (await market.status()).position
    async for level in market.rows("books", start=start, minutes=15, side="sell"):
        print(f"offered: {megawatts(level['power_kw'])} MW at {price(level['price_cents'])}")

    order = f"bot-{uuid.uuid4().hex[:8]}"
    terms = {"side": "buy", "start": start, "minutes": 15, "price": limit, "mw": wanted_mw}
    await market.send({"type": "PlaceOrder", "order": order, **terms})
    print(f"bidding for {wanted_mw} MW at up to {limit}", flush=True)

    bought_mw = Decimal(0)
    async with aclosing(market.stream("TradeExecuted", "OrderRemoved", after=position)) as events:
        async for _, event in events:
            if event["type"] == "OrderRemoved" and event["order"] == order:
                print(f"{event['why']} with {megawatts(event['power_kw'])} MW left")
                return
            if event["type"] == "TradeExecuted" and event["buy_order"] == order:
                bought_mw += megawatts(event["power_kw"])
                print(
                    f"bought {megawatts(event['power_kw'])} MW at {price(event['price_cents'])}", flush=True
                )
                if bought_mw == wanted_mw:
                    return


def megawatts(power_kw: int) -> Decimal:
    return Decimal(power_kw) / 1000


def price(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", default="http://127.0.0.1:8000")
    parser.add_argument("--mw", type=Decimal, default=Decimal(5))
    parser.add_argument("--limit", type=Decimal, default=Decimal(200), help="the highest price per MWh")
    parser.add_argument("--start", type=datetime.fromisoformat, help="else the full hour after next")
    given = parser.parse_args()
    async with Client(given.url, os.environ.get("GRIDTALLY_KEY")) as market:
        hour = (await market.status()).now.replace(minute=0, second=0, microsecond=0)
        await buy(market, given.start or hour + timedelta(hours=2), given.mw, given.limit)


if __name__ == "__main__":
    try:
        asyncio.run(main())
    except Problem as problem:
        sys.exit(str(problem))
