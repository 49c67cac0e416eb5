"""Options that several commands take."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

READING, KAFKA = "Files that can be read in two ways", "Kafka"

Out = Annotated[Path, Option(metavar="DIR", help="Where to write the results.")]
Rules = Annotated[
    str | None, Option(metavar="FILE", envvar="GRIDTALLY_RULES", help="A rulebook, or the name of a preset.")
]

Encoding = Annotated[str | None, Option(help="Such as windows-1252 or gb18030.", rich_help_panel=READING)]
DecimalMark = Annotated[
    Literal["point", "comma"] | None, Option(help="The decimal mark.", rich_help_panel=READING)
]
DateOrder = Annotated[
    Literal["dmy", "mdy", "ymd"] | None, Option(help="How to read 01/02/2024.", rich_help_panel=READING)
]
TimeZone = Annotated[str | None, Option(help="The zone of times that name none.", rich_help_panel=READING)]
Lenient = Annotated[
    bool,
    Option(
        "--lenient", help="Take a meter file despite wrong counts or odd intervals.", rich_help_panel=READING
    ),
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
