"""Settles a month of 12,000 groups from metering events to invoices, against one DuckDB query.

Ours also writes out every provisional and revised line, as the service does. The query gives only the totals.
DuckDB uses every core, so ours runs with a partition on each, and then once more on one core alone.
"""

import json
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime
from pathlib import Path

from measuring import Finished, child, require_same, verdict

PERIODS = 2976

QUERY = """
    SELECT name, sum(sign(wh * price_cents) * ((abs(wh * price_cents) + 500000) // 1000000))::bigint
    FROM (SELECT start, unnest(groups) AS name, unnest(metered_wh) AS wh FROM read_json(
          $readings, columns = {start: 'varchar', groups: 'varchar[]', metered_wh: 'bigint[]'}))
    JOIN read_json($prices, columns = {start: 'varchar', price_cents: 'bigint'}) USING (start)
    GROUP BY name
"""


def generate(folder: Path) -> None:
    import numpy as np
    from settling import FIRST, GROUPS, price_of

    from gridtally.model.messages import PeriodMetered
    from gridtally.model.periods import PERIOD
    from gridtally.runtime.codec import encode

    chance = np.random.default_rng(1)
    # Whatever else the event holds for each group stays zero.
    others = {column: [0] * len(GROUPS) for column in PeriodMetered.columns}
    with (folder / "readings").open("wb") as readings, (folder / "prices").open("wb") as prices:
        for start in (FIRST + slot * PERIOD for slot in range(PERIODS)):
            prices.write(encode(price_of(start, int(chance.integers(-9000, 30_000)))) + b"\n")
            values = {
                "groups": GROUPS,
                "metered_wh": chance.integers(-500_000, 500_000, len(GROUPS)).tolist(),
            }
            metered = PeriodMetered(at=start + PERIOD, sequence=1, start=start, **others | values)
            readings.write(encode(metered) + b"\n")


def ours(folder: Path, partition: int, partitions: int) -> dict[str, int]:
    from settling import opened, step

    from gridtally.model.messages import InvoicesIssued
    from gridtally.runtime.codec import encode
    from gridtally.runtime.layout import Batches
    from gridtally.runtime.trusted import decode_trusted

    task, totals = opened(date(2026, 7, 31), partition, partitions), {}

    def write(output: Batches) -> None:
        for event in (event for batch in output.values() for event in batch):
            encode(event)
            if type(event) is InvoicesIssued:
                totals.update(zip(event.groups, event.amount_cents, strict=True))

    with (folder / "readings").open("rb", 2**22) as readings, (folder / "prices").open("rb") as prices:
        for metered, price in zip(map(decode_trusted, readings), map(decode_trusted, prices), strict=True):
            write(step(task, {"metering.results": [metered], "pricing.results": [price]}, metered.at))
    write(step(task, {}, datetime(2026, 8, 10, tzinfo=UTC)))
    return totals


def with_duckdb(folder: Path) -> dict[str, int]:
    import duckdb

    files = {name: str(folder / name) for name in ("readings", "prices")}
    duckdb.execute("SET enable_progress_bar = false")
    return {name: cents for name, cents in duckdb.execute(QUERY, files).fetchall() if cents}


def in_partitions(folder: str, partitions: int) -> Finished:
    """A process for each, all at once."""
    commands = [[sys.executable, __file__, folder, index, partitions] for index in range(partitions)]
    with ThreadPoolExecutor(partitions) as threads:
        runs = list(threads.map(child, commands))
    totals = {group: cents for run in runs for group, cents in json.loads(run.output).items()}
    cpu_seconds, peak_mib = sum(run.cpu_seconds for run in runs), sum(run.peak_mib for run in runs)
    return Finished(max(run.seconds for run in runs), cpu_seconds, peak_mib, json.dumps(totals))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        generate(Path(folder))
        peer = child([sys.executable, __file__, folder])
        print(f"Settling a month, DuckDB: {peer}")
        for partitions in dict.fromkeys((os.cpu_count() or 1, 1)):
            run = in_partitions(folder, partitions)
            require_same(json.loads(run.output), json.loads(peer.output), "DuckDB")
            ratio = run.seconds / peer.seconds
            aim = verdict(ratio <= 5 and run.peak_mib < 2048, "5, under 2 GiB")
            print(f"  Ours in {partitions} partition(s): {run}\n    {ratio:.1f} times its time, which {aim}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case []:
            main()
        case [folder]:
            print(json.dumps(with_duckdb(Path(folder))))
        case [folder, partition, partitions]:
            print(json.dumps(ours(Path(folder), int(partition), int(partitions))))
