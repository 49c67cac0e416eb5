"""`replay`, `export` and `diff`."""

from contextlib import ExitStack
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from pydantic import TypeAdapter, ValidationError
from typer import Argument, Option

from gridtally.cli import options, terminal
from gridtally.cli.output import LOG_NAME, publish, staged
from gridtally.cli.runners import runner
from gridtally.model.errors import InputError
from gridtally.model.periods import GivenInstant, utc_text


def instant(text: str, flag: str) -> datetime:
    try:
        moment: datetime = TypeAdapter(GivenInstant).validate_python(text)
    except ValidationError:
        raise InputError(
            f"{flag} takes a time with an offset, such as 2026-06-15T12:00+02:00, not {text!r}"
        ) from None
    return moment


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
    inputs = up_to(inputs, instant(until, "--until")) if until else inputs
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


def diff(
    before: Annotated[Path, Argument(metavar="DIR", help="One folder of results.")],
    after: Annotated[Path, Argument(metavar="DIR", help="Another, such as its replay under other rules.")],
    top: Annotated[int, Option(min=1, help="How many groups to list at each end.")] = 20,
) -> None:
    """Show who gains and who loses from the first result to the second."""
    from gridtally.reporting.comparison import compare

    comparison = compare(before, after)
    changed = [each for each in comparison.accounts if any(each.changes_cents.values())]
    say, money = terminal.out.print, partial(terminal.grouped, places=2)
    say(f"The imbalance price differs in {comparison.prices_changed:,} of {comparison.periods:,} periods.")
    if not changed:
        say("No group gains or loses.")
        return
    kinds = [kind for kind in changed[0].changes_cents if any(each.changes_cents[kind] for each in changed)]
    parts = kinds if len(kinds) > 1 else []
    table = terminal.figures("Group", "Before", "After", "Gain", *parts)
    shown = changed if len(changed) <= 2 * top else changed[:top] + changed[-top:]
    for each in shown:
        amounts = (
            each.before_cents,
            each.after_cents,
            each.gain_cents,
            *(each.changes_cents[k] for k in parts),
        )
        table.add_row(each.group, *map(money, amounts), style="green" if each.gain_cents > 0 else None)
    say(table, soft_wrap=False)
    gains = [each.gain_cents for each in changed]
    winners, losers = sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
    say(f"Gaining: {winners:,}. Losing: {losers:,}. Not listed: {len(changed) - len(shown):,}.")
    say(f"The change is in {' and '.join(kinds)}. The market's own accounts gain {money(-sum(gains))}.")
