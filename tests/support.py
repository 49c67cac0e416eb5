"""What tests of several areas share."""

import csv
import os
import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest

from gridtally.runtime.kafka.broker import local_broker

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
CASES = ROOT / "tests" / "cases"
GRIDTALLY = [sys.executable, "-m", "gridtally"]


def need(present, what):
    """Skip where something real cannot be had, except in CI, where that is a failure."""
    if present:
        return
    if os.environ.get("CI") == "true":
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


def real_broker(folder, **options):
    need(shutil.which("java") and shutil.which("mvn"), "Java 17 and Maven, to run Apache Kafka")
    return local_broker(folder, print, **options)


def gridtally(*arguments, status=0, **options):
    """Run the command line as a user would, and check its exit status."""
    done = subprocess.run(
        [*GRIDTALLY, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def eventually(condition, seconds=60):
    """Wait for something to become true, and return it."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not so after {seconds} s"
        time.sleep(0.05)
    return result


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def assert_expected(case, out):
    """Compare a case's expected tables with the results, to the letter, in their columns and kinds."""
    tables = sorted((case / "expected").glob("*.csv"))
    assert tables
    for table in tables:
        columns = table.read_text(encoding="utf-8").splitlines()[0].split(",")
        expected, found = rows(table), rows(out / table.name)
        if table.name == "invoices.csv":
            kinds = {"imbalance"} | {row["kind"] for row in expected}
            found = [row for row in found if row["kind"] in kinds]
        found = [{column: row[column] for column in columns} for row in found]
        if table.name == "trades.csv":
            assert sorted(found, key=_contract) == sorted(expected, key=_contract)
        else:
            assert _counted(found) == _counted(expected), table.name


def _contract(trade):
    return trade["start"], trade["minutes"]


def _counted(table):
    return Counter(tuple(row.values()) for row in table)
