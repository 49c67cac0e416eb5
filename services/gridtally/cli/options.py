"""Options that several commands take."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from pydantic import TypeAdapter, ValidationError
from typer import Option

from gridtally.model.errors import InputError
from gridtally.model.periods import GivenInstant

KAFKA = "Kafka"

Out = Annotated[Path, Option(metavar="DIR", help="Where to write the results.")]
Rules = Annotated[
    str | None, Option(metavar="FILE", envvar="GRIDTALLY_RULES", help="A rulebook, or the name of a preset.")
]

OverKafka = Annotated[
    str | None,
    Option(
        metavar="ADDRESS|local",
        help="Run each service as a process over this broker, or over one started for the purpose.",
        rich_help_panel=KAFKA,
    ),
]
KeptMarket = Annotated[
    str | None,
    Option(
        metavar="NAME", help="Keep the run's topics on the broker, under this name.", rich_help_panel=KAFKA
    ),
]
Kafka = Annotated[
    str,
    Option(
        metavar="ADDRESS", envvar="GRIDTALLY_KAFKA", help="Brokers, as host:port,…", rich_help_panel=KAFKA
    ),
]
Market = Annotated[
    str,
    Option(
        metavar="NAME", envvar="GRIDTALLY_MARKET", help="The prefix of its topics.", rich_help_panel=KAFKA
    ),
]
KafkaConfig = Annotated[
    Path | None,
    Option(
        metavar="FILE", envvar="GRIDTALLY_KAFKA_CONFIG", help="TLS and SASL, in TOML.", rich_help_panel=KAFKA
    ),
]
Host = Annotated[str, Option(envvar="GRIDTALLY_HOST", help="The address to listen on.")]
Postgres = Annotated[
    str | None,
    Option(metavar="DSN", envvar="GRIDTALLY_POSTGRES", help="A PostgreSQL of yours, as postgresql://…"),
]
Rebuild = Annotated[bool, Option("--rebuild", help="Empty the tables, and fill them again from the log.")]


def instant(text: str, flag: str) -> datetime:
    try:
        moment: datetime = TypeAdapter(GivenInstant).validate_python(text)
    except ValidationError:
        raise InputError(
            f"{flag} takes a time with an offset, such as 2026-06-15T12:00+02:00, not {text!r}"
        ) from None
    return moment
