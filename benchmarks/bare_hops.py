"""The peers of `over_kafka.py`: the same hops as an order makes, with the same guarantee and no logic.

bare_hops.py relay BROKER SOURCE TARGET     copies records in transactions, with their offsets
bare_hops.py door BROKER SOURCE TARGET PORT  sends a request's body, and answers when it has come round
"""

import asyncio
import itertools
import sys

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition

READ = {"isolation_level": "read_committed", "enable_auto_commit": False, "auto_offset_reset": "earliest"}


async def relay(broker: str, source: str, target: str) -> None:
    partition = TopicPartition(source, 0)
    async with (
        AIOKafkaProducer(bootstrap_servers=broker, transactional_id=target, retry_backoff_ms=10) as producer,
        AIOKafkaConsumer(bootstrap_servers=broker, **READ) as consumer,
    ):
        consumer.assign([partition])
        while True:
            if records := (await consumer.getmany(timeout_ms=1000, max_records=5000)).get(partition):
                async with producer.transaction():
                    await asyncio.gather(
                        *[await producer.send(target, each.value, each.key) for each in records]
                    )
                    await producer.send_offsets_to_transaction({partition: records[-1].offset + 1}, target)


async def door(broker: str, source: str, target: str, port: str) -> None:
    import uvicorn
    from fastapi import FastAPI, Request

    app, waiting, numbers = FastAPI(), {}, itertools.count()

    @app.post("/v1/commands")
    async def send(request: Request) -> dict[str, str]:
        key = b"%d" % next(numbers)
        waiting[key] = answered = asyncio.get_running_loop().create_future()
        await producer.send_and_wait(source, await request.body(), key)
        await answered
        return {"outcome": "accepted"}

    async with (
        AIOKafkaProducer(bootstrap_servers=broker, enable_idempotence=True) as producer,
        AIOKafkaConsumer(bootstrap_servers=broker, **READ) as consumer,
    ):
        consumer.assign([TopicPartition(target, 0)])
        server = uvicorn.Server(
            uvicorn.Config(app, port=int(port), log_level="error", timeout_keep_alive=600)
        )
        serving = asyncio.create_task(server.serve())
        async for record in consumer:
            waiting.pop(record.key).set_result(None)
        await serving


if __name__ == "__main__":
    asyncio.run({"relay": relay, "door": door}[sys.argv[1]](*sys.argv[2:]))
