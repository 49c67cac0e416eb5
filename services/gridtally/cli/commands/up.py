"""`gridtally up`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from gridtally.cli import options
from gridtally.model.errors import InputError

CLOCK = "The clock, which is real unless one of these is given"


def up(
    data: Annotated[
        Path | None,
        Option(metavar="DIR", help="Where the market is kept: ./gridtally-data, or nowhere for a demo."),
    ] = None,
    port: Annotated[int, Option(min=0, max=65535, envvar="GRIDTALLY_PORT")] = 8000,
    host: options.Host = "127.0.0.1",
    demo: Annotated[
        bool, Option("--demo", help="Fill it with simulated groups, at 30 times real time.")
    ] = False,
    rules: options.Rules = None,
    empty: Annotated[
        bool, Option("--empty", help="Set no rules and open no days: leave that to commands.")
    ] = False,
    speed: Annotated[
        float | None, Option(metavar="X", help="X times real time.", rich_help_panel=CLOCK)
    ] = None,
    start: Annotated[
        str | None, Option(metavar="TIME", help="Begin at this time.", rich_help_panel=CLOCK)
    ] = None,
    stepped: Annotated[
        bool, Option("--stepped", help="Move only when told to.", rich_help_panel=CLOCK)
    ] = False,
    kafka: options.OverKafka = None,
    market: options.Market = "gridtally",
    kafka_config: options.KafkaConfig = None,
    postgres: options.Postgres = None,
    rebuild: options.Rebuild = False,
) -> None:
    """Run a live market, with its API and console."""
    from gridtally.cli.live.flags import UpFlags
    from gridtally.cli.live.startup import host_market
    from gridtally.formats.rules import read_rules

    if empty and (demo or rules):
        raise InputError("--empty leaves the rules and the groups to you, and takes no --demo or --rules")
    flags = UpFlags(
        rules=read_rules(rules) if rules else None,
        demo=demo,
        empty=empty,
        speed=speed,
        start=options.instant(start, "--start") if start else None,
        stepped=stepped,
        rebuild=rebuild,
    )
    host_market(flags, data, (host, port), kafka, market, kafka_config, postgres)
