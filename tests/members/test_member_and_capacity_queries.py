"""Both sets of queries share one live market, which takes seconds to start."""

from tests.live import answer, items, live_market
from tests.sandbox import DAY, NOON, local


def test_a_group_sees_its_own_members_and_awards_and_anyone_the_results(tmp_path):
    with live_market(tmp_path / "data", "--stepped", "--empty", "--start", "2026-06-13T00:00:00Z") as market:

        def send(client, kind, **fields):
            assert answer(client.post("/v1/commands", json={"type": kind, **fields}))["outcome"] == "accepted"

        send(market.operator, "OpenDays", first_day=DAY.isoformat(), last_day=DAY.isoformat())
        for group in "AB":
            send(market.operator, "RegisterGroup", group=group, area="North")
        own, other = (market.client(market.key("group", group)) for group in "AB")
        block = {"product": "aFRR", "direction": "up", "start": NOON.isoformat()}
        send(market.client(market.key("tso")), "SetCapacityDemand", **block, mw="8")
        send(own, "SubmitCapacityBid", group="A", bid="k", **block, price="0.27175", mw="5")
        for member, meter in [("mill", "m1"), ("mill", "m2"), ("shop", "m2"), ("idle", None)]:
            send(own, "RegisterMember", group="A", member=member, meter=meter)
        series = [{"member": "mill", "kind": "production", "start": NOON.isoformat(), "mw": ["2"]}]
        send(own, "SubmitMemberPlans", group="A", day=DAY.isoformat(), plan_version=1, series=series)
        (called,) = items(market.client(), "/v1/capacity-results")
        assert (called["demand_kw"], called["awarded_kw"]) == (8000, None)

        market.step(local("12:15"))
        reading = {
            "meters": ["m1"],
            "groups": ["A"],
            "directions": ["feed_in"],
            "kwh": ["550"],
            "versions": [1],
        }
        send(market.operator, "SubmitReadings", start=NOON.isoformat(), **reading)
        # A query waits for its caller's own commands only, and the clock for everybody's.
        market.step(local("12:15"))

        (result,) = items(market.client(), "/v1/capacity-results", product="aFRR")
        assert (result["shortfall_kw"], result["marginal_price_nanos"]) == (3000, 271_750_000)
        assert [(row["bid"], row["amount_cents"]) for row in items(own, "/v1/capacity-awards")] == [
            ("k", 544)
        ]
        meters = {row["member"]: row["meters"] for row in items(own, "/v1/members", limit=1)}
        assert meters == {"idle": [], "mill": ["m1"], "shop": ["m2"]}
        found = items(own, "/v1/member-imbalances", start=NOON.isoformat(), limit=1)
        missed = {row["member"]: row["imbalance_wh"] for row in found}
        assert missed == {"": 500_000, "idle": 0, "mill": 50_000, "shop": 0}
        for path in ("/v1/capacity-awards", "/v1/members", "/v1/member-imbalances"):
            assert items(other, path) == []
            assert market.client().get(path).status_code == 401
