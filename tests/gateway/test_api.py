"""Commands, queries, the stream, uploads and the client, on one market. Each test has groups of its own."""

import asyncio
import os
import socket
import subprocess
import sys
from contextlib import aclosing, contextmanager
from datetime import datetime, timedelta
from decimal import Decimal

import httpx
import pytest

from gridtally.client import Client, Problem, Refused
from gridtally.gateway import limits
from gridtally.model.messages import CancelOrder
from tests.formats import market_files as files
from tests.gateway.markets import NOON, evening_market, order, register, send, send_all, streamed
from tests.live import answer, items
from tests.support import ROOT, eventually


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    with evening_market(tmp_path_factory.mktemp("api"), "--stepped") as running:
        yield running


def clients(market, *codes):
    return [market.client(key) for key in register(market, *codes)]


@contextmanager
def connection(market, request):
    url = httpx.URL(market.url)
    with socket.socket() as line:
        line.settimeout(30)
        line.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        line.connect((url.host, url.port))
        line.sendall(f"{request}\r\nHost: x\r\nAuthorization: Bearer {market.operator_key}\r\n\r\n".encode())
        yield line


def test_repeated_id_has_no_effect_and_gets_the_first_answer(market):
    own, other = clients(market, "I1", "I2")
    first = send(own, order("a"), headers={"Idempotency-Key": "k"})
    assert send(own, order("b", id="k")) == first | {"repeat": True}
    assert send(market.client(market.key("group", "I1")), order("c", id="k"))["repeat"]
    assert answer(own.get("/v1/outcome?id=k")) == first
    assert other.get("/v1/outcome?id=k").status_code == 404
    assert not send(other, order("d", id="k"))["repeat"]
    assert [[row["order"] for row in items(each, "/v1/orders")] for each in (own, other)] == [["a"], ["d"]]


def test_bulk_has_an_outcome_for_each_and_a_malformed_one_stops_all(market):
    (own,) = clients(market, "B1")
    problem = answer(own.post("/v1/commands/bulk", json=[order("a"), order("b", prise=1)]), 400)
    assert problem["detail"].startswith("command 1: prise")
    for repeat in (False, True):
        sent = own.post(
            "/v1/commands/bulk", json=[order("c"), order("d", mw="0.01")], headers={"Idempotency-Key": "k"}
        )
        assert [(each["id"], each["outcome"], each["repeat"]) for each in answer(sent)] == [
            ("k/0", "accepted", repeat),
            ("k/1", "refused", repeat),
        ]
    assert [row["order"] for row in items(own, "/v1/orders")] == ["c"]


def test_refusal_is_a_problem_with_the_markets_reason(market):
    (own,) = clients(market, "R1")
    response = own.post("/v1/commands", json=order("a", start="2026-06-14T10:00:00Z", id="late"))
    assert response.headers["content-type"] == "application/problem+json"
    assert (answer(response, 422)["reason"], response.json()["id"]) == ("gate_closed", "late")
    assert send(own, order("a", at=NOON), 400)["detail"].startswith("at: ")


def test_nul_in_a_senders_text_does_not_stop_reporting(market):
    (own,) = clients(market, "N1")
    names = {"id": "\uffff", "sender": "N1", "receiver": files.AMPRION_TSO}
    times = {"created": NOON, "start": "2026-06-14T22:00:00Z", "end": "2026-06-15T22:00:00Z"}
    fault = {"code": "A04", "detail": "a\0 \\u0000 \\\0"}
    document = {"dialect": "ess", "labels": [], "fault": fault, **names, **times}
    schedule = {"type": "SubmitSchedule", "day": "2026-06-15", "schedule_version": 1, "series": []}
    send(own, schedule | {"id": "nul", "document": document}, 422)
    assert answer(own.get("/v1/outcome?id=nul"))["objections"][0]["detail"] == "a\ufffd \\u0000 \\\ufffd"


def test_pages_give_every_row_once_in_either_order_while_rows_are_added(market):
    (own,) = clients(market, "P1")
    names = [f"o{number}" for number in range(23)]
    send_all(own, [order(name) for name in names])
    assert [row["order"] for row in items(own, "/v1/orders", limit=5)] == names
    newest = answer(own.get("/v1/orders?limit=3&sort=descending"))
    send(own, order("later"))
    rest = items(own, "/v1/orders", limit=4, sort="descending", after=newest["next"])
    assert [row["order"] for row in newest["items"] + rest] == names[::-1]
    assert answer(own.get("/v1/orders?limit=24"))["next"] is None
    for mistake in ("after=nonsense", "limit=0", "stauts=resting", "from=2026-06-15T10:00"):
        assert answer(own.get(f"/v1/orders?{mistake}"), 400)["reason"] == "invalid"


def test_stream_resumes_with_nothing_lost_or_doubled(market):
    (own,) = clients(market, "S1")
    send_all(own, [order(f"o{number}") for number in range(150)])
    paged = items(own, "/v1/events", limit=70)
    last, middle = paged[-1]["position"], paged[200]["position"]
    assert streamed(own, middle) + streamed(own, last, headers={"Last-Event-ID": str(middle)}) == paged


def test_client_that_reads_nothing_holds_up_nobody(market):
    (own,) = clients(market, "L1")
    # Each refusal quotes its price, and together they are more than the sockets between us can hold.
    flood = [order(f"o{number}", price="9" * 40_000) for number in range(80)]
    with connection(market, "GET /v1/stream HTTP/1.1") as stalled:
        assert stalled.recv(12) == b"HTTP/1.1 200"
        with connection(market, "POST /v1/commands HTTP/1.1\r\nContent-Length: 100"):
            for _ in range(3):
                assert {each["outcome"] for each in answer(own.post("/v1/commands/bulk", json=flood))} == {
                    "refused"
                }
            position = market.step(0)["position"]
            send(own, order("after"))
            assert "after" in [each["event"].get("order") for each in streamed(own, position + 2, position)]


def test_too_large_a_request_is_refused_before_it_is_read(market):
    for path, most in (("commands", limits.COMMAND_BYTES), ("readings/file", limits.UPLOAD_BYTES)):
        with connection(market, f"POST /v1/{path} HTTP/1.1\r\nContent-Length: {most + 1}") as line:
            assert line.recv(12) == b"HTTP/1.1 413"
    assert market.operator.post("/v1/keys", content=iter([b" " * 4000] * 2)).status_code == 413
    assert (
        market.operator.post("/v1/commands/bulk", json=[{}] * (limits.BULK_COMMANDS + 1)).status_code == 413
    )


def test_client_has_only_so_many_streams_and_gets_them_back(market):
    client = market.client(market.key("regulator"))

    def opened():
        return client.send(client.build_request("GET", "/v1/stream"), stream=True)

    streams = [opened() for _ in range(limits.STREAMS_EACH + 1)]
    assert [each.status_code for each in streams] == [200] * limits.STREAMS_EACH + [429]
    for each in streams:
        each.close()
    eventually(lambda: opened().is_success)


def test_revoked_key_fails_at_once_and_its_stream_ends(market):
    key = market.key("regulator")
    client = market.client(key)
    with client.stream("GET", "/v1/stream") as stream:
        assert answer(market.operator.delete(f"/v1/keys/{key.split('_')[1]}"))["revoked"]
        assert answer(client.get("/v1/status"), 401)["reason"] == "bad_key"
        register(market, "SECRET")
        assert b"SECRET" not in stream.read()
    assert key not in market.operator.get("/v1/keys").text


def test_key_without_its_scheme_is_not_taken_for_nobody(market):
    response = market.client().get("/v1/events", headers={"Authorization": market.operator_key})
    assert answer(response, 401)["reason"] == "bad_key"


def test_tso_finds_its_answers_under_its_own_ids(market):
    tso, position = market.client(market.key("tso")), market.step(0)["position"]
    send(tso, {"type": "ReportImbalance", "id": "mine", "area": "Amprion", "mw": "1e99"}, 422)
    (found,) = items(tso, "/v1/events", types="CommandAnswered", after=position)
    assert (found["event"]["cause"], found["event"]["objections"][0]["source"]) == ("mine", "mine")


@pytest.mark.parametrize(("dialect", "root"), [("ess", "AcknowledgementMessage"), ("iec", "_MarketDocument")])
def test_schedule_file_is_answered_in_its_dialect(market, dialect, root):
    seller, buyer = f"{dialect}-S", f"{dialect}-B"
    own, other = clients(market, seller, buyer)

    def upload(client, sender, mw, key):
        content = files.schedule(dialect, sender, files.series(seller, buyer, mw))
        return client.post("/v1/schedules/file", content=content, headers={"Idempotency-Key": key})

    accepted = upload(own, seller, 5, "first")
    assert (accepted.status_code, root in accepted.text) == (200, True), accepted.text
    assert upload(own, seller, 5, "first").status_code == 200
    assert upload(own, seller, 6, "stale").status_code == 409
    assert upload(other, seller, 5, "forged").status_code == 403
    assert upload(other, buyer, 4, "first").status_code == 200
    documents = items(own, "/v1/documents")
    assert documents[0]["xml"] == accepted.text
    assert [each["kind"] for each in documents].count("ACK") == 2
    assert "ANO" in [each["kind"] for each in documents]
    assert {each["group"] for each in documents} == {f"{seller}@Amprion"}
    assert len(items(own, "/v1/schedules")) == 1
    assert answer(own.post("/v1/schedules/file", content=b"<broken"), 400)["reason"] == "unreadable"


def test_mscons_file_becomes_readings_once(market):
    (own,) = clients(market, "M1")
    sender, first = market.client(market.key("meter_operator")), datetime.fromisoformat("2026-06-14T12:00Z")

    def upload(meter, **parameters):
        content = files.profile("1.5", "2", meter=meter, first=first, created="202606141500")
        headers = {"Idempotency-Key": meter.ljust(80, "x")}
        return sender.post("/v1/readings/file", content=content, params=parameters, headers=headers)

    assert "?group=" in answer(upload("loose"), 400)["detail"]
    send(sender, {"type": "RegisterMeter", "group": "M1", "meter": "known"})
    for repeat in (False, True):
        outcomes = answer(upload("known"))["outcomes"] + answer(upload("loose", group="M1"))["outcomes"]
        assert [(each["outcome"], each["repeat"]) for each in outcomes] == [("accepted", repeat)] * 4
    assert [row["energy_wh"] for row in items(own, "/v1/readings")] == [1500, 2000] * 2


async def test_client_sends_pages_streams_and_steps(market):
    (key,) = register(market, "C1")
    async with Client(market.url, key) as client, Client(market.url, market.operator_key) as operator:
        before = await client.status()
        terms = {"price": Decimal("0.07"), "start": datetime.fromisoformat(NOON)}
        await client.send_many(order(name, **terms) for name in "abc")
        assert (await client.send(CancelOrder(id="x", group="C1", order="b"))).outcome == "accepted"
        with pytest.raises(Refused, match="unknown_order"):
            await client.send({"type": "CancelOrder", "order": "b"})
        resting = client.rows("/orders", status="resting", from_=terms["start"], limit=1)
        assert [(row["order"], row["price_cents"]) async for row in resting] == [("a", 7), ("c", 7)]
        assert len([row async for row in client.rows("events", types="OrderPlaced", limit=2)]) == 3
        async with aclosing(client.stream("OrderRemoved", after=before.position)) as events:
            assert (await anext(events)).fields["order"] == "b"
        with pytest.raises(Problem, match="forbidden"):
            await client.step(timedelta(minutes=1))
        assert (await operator.step(timedelta(minutes=1))).reported == before.now + timedelta(minutes=1)


async def test_client_that_gives_up_names_the_ids_to_send_again():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        async with Client(f"http://127.0.0.1:{closed.getsockname()[1]}", retry_seconds=0.1) as client:
            with pytest.raises(Problem, match="unreachable") as raised:
                await asyncio.wait_for(client.send(order("a", id="mine")), 30)
    assert raised.value.ids == ["mine"]


def test_client_loads_nothing_of_the_server():
    script = "import sys, gridtally.client; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert {name.split(".")[1] for name in loaded if name.startswith("gridtally.")} == {"client"}


def test_example_bot_buys_and_prints_what_its_readme_shows(market):
    key, seller_key = register(market, "BOT", "SELLER")
    seller, start, folder = market.client(seller_key), "2026-06-15T18:00:00Z", ROOT / "examples/trading_bot"
    send(seller, order("first", "sell", "80", "2", start))
    command = [sys.executable, folder / "bot.py", "--url", market.url, "--start", start]
    with subprocess.Popen(command, env=os.environ | {"GRIDTALLY_KEY": key}, stdout=subprocess.PIPE) as bot:
        try:
            eventually(lambda: items(seller, "/v1/fills"))
            send(seller, order("second", "sell", "90", "4", start))
            said = bot.communicate(timeout=60)[0].decode()
        finally:
            bot.kill()
    assert bot.returncode == 0
    assert f"```text\n{said}```" in (folder / "README.md").read_text()
