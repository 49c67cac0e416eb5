"""Cases sent through HTTP, and read back through the queries alone."""

import asyncio
import csv
import os
import subprocess
from contextlib import ExitStack
from datetime import datetime

import pytest

from gridtally.client import Client
from gridtally.formats.cases import read_case
from gridtally.market import to_last_invoice
from gridtally.model.groups import split_group
from gridtally.model.units import fixed
from gridtally.reporting.store.embedded import embedded_postgres
from gridtally.runtime.process import READY
from tests.gateway.markets import NOON, explained_lines, order, register, send, send_all
from tests.live import answer, items, live_market
from tests.support import CASES, assert_expected, eventually, gridtally, rows

CASE = CASES / "quarter-hour"


async def play(market, case):
    *commands, last_tick = to_last_invoice(read_case(case).commands)
    async with Client(market.url, market.operator_key) as client:
        outcomes = await client.send_many(commands)
        await client.step(last_tick.at)
    return outcomes


def results(client, outcomes):
    def code(row):
        return split_group(row["group"])[0]

    fills = items(client, "/v1/fills")
    return {
        "rejections": [[each.source, each.reason] for outcome in outcomes for each in outcome.objections],
        "invoices": [
            [row["month"], row["run"], code(row), row["kind"], fixed(row["amount_cents"], 2)]
            for row in items(client, "/v1/invoices")
        ],
        "imbalances": [
            [row["start"], code(row)]
            + [fixed(row[name], 6) for name in ("metered_wh", "position_wh", "imbalance_wh")]
            + [fixed(row[name], 2) for name in ("price_cents", "amount_cents")]
            for row in items(client, "/v1/imbalances")
            if row["metered_wh"] or row["position_wh"]
        ],
        "prices": [
            [row["start"], fixed(row["balance_kw"], 3)]
            + ["" if row[name] is None else fixed(row[name], 2) for name in ("index_cents", "price_cents")]
            for row in items(client, "/v1/prices")
        ],
        "activations": [
            [row["start"], row["source"], code(row), *row["detail"].split()]
            + [fixed(row[name], places) for name, places in (("energy_wh", 6), ("amount_cents", 2))]
            for row in items(client, "/v1/parts", kind="balancing_energy")
        ],
        "trades": [
            [buy[name] for name in ("at", "start", "minutes")]
            + [fixed(buy["price_cents"], 2), fixed(buy["power_kw"] // 100, 1)]
            + [code(buy), code(sell), buy["order"], sell["order"]]
            for buy, sell in zip(fills[::2], fills[1::2], strict=True)
        ],
    }


def check_rebuild(data, flags, key, invoice_lines):
    """It greets only once every service is at work, and a restart of reporting would not rebuild again."""
    with live_market(data, *flags, "--rebuild", operator_key=key) as market:
        assert (data / "logs" / "metering.log").read_text().count(READY) == 2
        assert len(items(market.operator, "/v1/invoices")) == invoice_lines

        def reporting():
            command = ["ps", "-ww", "-o", "ni=,args=", "--ppid", str(market.process.pid)]
            lines = subprocess.check_output(command, text=True).splitlines()
            return next(line.split() for line in lines if " serve reporting " in line)

        assert "--rebuild" not in reporting()
        eventually(lambda: int(reporting()[0]) == min(19, os.nice(0) + 10))


@pytest.mark.parametrize("log", ["local", "kafka"])
def test_case_sent_through_http_gives_its_expected_results(log, request, market_name, tmp_path):
    with ExitStack() as stack:
        flags = ["--stepped", "--empty"]
        if log == "kafka":
            dsn, _ = stack.enter_context(embedded_postgres(tmp_path / "own", tmp_path / "postgres.log"))
            broker = request.getfixturevalue("broker")
            flags += ["--kafka", broker.address, "--market", market_name, "--postgres", dsn]
        running = stack.enter_context(ExitStack())
        market = running.enter_context(live_market(tmp_path / "data", *flags))
        found = results(market.operator, asyncio.run(play(market, CASE)))
        assert len(explained_lines(market.operator)) == len(found["invoices"])
        gridtally("export", "--data", tmp_path / "data", "--out", tmp_path / "events.jsonl.gz")
        if log == "kafka":
            running.close()
            check_rebuild(tmp_path / "data", flags, market.operator_key, len(found["invoices"]))
    assert market.process.returncode == 0, market.said()
    for name, table in found.items():
        with (tmp_path / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows([rows(CASE / "expected" / f"{name}.csv")[0], *table])
    assert_expected(CASE, tmp_path)
    gridtally("replay", tmp_path / "events.jsonl.gz", "--verify")


def reading(group, kwh, version, at, meter="m"):
    columns = {"meters": meter, "groups": group, "directions": "feed_in", "kwh": kwh, "versions": version}
    return {"type": "SubmitReadings", "at": at, "start": NOON} | {
        name: [value] for name, value in columns.items()
    }


def test_every_invoice_line_is_explained_through_corrections_and_moved_readings(tmp_path):
    with live_market(tmp_path, "--stepped", "--empty") as market:
        operator = market.operator
        send(operator, {"type": "OpenDays", "at": "2026-06-14T16:00:00Z", "last_day": "2026-06-15"})
        key, _ = register(market, "A", "B")
        bid = {"bid": "u", "product": "aFRR", "direction": "up", "start": NOON, "price": "100", "mw": "50"}
        send_all(
            operator,
            [
                order("s", "sell", group="A", minutes=60),
                order("b", "buy", group="B", minutes=60),
                {"type": "SubmitBid", "group": "B", **bid},
                {"type": "ReportImbalance", "area": "Amprion", "mw": "8", "at": NOON},
                reading("A", "1000", 1, "2026-06-15T11:00:00Z"),
                # At the very instant of the first run, and so too late for it.
                reading("A", "1200", 2, "2026-07-09T22:00:00Z"),
                reading("B", "1200", 3, "2026-08-20T00:00:00Z"),
                # There and back between two runs bills nothing.
                reading("A", "7", 4, "2026-09-20T00:00:00Z"),
                reading("B", "1200", 5, "2026-09-21T00:00:00Z"),
                reading("A", "0.001", 1, "2026-10-20T00:00:00Z", "late"),
                reading("A", "30", 2, "2026-10-21T00:00:00Z", "late"),
            ],
        )
        market.step(datetime.fromisoformat("2027-03-01T00:00:00Z"))
        lines = explained_lines(operator)
        assert {line["kind"] for line, _ in lines} == {"imbalance", "intraday", "balancing_energy"}
        metered = {
            (line["run"], line["group"][0]): period["line"]["metered_wh"] // 1000
            for line, periods in lines
            for period in periods
            if line["kind"] == "imbalance" and period["start"] == NOON
        }
        assert metered == {
            (1, "A"): 1000,
            (1, "B"): 0,
            (2, "A"): 1200,
            (3, "A"): 0,
            (3, "B"): 1200,
            (5, "A"): 30,
        }
        assert explained_lines(market.client(key)) == [each for each in lines if each[0]["group"][0] == "A"]
        (as_invoiced,) = items(operator, "/v1/imbalances", group="A", start=NOON, run=2)
        assert as_invoiced["metered_wh"] == 1_200_000
        no_line = operator.get("/v1/invoices/explanation?group=A&month=2026-06&run=4")
        assert answer(no_line, 404)["reason"] == "not_found"
