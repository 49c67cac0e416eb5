"""What users stored with any release opens whole. These folders are never made again or edited."""

import gzip
import json
import shutil
from datetime import UTC

import pytest

from gridtally.market import layout
from gridtally.model.messages import Command, InvoicesIssued, SubmitReadings
from gridtally.runtime import snapshot
from gridtally.runtime.engine import Engine
from gridtally.runtime.logfile import LogReader
from tests.live import items, live_market
from tests.released.make import HERE, LATE, MIDDLE, late_engine, postgres_tool, send
from tests.support import gridtally, rows


@pytest.fixture(params=["0.1.0", "0.2.0"])
def release(request):
    return HERE / request.param


def invoiced(log):
    return sorted(
        (event.month, event.run, *line)
        for event in log
        if type(event) is InvoicesIssued
        for line in zip(event.groups, event.kinds, event.amount_cents, strict=True)
    )


def test_its_log_reads_and_replays_to_the_same_invoices(release, tmp_path):
    gridtally("replay", release / "events.jsonl.gz", "--out", tmp_path)
    logged = invoiced(LogReader(release / "events.jsonl.gz"))
    assert invoiced(LogReader(tmp_path / "events.jsonl.gz")) == logged
    assert len(rows(tmp_path / "invoices.csv")) == len(logged) > 20


def test_its_snapshots_take_a_correction_of_a_packed_day(release):
    *log, end = LogReader(release / "events.jsonl.gz")
    saved = json.loads(gzip.decompress((release / "snapshots.json.gz").read_bytes()))
    restored = Engine(layout())
    for task in restored.tasks:
        body, parcels = saved[task.name]
        parcels = {name: bytes.fromhex(each) for name, each in parcels.items()}
        snapshot.restore(task, snapshot.Snapshot(bytes.fromhex(body), parcels))
    (metering,) = (task.service.state for task in restored.tasks if task.name == "metering/0")
    assert MIDDLE.date() in metering.days.packed

    read = next(each for each in log if type(each) is SubmitReadings and each.start.date() == MIDDLE.date())
    changes = {"kwh": [kwh + 5000 for kwh in read.kwh], "versions": [each + 9 for each in read.versions]}
    later = [each for each in log if isinstance(each, Command) and each.at >= LATE]
    rest = [read.model_copy(update={"id": "correction", "at": LATE, **changes}), *later, end]
    lines = invoiced(restored.send(rest))
    assert lines == invoiced(late_engine(log).send(rest)) != invoiced(late_engine(log).send(rest[1:]))


def test_its_live_market_goes_on_from_its_snapshots_tables_and_keys(release, tmp_path):
    shutil.copy(release / "market.json", tmp_path)
    (tmp_path / "log.sqlite").write_bytes(gzip.decompress((release / "log.sqlite.gz").read_bytes()))
    dump = gzip.decompress((release / "database.sql.gz").read_bytes())
    postgres_tool("psql", tmp_path, "--set", "ON_ERROR_STOP=1", input=dump)
    *log, end = LogReader(release / "events.jsonl.gz")
    key = json.loads((release / "key.json").read_text())["test_operator_key"]

    with live_market(tmp_path, operator_key=key) as market:
        assert market.greeting["Clock"].startswith(f"{MIDDLE.astimezone(UTC):%Y-%m-%d %H:%M}")
        assert items(market.operator, "/v1/orders", status="resting")
        send(market, [each for each in log if isinstance(each, Command) and each.at >= MIDDLE])
        market.step(end.at)
        lines = items(market.operator, "/v1/invoices")
    columns = "month", "run", "group", "kind", "amount_cents"
    assert sorted(tuple(line[name] for name in columns) for line in lines) == invoiced(log)
