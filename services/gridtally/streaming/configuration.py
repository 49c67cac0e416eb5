"""Faust, set up to show committed records only and to leave the process to us."""

import asyncio
import logging

import faust
from faust.types.auth import CredentialsT

from gridtally.runtime.kafka.settings import KafkaSettings, Security


class _DisklessApp(faust.App):
    async def on_first_start(self) -> None:
        """Faust would make folders for its tables here, and there are none."""


def faust_app(settings: KafkaSettings) -> faust.App:
    # Faust reports every step, and warns of settings that we have chosen. Subclasses log under this module.
    for name in ("faust", "mode", __name__):
        logging.getLogger(name).setLevel(logging.ERROR)
    return _DisklessApp(
        f"{settings.market}.marketdata",
        loop=asyncio.get_running_loop(),
        broker=[f"kafka://{server}" for server in settings.servers.split(",")],
        broker_credentials=_credentials(settings.security),
        broker_client_id=f"gridtally-{settings.market}",
        broker_session_timeout=settings.session_seconds,
        broker_heartbeat_interval=min(1, settings.session_seconds / 4),
        broker_request_timeout=max(90, settings.session_seconds),
        consumer_group_instance_id=settings.worker,
        processing_guarantee="exactly_once",
        key_serializer="raw",
        value_serializer="raw",
        producer_compression_type="lz4",
        producer_linger=0.01,
        store="memory://",
        stream_wait_empty=False,
        topic_allow_declare=False,
        topic_disable_leader=True,
        web_enabled=False,
    )


def _credentials(security: Security) -> CredentialsT | None:
    context = security.ssl_context()
    if security.sasl_password is None:
        return faust.SSLCredentials(context) if context else None
    return faust.SASLCredentials(
        username=security.sasl_username,
        password=security.sasl_password.get_secret_value(),
        mechanism=security.sasl_mechanism,
        ssl_context=context,
    )


class EmbeddedWorker(faust.Worker):
    """Only under a worker does `exactly_once` hide aborted records."""

    def __init__(self, app: faust.App) -> None:
        super().__init__(app, loop=app.loop, quiet=True, override_logging=False, redirect_stdouts=False)
        self.spinner = None

    def install_signal_handlers(self) -> None:
        """The process has its own. Faust's would also open a debugger on SIGUSR2."""
