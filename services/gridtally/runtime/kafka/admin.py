"""Creates, lists and removes a market's topics."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from typing import Any

from aiokafka import errors
from aiokafka.admin import AIOKafkaAdminClient, NewTopic

from gridtally.model.errors import Unavailable
from gridtally.runtime.kafka.guard import guarded, started
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.runtime.log import Topic

# Compressed. A period of 12,000 groups is under a megabyte even before that.
MAX_RECORD_BYTES = 16 * 2**20
_DAY_MS = 86_400_000


@asynccontextmanager
async def _client(settings: KafkaSettings, what: str) -> AsyncIterator[Any]:
    async with (
        started(AIOKafkaAdminClient(**settings.client_options()), settings.servers) as client,
        guarded(what, 60),
    ):
        yield client


async def partitions(settings: KafkaSettings) -> dict[str, int]:
    async with _client(settings, "list topics") as client:
        return await _partitions(client, settings.market)


async def _partitions(client: Any, market: str) -> dict[str, int]:
    """The topics that are ready. We ask for all, since a broker may create one that is asked for by name."""
    return {
        topic["topic"].removeprefix(f"{market}."): len(topic["partitions"])
        for topic in await client.describe_topics()
        if topic["topic"].startswith(f"{market}.") and topic["partitions"]
    }


async def create(settings: KafkaSettings, topics: Sequence[Topic]) -> None:
    async with _client(settings, "create topics") as client:
        existing = await _partitions(client, settings.market)
        missing = [topic for topic in topics if topic.name not in existing]
        if not missing:
            return
        replicas = settings.replication or min(3, len((await client.describe_cluster())["brokers"]))
        answer = await client.create_topics(
            [
                NewTopic(
                    f"{settings.market}.{topic.name}",
                    topic.partitions,
                    replicas,
                    None,
                    _config(topic, replicas),
                )
                for topic in missing
            ]
        )
        # These are returned, not raised.
        for name, code, *detail in answer.topic_errors:
            if code not in (errors.NoError.errno, errors.TopicAlreadyExistsError.errno):
                raise Unavailable(f"cannot create topic {name}: {detail[0] or errors.for_code(code).message}")
        while {topic.name for topic in missing} - (await _partitions(client, settings.market)).keys():
            await asyncio.sleep(0.1)


def _config(topic: Topic, replicas: int) -> dict[str, str]:
    config = {
        "cleanup.policy": "compact" if topic.compacted else "delete",
        "retention.ms": str(topic.retention_days * _DAY_MS if topic.retention_days else -1),
        "retention.bytes": "-1",
        "min.insync.replicas": str(replicas // 2 + 1 if replicas > 2 else 1),
        "unclean.leader.election.enable": "false",
        "max.message.bytes": str(MAX_RECORD_BYTES),
        "message.timestamp.type": "LogAppendTime" if topic.stamped else "CreateTime",
    }
    # Only closed segments are compacted.
    return config | {"segment.ms": str(_DAY_MS // 24)} if topic.compacted else config


async def remove(settings: KafkaSettings) -> None:
    async with _client(settings, "remove topics") as client:
        names = [f"{settings.market}.{name}" for name in await _partitions(client, settings.market)]
        await client.delete_topics(names)
