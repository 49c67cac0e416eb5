"""The published schemas and AsyncAPI document are current, and true of a running market."""

import json
from collections import defaultdict
from functools import cache

import jsonschema_rs
import pytest
import yaml
from jsonschema import Draft7Validator

from gridtally.market import layout
from gridtally.model.messages import MESSAGE_TYPES, Tick
from gridtally.runtime.codec import Unreadable, decode, encode
from gridtally.runtime.engine import Engine
from gridtally.runtime.layout import DEAD_LETTERS, INBOX
from gridtally.runtime.log import Record
from gridtally.runtime.screening import screen
from gridtally.runtime.topics import topics_of
from gridtally.simulation import MIN_GROUPS, simulate
from gridtally.streaming.records import OUTPUT_TOPIC
from tests.support import ROOT
from tools.contracts import files

ORDER = {
    "type": "PlaceOrder",
    "id": "a",
    "group": "WIND",
    "order": "w1",
    "side": "sell",
    "start": "2026-06-15T12:00:00+02:00",
    "minutes": 15,
    "price": "-80.50",
    "mw": 10,
}


def schema(name):
    return json.loads((ROOT / "schemas" / f"{name}.json").read_text(encoding="utf-8"))


@cache
def validator(name):
    return jsonschema_rs.Draft7Validator(schema(name), validate_formats=True)


@cache
def asyncapi():
    return yaml.safe_load((ROOT / "contracts/asyncapi.yaml").read_text(encoding="utf-8"))


class Tapped(Engine):
    def __init__(self):
        super().__init__(layout(2))
        self.topics = defaultdict(list)

    def _deliver(self, stream, messages):
        self.topics[stream.topic] += messages
        super()._deliver(stream, messages)


@pytest.fixture(scope="module")
def written():
    """What a simulated day puts in each topic up to its last invoice, with a repeat and a dead letter."""
    log, engine = list(simulate(groups=MIN_GROUPS)), Tapped()
    commands = [message for message in log if message.type in asyncapi()["channels"]["inbox"]["messages"]]
    engine.send([commands[0], *commands, Tick(at=log[-1].at)])
    _, letters = screen(INBOX, [Record(0, b"\xff", None, False, None)], engine.now)
    return engine.topics | {DEAD_LETTERS.topic: letters}


def test_generated_files_are_current():
    assert not [str(path) for path in files.stale(ROOT)], "run `make contracts`"


def test_changed_missing_and_left_over_files_are_stale_until_refreshed(tmp_path):
    files.refresh(tmp_path)
    (tmp_path / "schemas/Tick.json").write_text("{}")
    (tmp_path / "schemas/Gone.json").write_text("{}")
    (tmp_path / "contracts/asyncapi.yaml").unlink()
    (tmp_path / "contracts/openapi.json").write_text("{}")
    refreshed = {path.name for path in files.refresh(tmp_path)}
    assert refreshed == {"Tick.json", "Gone.json", "asyncapi.yaml", "openapi.json"}
    assert not files.stale(tmp_path)


def test_every_schema_is_valid_and_demands_its_type():
    for name in MESSAGE_TYPES:
        Draft7Validator.check_schema(schema(name))
        assert schema(name)["properties"]["type"]["const"] == name
        assert "type" in schema(name)["required"]


def test_every_topic_is_documented_and_every_message_has_one():
    channels = asyncapi()["channels"].values()
    assert {each["address"] for each in channels} == {
        f"{{market}}.{each.name}" for each in (*topics_of(layout()), OUTPUT_TOPIC)
    }
    assert {name for each in channels for name in each["messages"]} == set(MESSAGE_TYPES)


def test_operations_say_who_writes_and_reads_a_topic():
    def users(topic):
        return {name.removesuffix(f".{topic}") for name in asyncapi()["operations"] if name.endswith(topic)}

    assert users("inbox") == {"clock.send", "gateway.send", "registry.receive"}
    assert users("metering.commands") == {"registry.send", "metering.receive", "reporting.receive"}
    assert users("intraday.answers") == {"intraday.send", "gateway.receive", "reporting.receive"}
    assert "marketdata.receive" in users("intraday.trades")
    assert users(OUTPUT_TOPIC.name) == {"marketdata.send", "marketdata.receive", "gateway.receive"}
    assert users("pricing.results") >= {"balancing.send", "settlement.receive"}


def test_every_message_of_a_run_fits_its_schema_and_its_topic(written):
    seen = set()
    for topic, messages in written.items():
        types = {message.type for message in messages}
        assert types <= asyncapi()["channels"][topic]["messages"].keys(), topic
        seen |= types
        for message in messages:
            validator(message.type).validate(json.loads(encode(message)))
    assert {"SetRules", "RepeatCommand", "DeadLetter", "DepthPublished", "LedgerPosted"} <= seen


def test_event_has_all_its_fields_and_may_gain_more(written):
    event = next(each for each in written["pricing.results"] if each.type == "ImbalancePriceSet")
    fields = json.loads(encode(event))
    assert set(schema(event.type)["required"]) == set(fields)
    assert validator(event.type).is_valid(fields | {"later": 1, "basis": fields["basis"] | {"later": 1}})


def test_command_needs_no_field_that_has_a_default():
    assert validator("PlaceOrder").is_valid(ORDER)
    assert decode(json.dumps(ORDER).encode()).order == "w1"


@pytest.mark.parametrize(
    "change",
    [
        {"type": None},
        {"id": None},
        {"prise": 1},
        {"price": "1,5"},
        {"start": "2026-06-15T12:00:00"},
        {"version": 2},
    ],
    ids=str,
)
def test_schema_refuses_what_the_market_cannot_read(change):
    command = {key: value for key, value in (ORDER | change).items() if value is not None}
    assert not validator("PlaceOrder").is_valid(command)
    with pytest.raises(Unreadable):
        decode(json.dumps(command).encode())
