"""Bounds aiokafka's calls in time, and turns its errors into the log's own.

With the broker down, aiokafka retries a commit or a stop without end. We give up instead, and recover from
the log, which is the only place that knows what happened.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any

from aiokafka import errors

from gridtally.model.errors import Unavailable
from gridtally.runtime.log import Fenced, LogDown

CALL_SECONDS = 20.0
STOP_SECONDS = 3.0

_FENCED = errors.ProducerFenced, errors.InvalidProducerEpoch
# Trying again cannot mend these.
_LASTING = (
    errors.AuthenticationFailedError,
    errors.UnsupportedSaslMechanismError,
    errors.IllegalSaslStateError,
    errors.TopicAuthorizationFailedError,
    errors.GroupAuthorizationFailedError,
    errors.ClusterAuthorizationFailedError,
    errors.TransactionalIdAuthorizationFailed,
    errors.MessageSizeTooLargeError,
    errors.RecordTooLargeError,
    errors.InvalidSessionTimeoutError,
)
_FENCED_CODE = 90
_REPLACED_CODE = 82
_LOGIN_CODE = 58


@asynccontextmanager
async def guarded(what: str, seconds: float = CALL_SECONDS) -> AsyncIterator[None]:
    try:
        async with asyncio.timeout(seconds):
            yield
    except TimeoutError:
        raise LogDown(f"cannot {what}: no answer from Kafka in {seconds:.0f} s") from None
    except errors.OffsetOutOfRangeError as error:
        raise Unavailable(f"cannot {what}: retention has removed records that are needed ({error})") from None
    except (errors.KafkaError, OSError) as error:
        code = getattr(error, "errno", None) if isinstance(error, errors.KafkaError) else None
        if isinstance(error, _FENCED) or code == _FENCED_CODE:
            raise Fenced(f"cannot {what}: another worker has taken over") from None
        if isinstance(error, _LASTING) or code in (_REPLACED_CODE, _LOGIN_CODE):
            raise Unavailable(f"cannot {what}: {error}") from None
        raise LogDown(f"cannot {what}: {error}") from None


@asynccontextmanager
async def started(client: Any, servers: str) -> AsyncIterator[Any]:
    """A producer, consumer or admin client, which leaves nothing behind even if its broker has gone."""
    try:
        async with guarded(f"connect to {servers}"):
            await client.start()
        yield client
    finally:
        await _stop(client)


async def _stop(client: Any) -> None:
    stopping = asyncio.ensure_future(client.stop() if hasattr(client, "stop") else client.close())
    # Whatever went wrong has been reported by the call that met it.
    stopping.add_done_callback(lambda done: done.cancelled() or done.exception())
    await asyncio.wait([stopping], timeout=STOP_SECONDS)
    if stopping.done() and not stopping.cancelled() and stopping.exception() is None:
        return
    stopping.cancel()
    for owner, job in (
        ("_sender", "_sender_task"),
        ("_fetcher", "_fetch_task"),
        ("_coordinator", "_coordination_task"),
    ):
        if task := getattr(getattr(client, owner, None), job, None):
            task.cancel()
    with suppress(errors.KafkaError, TimeoutError):
        async with asyncio.timeout(STOP_SECONDS):
            await (getattr(client, "client", None) or client._client).close()
