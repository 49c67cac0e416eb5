"""`gridtally export`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from typer import Option

from gridtally.cli import options, terminal
from gridtally.cli.output import LOG_NAME, staged
from gridtally.model.errors import InputError
from gridtally.model.periods import utc_text


def export(
    data: Annotated[Path | None, Option(metavar="DIR", help="The data of `gridtally up`.")] = None,
    kafka: Annotated[
        str | None, Option(metavar="ADDRESS", envvar="GRIDTALLY_KAFKA", help="Or a broker.")
    ] = None,
    out: Annotated[Path, Option(metavar="FILE", help="The log file to write.")] = Path(LOG_NAME),
    market: options.Market = "gridtally",
    kafka_config: options.KafkaConfig = None,
) -> None:
    """Write a live market's log as a file, as far as every service has got."""
    import asyncio

    from gridtally.cli.datafolder import DEFAULT, DataFolder
    from gridtally.market import layout
    from gridtally.runtime.export import export_log
    from gridtally.runtime.kafka.log import KafkaLog
    from gridtally.runtime.kafka.settings import read_settings
    from gridtally.runtime.log import Log

    if out.is_dir():
        raise InputError("this is a folder: --out names the file to write", out)
    with ExitStack() as stack:
        log: Log
        if kafka and kafka != "local" and not data:
            log = KafkaLog(read_settings(kafka, market, kafka_config))
        else:
            log = stack.enter_context(DataFolder(data or DEFAULT).visit_log(kafka_config))
        scratch = stack.enter_context(staged(out.parent))
        with terminal.err.status("Exporting"):
            count, reached = asyncio.run(export_log(log, layout, scratch / out.name))
    terminal.out.print(f"Wrote {terminal.counted(count, 'message')} to {out}, up to {utc_text(reached)}.")
