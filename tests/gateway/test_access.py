"""Every route of /openapi.json, on a simulated market."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from gridtally.gateway.submitting import COMMAND_TYPES
from gridtally.model.messages import MESSAGE_TYPES, Event
from tests.gateway.markets import assert_adds_up, order, register, send, streamed
from tests.live import answer, items, live_market
from tests.support import eventually

ROLES = {"tso", "meter_operator", "group", "regulator"}
# Who but the operator may call each route that is more than a read of the market. A new one must be listed.
CALLERS = {
    "POST /v1/commands": ROLES,
    "POST /v1/commands/bulk": ROLES,
    "POST /v1/schedules/file": {"group"},
    "POST /v1/readings/file": {"meter_operator"},
    "POST /v1/clock": set(),
    "POST /v1/keys": set(),
    "GET /v1/keys": set(),
    "DELETE /v1/keys/{id}": set(),
}
PERIOD = "2026-06-14T23:00:00Z"
# Where a group rightly finds another's name: in the register, and as the other side of its own business.
COUNTERPARTIES = {"counterparty", "buyer", "seller", "source", "detail", "xml", "manager"}


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    flags = "--demo", "--stepped", "--start", "2026-06-14T23:30:00Z"
    with live_market(tmp_path_factory.mktemp("access"), *flags) as running:
        running.step(0)
        fills = [row["group"] for row in items(running.operator, "/v1/fills")]
        running.own, running.other = sorted(set(fills), key=lambda group: (-fills.count(group), group))[:2]
        running.groups = {row["group"] for row in items(running.operator, "/v1/groups")}
        running.keys = {role: running.key(role, running.own if role == "group" else None) for role in ROLES}
        running.contract = answer(running.operator.get("/openapi.json"))
        yield running


def routes(market):
    for path, operations in market.contract["paths"].items():
        for method, operation in operations.items():
            yield method.upper(), path, {each["name"]: each for each in operation.get("parameters", ())}


def read(client, path, parameters, **more):
    """Call a route with what it requires. The patience is for the limit on anonymous requests."""
    known = {"start": PERIOD, "minutes": 15, "month": "2026-06", "run": 1, "day": "2026-06-15"}
    given = {name: known.get(name, "x") for name, each in parameters.items() if each["required"]} | more
    url = re.sub(r"\{(\w+)\}", lambda name: str(given.pop(name[1])), path)
    return eventually(lambda: [each for each in [client.get(url, params=given)] if each.status_code != 429])[
        0
    ]


def reads(market):
    return [
        (path, parameters)
        for method, path, parameters in routes(market)
        if method == "GET" and f"GET {path}" not in CALLERS and path != "/v1/stream"
    ]


def named(market, value, field=None):
    """Each group that some JSON names, with the field that does."""
    if isinstance(value, dict):
        return {
            each for key, inner in value.items() for each in named(market, key) | named(market, inner, key)
        }
    if isinstance(value, list):
        return {each for inner in value for each in named(market, inner, field)}
    is_text = isinstance(value, str) and "@" in value
    return {(field, group) for group in market.groups if group in value} if is_text else set()


def test_only_the_right_role_gets_past_a_route_that_acts(market):
    acting = {f"{method} {path}" for method, path, _ in routes(market) if method != "GET"}
    assert acting <= CALLERS.keys()
    for route, allowed in CALLERS.items():
        method, path = route.split()
        assert market.client().request(method, path).status_code == 401, route
        assert market.client("gt_wrong").request(method, path).status_code == 401, route
        for role, key in market.keys.items():
            status = market.client(key).request(method, path).status_code
            assert status == (400 if role in allowed else 403), (route, role)


def test_each_command_is_for_its_sender_alone(market):
    for name, kind in COMMAND_TYPES.items():
        for role, key in market.keys.items():
            status = market.client(key).post("/v1/commands", json={"type": name, "odd": 1}).status_code
            assert status == (400 if role == kind.sender else 403), (name, role)


def test_group_acts_only_as_itself(market):
    own, (code, area) = market.client(market.keys["group"]), market.other.split("@")
    for disguise in ({"group": code}, {"group": code, "area": area}, {"area": "Elsewhere"}):
        assert send(own, order("forged", **disguise), 403)["reason"] == "forbidden"


def test_without_a_key_no_route_names_a_group(market):
    statuses = set()
    for path, parameters in reads(market):
        response = read(market.client(), path, parameters)
        assert response.status_code in (200, 401, 404), path
        assert [group for group in market.groups if group in response.text] == [], path
        statuses.add(response.status_code)
        if path.startswith("/v1"):
            assert read(market.client("gt_wrong"), path, parameters).status_code == 401, path
    assert {200, 401} <= statuses


def test_group_reads_only_as_itself_on_every_route(market):
    own, with_rows = market.client(market.keys["group"]), set()
    for path, parameters in reads(market):
        if path == "/v1/groups" or not path.startswith("/v1"):
            continue
        response = read(own, path, parameters)
        assert response.status_code in (200, 403, 404), path
        found = named(market, response.json())
        assert {group for field, group in found if field not in COUNTERPARTIES} <= {market.own}, path
        with_rows |= {path} if found else set()
        for name in (market.other, market.other.split("@")[0]) if "group" in parameters else ():
            assert read(own, path, parameters, group=name).status_code == 403, path
    assert with_rows >= {
        "/v1/orders",
        "/v1/fills",
        "/v1/schedules",
        "/v1/parts",
        "/v1/imbalances/explanation",
    }


def test_roles_read_their_own_services_and_the_regulator_all(market):
    def refused(role):
        client = market.client(market.keys[role])
        found = {path: read(client, path, parameters).status_code for path, parameters in reads(market)}
        assert max(found.values()) < 500, found
        return {path.removeprefix("/v1/") for path, status in found.items() if status == 403}

    assert refused("regulator") == set()
    assert {"orders", "fills"} <= refused("tso") - {"schedules"} == refused("tso")
    assert {"orders", "schedules", "invoices", "parts", "imbalances/explanation"} <= refused("meter_operator")


def test_events_and_the_stream_show_nothing_of_other_groups(market):
    everything = items(market.operator, "/v1/events", limit=1000)
    last = everything[-1]["position"]
    for key, group in ((None, None), (market.keys["group"], market.own)):
        seen = [
            each for each in items(market.client(key), "/v1/events", limit=1000) if each["position"] <= last
        ]
        assert streamed(market.client(key), last) == seen
        assert {"TradeExecuted", "ImbalancePriceSet"} <= {each["event"]["type"] for each in seen}
        for event in (each["event"] for each in seen):
            found = named(market, event)
            strangers = {(field, name) for field, name in found if name != group}
            assert not strangers or group in {name for _, name in found}, event
            is_anonymous = event["type"] == "TradeExecuted"
            assert {field for field, _ in strangers} <= (set() if is_anonymous else COUNTERPARTIES), event
            assert event["cause"] is None
            if is_anonymous:
                assert [bool(event[each]) for each in ("buy_order", "sell_order")] == [
                    bool(event[each]) for each in ("buyer", "seller")
                ]
            if "groups" in event:
                lengths = {len(each) for each in event.values() if isinstance(each, list)}
                assert lengths == {len(event["groups"])}, event
    own_orders = [each for each in everything if each["event"].get("group") == market.own]
    assert {each["position"] for each in own_orders} <= {each["position"] for each in seen}


def test_event_that_lists_groups_can_be_cut_to_one():
    for kind in MESSAGE_TYPES.values():
        if issubclass(kind, Event) and "groups" in kind.model_fields:
            assert "groups" in kind.columns, kind


def test_each_simulated_groups_line_is_explained(market):
    lines = items(market.operator, "/v1/imbalances", start=PERIOD)
    assert len(lines) == len(market.groups)
    for line in lines:
        asked = {"group": line["group"], "start": PERIOD}
        assert_adds_up(answer(market.operator.get("/v1/imbalances/explanation", params=asked)))


def fuzz(market, key, folder, *options):
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{market.url}/openapi.json", *options]
    command += ["--header", f"Authorization: Bearer {key}", "--exclude-path", "/v1/stream"]
    command += ["--checks", "not_a_server_error,status_code_conformance,response_schema_conformance"]
    command += ["--seed", "1", "--phases", "fuzzing", "--suppress-health-check", "all"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr


def test_schemathesis_finds_no_server_error_in_reading(market, tmp_path):
    fuzz(market, market.operator_key, tmp_path, "--include-method", "GET", "--max-examples", "5")


def test_schemathesis_finds_no_server_error_in_acting(tmp_path):
    # A market of its own, on a clock that the operator cannot send years ahead.
    with live_market(tmp_path / "data") as market:
        fuzz(market, market.operator_key, tmp_path, "--exclude-method", "GET", "--max-examples", "25")
        register(market, "last")
