"""The Faust app as a process on a real broker."""

import asyncio
import json
import subprocess
import sys
from contextlib import ExitStack

import httpx
import pytest
from aiokafka import AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, RecordsToDelete
from faust.transport.drivers.aiokafka import credentials_to_aiokafka_auth
from prometheus_client.utils import floatToGoString

from gridtally.marketdata.desk import TRADES, Desk
from gridtally.model.errors import Unavailable
from gridtally.model.messages import TradeExecuted
from gridtally.model.periods import DAY
from gridtally.runtime.codec import encode
from gridtally.runtime.kafka.guard import started
from gridtally.runtime.kafka.log import TASK_HEADER, KafkaLog
from gridtally.runtime.kafka.settings import KafkaSettings, Security
from gridtally.runtime.layout import Stream
from gridtally.runtime.log import Entry, read_span
from gridtally.streaming import records
from gridtally.streaming.configuration import faust_app
from tests.marketdata.markets import (
    expected,
    following,
    halves,
    open_topics,
    shown,
    topics_after,
    until,
    write,
)
from tests.random_market import random_market

SERVE = """
import sys
from gridtally.runtime.kafka.settings import KafkaSettings
from gridtally.streaming.app import serve
sys.exit(serve(KafkaSettings(servers=sys.argv[1], market=sys.argv[2], worker="one"), "127.0.0.1", 0))
"""


class App:
    def __init__(self, settings, folder, cleanup):
        self.output = folder / "output"
        self.home = folder / "home"
        self.home.mkdir(exist_ok=True)
        command = [sys.executable, "-c", SERVE, settings.servers, settings.market]
        with self.output.open("w") as file:
            self.process = subprocess.Popen(command, cwd=self.home, stdout=file, stderr=file)
        cleanup.callback(self.kill)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def logged(self, beginning):
        lines = map(json.loads, self.output.read_text().split("\n")[:-1])
        return [line for line in lines if line["message"].startswith(beginning)]

    def get(self, path):
        return httpx.get(f"http://127.0.0.1:{self.logged('listening')[0]['port']}{path}", trust_env=False)


async def abort(settings, trades):
    async with AIOKafkaProducer(**settings.client_options(), transactional_id=settings.market) as producer:
        await producer.begin_transaction()
        for trade in trades:
            await producer.send(f"{settings.market}.{TRADES}", encode(trade), headers=[(TASK_HEADER, b"")])
        await producer.flush()
        await producer.abort_transaction()


async def compacted(log):
    last = {each.key: each async for batch in read_span(log, records.OUTPUT, 0) for each in batch}
    return {key: record for key, record in last.items() if record.value}


async def test_figures_stay_right_through_a_kill_beside_an_aborted_transaction(broker, market_name, tmp_path):
    settings = KafkaSettings(servers=broker.address, market=market_name)
    log, topics = KafkaLog(settings), topics_after(random_market(3))
    first, second = halves(topics)
    trades = [each for each in topics[TRADES] if type(each) is TradeExecuted and not each.self_trade]
    with ExitStack() as cleanup:
        app = App(settings, tmp_path, cleanup)
        await until(lambda: app.logged("waiting for the market"))
        assert (app.get("/healthz").status_code, app.get("/readyz").status_code) == (200, 503)
        await open_topics(log)
        await abort(settings, trades)
        await write(log, first)
        async with following(log) as feed:
            await until(lambda: shown(feed) == expected(first))
            await until(lambda: app.get("/readyz").status_code == 200)
            assert 'gridtally_messages_read_total{task="marketdata/0"}' in app.get("/metrics").text
            await abort(settings, trades)
            await write(log, second)
            app.kill()

            # As if the kill had come between the figures and their progress, here the very first.
            async with log.writer("earlier") as writer:
                await writer.commit({records.OUTPUT: records.entries_of(Desk())})
            app = App(settings, tmp_path, cleanup)
            last = floatToGoString(topics[TRADES][-1].at.timestamp())
            end = f'market_time_seconds{{task="marketdata/0"}} {last}'
            await until(lambda: app.logged("partitions assigned") and end in app.get("/metrics").text)
            await until(lambda: shown(feed) == expected(topics))
            app.process.terminate()
            assert await asyncio.to_thread(app.process.wait, 30) == 0
        assert app.logged("")[-1]["message"] == "stopped"
        assert {line["level"] for line in app.logged("")} == {"info"}
        assert not list(app.home.iterdir())
        # A feed passes over a figure whose sequence number it has seen. Compaction would keep it.
        desk = Desk()
        for record in (await compacted(log)).values():
            desk.restore(records.saved_in(record))
        assert shown(desk.board) == expected(topics)

        # It goes on from its own topic, withdraws old figures, and stops at what it cannot read.
        app = App(settings, tmp_path, cleanup)
        late = trades[0].model_copy(update={"start": trades[0].start + 9 * DAY})
        await write(log, {TRADES: [late]})
        async with following(log) as feed:
            await until(lambda: [each.start for each in feed.contracts(None, None)] == [late.start])
        assert all(app.logged("task recovered")[0]["positions"].values())
        async with log.writer("later") as writer:
            unreadable = Entry(b'{"type":"TradeExecuted","version":2}')
            await writer.commit({Stream(TRADES): [unreadable, Entry(encode(late))]})
        assert await asyncio.to_thread(app.process.wait, 60) == 1
        assert app.logged("cannot read intraday.trades/0")
    assert sorted(key.split(b"/")[0] for key in await compacted(log)) == [b"candle", b"contract", b"progress"]
    assert [each.trades for each in (await records.recover(log)).board.contracts()] == [1]


async def test_trades_that_retention_has_removed_are_missed_aloud(broker, market_name):
    settings = KafkaSettings(servers=broker.address, market=market_name)
    log, positions = KafkaLog(settings), records.positions_of(Desk())
    await open_topics(log)
    await write(log, topics_after(random_market(3, 50)))
    async with started(AIOKafkaAdminClient(**settings.client_options()), settings.servers) as admin:
        await admin.delete_records({TopicPartition(f"{market_name}.{TRADES}", 0): RecordsToDelete(2)})
    await records.require_retained(log, positions | {Stream(TRADES): 2})
    with pytest.raises(Unavailable, match="retention"):
        await records.require_retained(log, positions)


@pytest.mark.parametrize("tls", [False, True])
@pytest.mark.parametrize("mechanism", [None, "PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"])
async def test_faust_connects_with_the_same_security_as_the_other_services(tls, mechanism):
    login = {"sasl_mechanism": mechanism, "sasl_username": "market", "sasl_password": "sesame"}
    settings = KafkaSettings(
        servers="127.0.0.1:1", security=Security(tls=tls, **(login if mechanism else {}))
    )
    found = dict(credentials_to_aiokafka_auth(faust_app(settings).conf.broker_credentials))
    wanted = settings.client_options()
    assert bool(found.pop("ssl_context", None)) == bool(wanted.pop("ssl_context")) == tls
    assert found | {"bootstrap_servers": settings.servers} == wanted
