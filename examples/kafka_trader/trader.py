"""Trade on a Gridtally market with nothing but aiokafka and JSON.

A wind farm sells 10 MW to a city for a quarter-hour, delivers a little too little, and is settled.
The market must run with `--clock stepped`, so that this program can move its time.
"""

import argparse
import asyncio
import json
import sys
from collections.abc import AsyncIterator
from decimal import Decimal
from typing import Any

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer
from aiokafka.errors import KafkaError

Message = dict[str, Any]

DAY = "2026-06-15"
ANSWERS = ["registry.answers", "intraday.answers", "metering.answers"]
RESULTS = ["intraday.trades", "settlement.events"]
PATIENCE_SECONDS = 60


def at(clock: str) -> str:
    return f"{DAY}T{clock}:00Z"


class Failed(Exception):
    pass


class Market:
    def __init__(self, name: str, producer: AIOKafkaProducer, consumer: AIOKafkaConsumer) -> None:
        self.inbox, self.producer, self.consumer = f"{name}.inbox", producer, consumer
        self.heard: list[Message] = []

    async def send(self, **message: Any) -> None:
        await self.producer.send_and_wait(self.inbox, json.dumps(message).encode())

    async def events(self, kind: str) -> AsyncIterator[Message]:
        """Those heard so far, then new ones. Topics are not in step, so a trade may precede its answer."""
        for event in self.heard:
            if event["type"] == kind:
                yield event
        async for record in self.consumer:
            event = json.loads(record.value)
            if event["type"] != "Tick":
                self.heard.append(event)
            if event["type"] == kind:
                yield event

    async def ask(self, **command: Any) -> None:
        """Send a command and wait for its answer. To send the same id again would do no harm."""
        await self.send(**command)
        answer = await anext(
            each async for each in self.events("CommandAnswered") if each["cause"] == command["id"]
        )
        print(f"{command['id']}: {answer['outcome']}")
        if answer["objections"]:
            raise Failed("; ".join(f"{each['reason']}: {each['detail']}" for each in answer["objections"]))


async def trade(market: Market) -> None:
    await market.ask(type="OpenDays", id="open", at=at("08:00"), first_day=DAY, last_day=DAY)
    for group in ("WIND", "CITY"):
        await market.ask(type="RegisterGroup", id=f"register-{group}", group=group, area="North")

    # Decimals travel as text, so that no float comes near them.
    terms = {"start": at("10:00"), "minutes": 15, "mw": "10"}
    await market.ask(
        type="PlaceOrder", id="sell", group="WIND", order="w1", side="sell", price="80.00", **terms
    )
    await market.ask(
        type="PlaceOrder", id="buy", group="CITY", order="c1", side="buy", price="85.00", **terms
    )
    deal = await anext(market.events("TradeExecuted"))
    mw, price = Decimal(deal["power_kw"]).scaleb(-3), Decimal(deal["price_cents"]).scaleb(-2)
    print(f"trade: {deal['seller']} sells {mw} MW to {deal['buyer']} at {price}")

    await market.send(type="Tick", at=at("10:15"))
    await market.ask(
        type="SubmitReadings",
        id="readings",
        start=at("10:00"),
        meters=["turbine", "town"],
        groups=["WIND", "CITY"],
        directions=["feed_in", "withdrawal"],
        kwh=["2400", "2500"],
        versions=[1, 1],
    )
    # Settlement joins several topics, and goes only as far as a tick has shown them all to be complete.
    await market.send(type="Tick", at=at("10:16"))
    async for result in market.events("PeriodSettled"):
        if result["start"] == at("10:00") and "WIND@North" in result["groups"]:
            row = result["groups"].index("WIND@North")
            # The first result is provisional, and comes before any reading.
            if result["metered_wh"][row]:
                kwh, amount = Decimal(result["imbalance_wh"][row]), Decimal(result["amount_cents"][row])
                print(f"settled: WIND@North is off by {kwh.scaleb(-3)} kWh, for {amount.scaleb(-2)}")
                return


async def main(servers: str, name: str) -> None:
    producer = AIOKafkaProducer(bootstrap_servers=servers, enable_idempotence=True)
    # Without read_committed, a consumer also gets what a crashed service began and never finished.
    consumer = AIOKafkaConsumer(
        bootstrap_servers=servers, isolation_level="read_committed", auto_offset_reset="earliest"
    )
    try:
        async with asyncio.timeout(PATIENCE_SECONDS):
            await producer.start()
            await consumer.start()
            topics = {f"{name}.{topic}" for topic in ANSWERS + RESULTS}
            while not topics <= await consumer.topics():
                await asyncio.sleep(0.5)
            consumer.subscribe(topics)
            await trade(Market(name, producer, consumer))
    finally:
        await consumer.stop()
        await producer.stop()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kafka", required=True, metavar="ADDRESS")
    parser.add_argument("--market", default="example", metavar="NAME")
    arguments = parser.parse_args()
    try:
        asyncio.run(main(arguments.kafka, arguments.market))
    except TimeoutError:
        sys.exit(f"No result in {PATIENCE_SECONDS} s. Do all services of the market {arguments.market} run?")
    except (Failed, KafkaError) as error:
        sys.exit(str(error))
