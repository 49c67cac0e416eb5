"""Settles a month of 12,000 groups from metering events to invoices, against one DuckDB query.

Ours also writes out every provisional and revised line, as the service does. The query gives only the totals.
"""

import json
import sys
import tempfile
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from measuring import child, require_same, verdict

GROUPS = [f"G{number}@A{number % 4}" for number in range(12_000)]
FIRST, PERIODS = datetime(2026, 6, 30, 22, tzinfo=UTC), 2976
QUARTER = timedelta(minutes=15)

QUERY = """
    SELECT name, sum(sign(wh * price_cents) * ((abs(wh * price_cents) + 500000) // 1000000))::bigint
    FROM (SELECT start, unnest(groups) AS name, unnest(metered_wh) AS wh FROM read_json(
          $readings, columns = {start: 'varchar', groups: 'varchar[]', metered_wh: 'bigint[]'}))
    JOIN read_json($prices, columns = {start: 'varchar', price_cents: 'bigint'}) USING (start)
    GROUP BY name
"""


def generate(folder: Path) -> None:
    import numpy as np

    from gridtally.balancing.imbalance_price import imbalance_price
    from gridtally.model.messages import PeriodMetered, PriceBasis
    from gridtally.model.rulebook import PriceRules
    from gridtally.runtime.codec import encode

    chance = np.random.default_rng(1)
    # Whatever else the event holds for each group stays zero.
    others = {column: [0] * len(GROUPS) for column in PeriodMetered.columns}
    with (folder / "readings").open("wb") as readings, (folder / "prices").open("wb") as prices:
        for start in (FIRST + slot * QUARTER for slot in range(PERIODS)):
            price = imbalance_price(
                start, PriceBasis(balance_kw=0), int(chance.integers(-9000, 30_000)), PriceRules()
            )
            prices.write(encode(price.model_copy(update={"at": start + QUARTER})) + b"\n")
            values = {
                "groups": GROUPS,
                "metered_wh": chance.integers(-500_000, 500_000, len(GROUPS)).tolist(),
            }
            metered = PeriodMetered(at=start + QUARTER, sequence=1, start=start, **others | values)
            readings.write(encode(metered) + b"\n")


def ours(folder: Path) -> dict[str, int]:
    from gridtally.market import layout
    from gridtally.model.messages import DaysOpened, GroupRegistered, InvoicesIssued, Message, Tick
    from gridtally.runtime.codec import encode
    from gridtally.runtime.layout import Stream
    from gridtally.runtime.task import Task
    from gridtally.runtime.trusted import decode_trusted
    from gridtally.settlement.service import Settlement

    task, totals = Task(layout(), Settlement, 0), {}

    def step(batches: dict[str, list[Message]], until: datetime) -> None:
        for index, stream in enumerate(task.inputs):
            task.feed(index, [*batches.get(stream.topic, ()), Tick(at=until, sequence=2)])
        output = task.step()
        for event in (event for batch in output.values() for event in batch):
            encode(event)
        for event in output.get(Stream("settlement.invoices"), ()):
            if type(event) is InvoicesIssued:
                totals.update(zip(event.groups, event.amount_cents, strict=True))

    before = FIRST - timedelta(days=3)
    groups = [GroupRegistered(at=before, group=group, kind="mixed", manager=None) for group in GROUPS]
    days = DaysOpened(at=before, first_day=date(2026, 7, 1), last_day=date(2026, 7, 31))
    step({"registry.events": [days, *groups]}, before)
    with (folder / "readings").open("rb", 2**22) as readings, (folder / "prices").open("rb") as prices:
        for metered, price in zip(map(decode_trusted, readings), map(decode_trusted, prices), strict=True):
            step({"metering.results": [metered], "pricing.results": [price]}, metered.at)
    step({}, datetime(2026, 8, 10, tzinfo=UTC))
    return totals


def with_duckdb(folder: Path) -> dict[str, int]:
    import duckdb

    files = {name: str(folder / name) for name in ("readings", "prices")}
    duckdb.execute("SET enable_progress_bar = false")
    return {name: cents for name, cents in duckdb.execute(QUERY, files).fetchall() if cents}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        generate(Path(folder))
        run, peer = (child([sys.executable, __file__, who, folder]) for who in ("ours", "duckdb"))
    require_same(json.loads(run.output), json.loads(peer.output), "DuckDB")
    ratio = run.seconds / peer.seconds
    print(f"Settling a month: {run}\n  DuckDB: {peer}")
    print(
        f"  {ratio:.1f} times its time, which {verdict(ratio <= 5 and run.peak_mib < 2048, '5, under 2 GiB')}"
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        print(json.dumps({"ours": ours, "duckdb": with_duckdb}[sys.argv[1]](Path(sys.argv[2]))))
    else:
        main()
