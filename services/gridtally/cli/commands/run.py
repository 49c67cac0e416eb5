"""`gridtally run`."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from gridtally.cli import options, terminal
from gridtally.cli.output import publish
from gridtally.cli.reading_flags import reading_flags
from gridtally.cli.services import runner

if TYPE_CHECKING:
    from gridtally.formats.tables import ReadOptions


@reading_flags()
def run(
    case: Annotated[Path, Argument(metavar="CASE", help="A folder of tables: what was sent, and when.")],
    out: options.Out,
    rules: options.Rules = None,
    *,
    reading: "ReadOptions",
    kafka: options.OverKafka = None,
    market: options.KeptMarket = None,
    kafka_config: options.KafkaConfig = None,
) -> None:
    """Run a case to its last invoice, and write the results."""
    from gridtally.formats.cases import read_case
    from gridtally.formats.rules import read_rules
    from gridtally.market import to_last_invoice

    # A case is many objects and no cycles, so the collector need never look through it.
    gc.disable()
    with terminal.err.status("Reading the case"):
        read = read_case(case, read_rules(rules, reading) if rules else None, reading)
    gc.freeze()
    gc.enable()
    terminal.notify(read.notices)
    partitions = 2 if kafka else 1
    with runner(partitions, kafka, market, kafka_config) as run_market:
        publish(run_market(to_last_invoice(read.take_commands())), out, case.resolve().name, partitions)
