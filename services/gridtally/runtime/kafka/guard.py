"""Bounds aiokafka's calls in time, and turns its errors into the log's own.

With the broker down, aiokafka retries a commit or a stop without end. We give up instead, and recover from
the log, which is the only place that knows what happened.
"""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager
from contextvars import ContextVar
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


_causes: ContextVar[list[str]] = ContextVar("causes")


class _Causes(logging.Handler):
    """aiokafka says only "unable to bootstrap", and logs why. It also logs every retry, many a second."""

    def emit(self, record: logging.LogRecord) -> None:
        causes = _causes.get(None)
        if causes is not None:
            causes[:] = [record.getMessage()]


_aiokafka_log = logging.getLogger("aiokafka")
_aiokafka_log.addHandler(_Causes(logging.ERROR))
_aiokafka_log.propagate = False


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
    causes: list[str] = []
    _causes.set(causes)
    try:
        try:
            async with guarded(f"connect to {servers}"):
                await client.start()
        except LogDown as error:
            cause = f"cannot connect to Kafka: {causes[0]}" if causes else str(error)
            is_lasting = "AuthenticationFailed" in cause or "CERTIFICATE_VERIFY_FAILED" in cause
            raise (Unavailable if is_lasting else LogDown)(cause) from None
        yield client
    finally:
        await _stop(client)


async def _stop(client: Any) -> None:
    if await _finishes(client.stop() if hasattr(client, "stop") else client.close()):
        return
    for owner, job in (
        ("_sender", "_sender_task"),
        ("_fetcher", "_fetch_task"),
        ("_coordinator", "_coordination_task"),
    ):
        if task := getattr(getattr(client, owner, None), job, None):
            task.cancel()
    await _finishes((getattr(client, "client", None) or client._client).close())


async def _finishes(step: Awaitable[None]) -> bool:
    """Whatever goes wrong in stopping has been reported by the call that met it first."""
    task = asyncio.ensure_future(step)
    task.add_done_callback(lambda done: done.cancelled() or done.exception())
    await asyncio.wait([task], timeout=STOP_SECONDS)
    is_clean = task.done() and not task.cancelled() and task.exception() is None
    task.cancel()
    return is_clean
