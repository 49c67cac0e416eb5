"""A small live market on the evening before 15 June 2026, and what to send it."""

import asyncio
import json
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

import asyncpg

from gridtally.reporting.store.database import KEPT_TABLES, quoted
from gridtally.reporting.store.embedded import running_dsn
from tests.live import answer, items, live_market

EVENING = "2026-06-14T16:00:00Z"
NOON = "2026-06-15T10:00:00Z"


@contextmanager
def evening_market(data, *flags):
    with live_market(data, "--start", EVENING, *flags) as market:
        yield market


def register(market, *codes, area="Amprion"):
    """Register groups, and return a key of each."""
    send_all(market.operator, [{"type": "RegisterGroup", "group": code, "area": area} for code in codes])
    return [market.key("group", f"{code}@{area}") for code in codes]


def order(name, side="buy", price="50", mw="1", start=NOON, **more):
    terms = {"side": side, "start": start, "minutes": 15, "price": price, "mw": mw}
    return {"type": "PlaceOrder", "order": name, **terms, **more}


def send(client, command, status=200, **options):
    return answer(client.post("/v1/commands", json=command, **options), status)


def send_all(client, commands):
    outcomes = answer(client.post("/v1/commands/bulk", json=commands))
    assert [each for each in outcomes if each["outcome"] != "accepted"] == []
    return outcomes


def streamed(client, until, after=0, **options):
    """The stream's events up to a position, in the form of /v1/events."""
    found, position = [], None
    with client.stream("GET", "/v1/stream", params={"after": after}, **options) as response:
        assert response.status_code == 200
        lines = response.iter_lines()
        for line in lines:
            if line.startswith("id: "):
                position = int(line[4:])
            elif line.startswith("data: ") and position <= until:
                found.append({"position": position, "event": json.loads(line[6:])})
            elif not line and position >= until:
                return found
    raise AssertionError("the stream ended")


def explained_lines(client):
    """Every invoice line with its periods, once each is seen to add up."""
    found = []
    for line in items(client, "/v1/invoices"):
        asked, periods = {name: line[name] for name in ("group", "month", "run", "kind")} | {"limit": 60}, []
        while asked.get("after", True):
            page = answer(client.get("/v1/invoices/explanation", params=asked))
            periods, asked["after"] = periods + page["periods"], page["next"]
        assert sum(each["billed_cents"] for each in periods) == line["amount_cents"], line
        for period in periods:
            assert_adds_up(period)
        found.append((line, periods))
    return found


def assert_adds_up(period):
    signs, line = {"feed_in": 1, "withdrawal": -1}, period["line"]
    metered_wh = sum(signs[each["direction"]] * each["energy_wh"] for each in period["readings"])
    assert metered_wh == line["metered_wh"], period
    assert sum(each["energy_wh"] for each in period["parts"]) == line["position_wh"], period
    exact_cents = Decimal(line["imbalance_wh"] * period["price"]["price_cents"]) / 10**6
    assert abs(exact_cents - line["amount_cents"]) <= Decimal("0.5"), period


def in_database(data, work):
    async def connected():
        connection = await asyncpg.connect(running_dsn(data / "postgres"))
        try:
            await connection.execute("SET search_path = gridtally")
            return await work(connection)
        finally:
            await connection.close()

    return asyncio.run(connected())


def projected_tables(data):
    async def read(connection):
        names = await connection.fetch("SELECT tablename FROM pg_tables WHERE schemaname = 'gridtally'")
        return {
            name: await connection.fetchrow(
                f"SELECT count(*), md5(string_agg(t::text, '' ORDER BY t::text)) FROM {quoted(name)} AS t"
            )
            for (name,) in names
            if name not in (*KEPT_TABLES, "progress")
        }

    return in_database(data, read)


def living_processes():
    """The parent of each process that is no zombie."""
    parents = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, parent = stat.read_text().rpartition(") ")[2].split()[:2]
        except (OSError, ValueError):
            continue
        if state != "Z":
            parents[int(stat.parent.name)] = int(parent)
    return parents


def descendants(pid):
    parents, found = living_processes(), {pid}
    while more := {child for child, parent in parents.items() if parent in found} - found:
        found |= more
    return found - {pid}
