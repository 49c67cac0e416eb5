from tests.live import answer, items, live_market
from tests.sandbox import NOON, QUARTER, local
from tests.support import eventually


def test_contracts_calls_auctions_and_tariffs_can_be_queried_by_those_they_concern(tmp_path):
    with live_market(tmp_path / "data", "--stepped", "--empty") as market:

        def send(kind, client=market.operator, **fields):
            answer(client.post("/v1/commands", json={"type": kind, **fields}))

        market.step(local("2030-06-13 00:00"))
        noon = NOON.replace(year=2030)
        send("OpenDays", first_day="2030-06-15", last_day="2030-06-15")
        for group in "AB":
            send("RegisterGroup", group=group, area="North")
        own, other = (market.client(market.key("group", group)) for group in "AB")
        send("QualifyResource", group="A", meter="a", product="spinning", mw="2", hold_minutes=15)
        times = {
            "start": local("2030-06-15 00:00").isoformat(),
            "closes": local("2030-06-14 10:00").isoformat(),
        }
        send("OpenResponseAuction", auction="day", product="spinning", term="day", mw="2", **times)
        send("OfferResponse", own, group="A", offer="c", auction="day", meter="a", price="5", mw="2")
        send("ProposeTariff", own, group="A", tariff={"name": "plain", "kind": "flat", "price": "250"})
        assert items(market.client(), "/v1/tariffs") == []
        send("DecideTariff", group="A", proposal="T1", approved=True)
        market.step(local("2030-06-15 11:50"))
        send("CallResponse", contract="c")
        assert [each["outcome"] for each in items(market.operator, "/v1/response-assessments")] == ["called"]
        market.step(noon + QUARTER)
        for start, kwh in (noon - 2 * QUARTER, "2500"), (noon, "2250"):
            row = {"meters": ["a"], "groups": ["A"], "directions": ["withdrawal"], "versions": [1]}
            send("SubmitReadings", start=start.isoformat(), kwh=[kwh], **row)
        market.step(60)

        eventually(lambda: items(own, "/v1/response-assessments", outcome="failed"))
        (call,) = items(own, "/v1/response-assessments")
        assert (call["passed"], call["reduction_kw"], call["penalty_cents"]) == (False, 1000, 375)
        assert [each["amount_cents"] for each in items(own, "/v1/response-contracts")] == [24_000]
        assert [each["status"] for each in items(own, "/v1/tariff-proposals")] == ["approved"]
        for path in "response-assessments", "response-contracts", "tariff-proposals":
            assert items(other, f"/v1/{path}") == []
        assert items(market.client(), "/v1/response-auctions")[0]["price_cents"] == [None] * 24 + [500] * 24
        assert items(market.client(), "/v1/tariffs")[0]["tariff"]["price"] == "250"
