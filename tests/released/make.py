"""Store this release's formats, for later ones to open: `python -m tests.released.make`.

The folder gets a log file of every market, a live market's data as it stood in the middle of that log,
and every task's snapshot from when the first days had been packed.
"""

import gzip
import json
import shutil
import subprocess
import tempfile
from importlib.metadata import version
from pathlib import Path

from gridtally.cli.datafolder import DataFolder
from gridtally.market import layout
from gridtally.model.messages import Command, OpenDays, Tick
from gridtally.reporting.store import embedded
from gridtally.runtime import snapshot
from gridtally.runtime.engine import Engine
from gridtally.runtime.logfile import LogWriter
from tests.live import answer, live_market
from tests.sandbox import local
from tests.whole_market import whole_market

HERE = Path(__file__).parent
MIDDLE, LATE = local("06-15 11:50"), local("06-25 12:00")


def send(market, commands):
    body = [each.model_dump(mode="json") for each in commands]
    for first in range(0, len(body), 500):
        answer(market.operator.post("/v1/commands/bulk", json=body[first : first + 500]))


def postgres_tool(name, data, *arguments, **options):
    with DataFolder(data).visit_database() as database:
        command = [embedded._binaries(data / "postgres") / name, "--dbname", database.dsn, *arguments]
        return subprocess.run(command, check=True, capture_output=True, **options).stdout


def late_engine(messages):
    """Old days are packed as a later one draws near, so one more is opened."""
    engine, day = Engine(layout()), LATE.date()
    engine.send([each for each in messages if isinstance(each, Command) and each.at < LATE])
    engine.send([OpenDays(id="late", first_day=day, last_day=day), Tick(at=LATE)])
    return engine


def write_snapshots(folder, inputs):
    saved = {task.name: snapshot.take(task) for task in late_engine(inputs).tasks}
    (folder / "snapshots.json.gz").write_bytes(gzip.compress(json.dumps(saved, default=bytes.hex).encode()))


if __name__ == "__main__":
    folder, inputs = HERE / version("gridtally"), whole_market()
    folder.mkdir()
    with LogWriter(folder / "events.jsonl.gz", 1) as writer:
        for message in Engine(layout()).run(inputs):
            writer.add(message)
    write_snapshots(folder, inputs)
    with tempfile.TemporaryDirectory() as name:
        data = Path(name)
        with live_market(data, "--stepped", "--empty") as market:
            send(market, [each for each in inputs if isinstance(each, Command) and each.at < MIDDLE])
            market.step(MIDDLE)
        shutil.copy(data / "market.json", folder)
        (folder / "log.sqlite.gz").write_bytes(gzip.compress((data / "log.sqlite").read_bytes()))
        (folder / "database.sql.gz").write_bytes(gzip.compress(postgres_tool("pg_dump", data)))
        # It opens nothing but a copy of this folder's own database.
        (folder / "key.json").write_text(json.dumps({"test_operator_key": market.operator_key}) + "\n")
