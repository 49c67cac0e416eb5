"""`gridtally serve`."""

from typing import Annotated, Literal

import typer
from typer import Argument, Option

from gridtally.cli import options
from gridtally.model.errors import InputError

NEW_MARKET = "Used only if the market's topics do not exist yet"
PORTS = {
    "clock": 9410,
    "registry": 9411,
    "scheduling": 9412,
    "intraday": 9413,
    "balancing": 9414,
    "metering": 9415,
    "settlement": 9416,
    "marketdata": 9417,
    "reporting": 9418,
    "auction": 9419,
    "grid": 9420,
    "forward": 9421,
    "flexibility": 9422,
    "gateway": 8000,
}


def serve(
    service: Annotated[str, Argument(metavar="SERVICE", help=f"One of {', '.join(PORTS)}.")],
    kafka: options.Kafka,
    market: options.Market = "gridtally",
    kafka_config: options.KafkaConfig = None,
    host: options.Host = "127.0.0.1",
    port: Annotated[
        int | None,
        Option(
            min=0,
            max=65535,
            envvar="GRIDTALLY_PORT",
            help="For health and metrics. Each service has its own.",
        ),
    ] = None,
    worker: Annotated[
        str | None,
        Option(envvar="GRIDTALLY_WORKER", help="A name of its own, under which it resumes without a wait."),
    ] = None,
    session_seconds: Annotated[
        int, Option(min=1, envvar="GRIDTALLY_SESSION_SECONDS", help="A worker silent this long is replaced.")
    ] = 10,
    snapshot_records: Annotated[
        int, Option(min=1, envvar="GRIDTALLY_SNAPSHOT_RECORDS", help="Records between snapshots, at least.")
    ] = 20_000,
    rules: options.Rules = None,
    postgres: options.Postgres = None,
    rebuild: options.Rebuild = False,
    clock: Annotated[
        Literal["real", "stepped"],
        Option(
            envvar="GRIDTALLY_CLOCK",
            help="Whether the broker stamps commands, or their senders do.",
            rich_help_panel=NEW_MARKET,
        ),
    ] = "real",
    partitions: Annotated[
        int, Option(min=1, max=1024, envvar="GRIDTALLY_PARTITIONS", rich_help_panel=NEW_MARKET)
    ] = 2,
    replication: Annotated[
        int | None,
        Option(
            min=1, envvar="GRIDTALLY_REPLICATION", help="Else 3, or every broker.", rich_help_panel=NEW_MARKET
        ),
    ] = None,
    retention_days: Annotated[
        int | None,
        Option(min=1, envvar="GRIDTALLY_RETENTION_DAYS", help="Else for ever.", rich_help_panel=NEW_MARKET),
    ] = None,
) -> None:
    """Run one service of a market on Kafka, until it is stopped."""
    from gridtally.cli.serving import Serving
    from gridtally.runtime.kafka.settings import read_settings

    if service not in PORTS:
        raise InputError(f"there is no service {service!r}: choose one of {', '.join(PORTS)}")
    own = {"worker": worker, "session_seconds": session_seconds, "replication": replication}
    serving = Serving(
        read_settings(kafka, market, kafka_config).model_copy(update=own),
        host,
        PORTS[service] if port is None else port,
        stepped=clock == "stepped",
        partitions=partitions,
        retention_days=retention_days,
    )
    match service:
        case "clock":
            status = serving.clock(rules)
        case "marketdata":
            status = serving.marketdata()
        case "reporting":
            status = serving.reporting(postgres, rebuild)
        case "gateway":
            status = serving.gateway(postgres)
        case _:
            status = serving.service(service, snapshot_records)
    raise typer.Exit(status)
