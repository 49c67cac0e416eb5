"""`gridtally replay`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from gridtally.cli import options, terminal
from gridtally.cli.output import LOG_NAME, publish
from gridtally.cli.services import runner
from gridtally.model.errors import InputError


def replay(
    log: Annotated[Path, Argument(metavar="LOG", help="A log file, or a folder of results.")],
    out: Annotated[Path | None, Option(metavar="DIR", help="Where to write the results.")] = None,
    rules: Annotated[str | None, Option(metavar="FILE", help="Another rulebook, or a preset's name.")] = None,
    until: Annotated[str | None, Option(metavar="TIME", help="Stop the clock here.")] = None,
    speed: Annotated[float | None, Option(metavar="X", help="Let time pass at X times real time.")] = None,
    verify: Annotated[bool, Option("--verify", help="Recompute every event, and compare.")] = False,
    kafka: options.OverKafka = None,
    market: options.KeptMarket = None,
    kafka_config: options.KafkaConfig = None,
) -> None:
    """Run a log's commands again, under the same rules or others."""
    from gridtally.formats.rules import read_rules
    from gridtally.market import replayed_under
    from gridtally.runtime.logfile import LogReader
    from gridtally.runtime.replay import inputs_of, paced, up_to

    path = log / LOG_NAME if log.is_dir() else log
    if verify:
        if out or rules or until or speed:
            raise InputError(
                "--verify checks a log as it stands, and takes no --out, --rules, --until or --speed"
            )
        _verify(path, kafka, market, kafka_config)
        return
    if out is None:
        raise InputError("give --out DIR for the results, or --verify to check the log")
    if (out / LOG_NAME).resolve() == path.resolve():
        raise InputError("the results would replace the log that is replayed: choose another --out", path)
    if speed is not None and not speed > 0:
        raise InputError(f"--speed must be above zero, not {speed}")

    reader = LogReader(path)
    inputs = inputs_of(reader)
    inputs = replayed_under(inputs, read_rules(rules)) if rules else inputs
    inputs = up_to(inputs, options.instant(until, "--until")) if until else inputs
    inputs = paced(inputs, speed) if speed else inputs
    with runner(reader.header.partitions, kafka, market, kafka_config) as run:
        publish(run(inputs), out, f"Replay of {log.resolve().name}", reader.header.partitions)


def _verify(path: Path, kafka: str | None, market: str | None, kafka_config: Path | None) -> None:
    from gridtally.runtime.logfile import Altered, LogReader
    from gridtally.runtime.replay import Differs, verify

    try:
        with runner(LogReader(path).header.partitions, kafka, market, kafka_config) as run:
            agreed = verify(path, lambda inputs: terminal.with_progress(run(inputs)))
    except (Altered, Differs) as difference:
        terminal.complain(difference)
        raise typer.Exit(1) from None
    terminal.out.print(f"Verified: all {agreed:,} messages follow from the log's commands.")
