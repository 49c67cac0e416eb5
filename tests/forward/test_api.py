from tests.live import answer, items, live_market
from tests.sandbox import local


def test_a_group_sees_its_own_contracts_and_assessment(tmp_path):
    with live_market(tmp_path, "--stepped", "--empty") as market:

        def send(kind, client=market.operator, **fields):
            return client.post("/v1/commands", json={"type": kind, "id": f"{kind}{fields}"[:100], **fields})

        answer(send("SetRules", at="2026-06-13T00:00:00Z", rules={"deviation": {"spread": "-50"}}))
        answer(send("OpenDays", first_day="2026-06-15", last_day="2026-06-15"))
        for group in "ABG":
            answer(send("RegisterGroup", group=group, area="North"))
        buyer = market.client(market.key("group", "A"))
        terms = {
            "contract": "c",
            "month": "2026-06",
            "buyer": "A",
            "seller": "G",
            "mwh": "100",
            "price": "300",
        }
        transfer = {"contract": "c", "month": "2026-06", "side": "buyer", "mwh": "40"}
        assert send("RecordContract", buyer, **terms).status_code == 403
        answer(send("RecordContract", **terms))
        assert send("TransferContract", buyer, group="A", **transfer).status_code == 403
        answer(send("TransferContract", group="B", **transfer))
        row = {
            "meters": ["m"],
            "groups": ["A"],
            "directions": ["withdrawal"],
            "kwh": ["70000"],
            "versions": [1],
        }
        answer(send("SubmitReadings", at="2026-06-16T00:00:00Z", start="2026-06-15T10:00:00Z", **row))
        market.step(local("07-10 00:00"))

        assert [(each["side"], each["energy_wh"]) for each in items(buyer, "/v1/contracts")] == [
            ("buyer", 60 * 10**6)
        ]
        assert len(items(market.operator, "/v1/contracts", month="2026-06")) == 4
        assert [(each["group"], each["fee_cents"]) for each in items(buyer, "/v1/deviations")] == [
            ("A@North", 76_000)
        ]
        assert [each["amount_cents"] for each in items(buyer, "/v1/invoices", kind="deviation")] == [-76_000]
        assert items(buyer, "/v1/generation") == []
        assert [each["market_wh"] for each in items(market.operator, "/v1/generation")] == [100 * 10**6]
