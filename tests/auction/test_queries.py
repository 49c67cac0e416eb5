"""The auction's queries, on a live market that is restarted while bids stand."""

from datetime import UTC, datetime, time, timedelta
from itertools import count

from tests.live import answer, items, live_market

NUMBERS = count()


def send(client, kind, **fields):
    answer(client.post("/v1/commands", json={"type": kind, "id": f"c{next(NUMBERS)}", **fields}))


def column(client, path, name, **filters):
    return [row[name] for row in items(client, f"/v1/{path}", **filters)]


def test_groups_see_their_own_bids_and_everyone_the_prices(tmp_path):
    with live_market(tmp_path / "data", "--stepped", "--empty") as market:
        operator = market.operator
        day = datetime.fromisoformat(market.step(1)["now"]).date() + timedelta(days=4)
        start, term = datetime.combine(day, time(10), UTC), str(day.year + 2)
        send(operator, "SetRules", first_day=str(day), rules={"auction": {"clean_priority": "amend"}})
        send(operator, "OpenDays", first_day=str(day), last_day=str(day))
        for group in "AB":
            send(operator, "RegisterGroup", group=group, area="North")
        for group, bid, side, price in [
            ("A", "wind", "sell", "30"),
            ("B", "city", "buy", "50"),
            ("B", "low", "buy", "5"),
            ("B", "slip", "buy", "500"),
        ]:
            terms = {"side": side, "price": price, "mw": "4", "clean_share": "1"}
            send(operator, "SubmitAuctionBid", group=group, bid=bid, start=start.isoformat(), **terms)
        forward = {"group": "A", "side": "sell", "term": term, "price": "40", "mwh": "12"}
        send(operator, "PostListing", listing="green", **forward)
        send(operator, "ConfirmBilateralDeal", deal="d", counterparty="B", **forward)
        assert column(market.client(), "auctions", "status") == ["open"]
        keys = market.operator_key, market.key("group", "B")

    with live_market(tmp_path / "data", "--stepped", "--empty", operator_key=keys[0]) as market:
        anyone, buyer = market.client(), market.client(keys[1])
        send(buyer, "WithdrawAuctionBid", group="B", bid="slip")
        send(buyer, "TakeListing", group="B", listing="green", mwh="5")
        market.step(start - timedelta(hours=12))
        assert column(market.operator, "auction-invitations", "sell_out_cents") == [5000]
        assert column(buyer, "auction-invitations", "bid") == []
        assert column(buyer, "auction-bids", "status", limit=1) == ["awarded", "unfilled", "withdrawn"]
        assert column(buyer, "auction-awards", "amount_cents") == [-4000]
        assert column(market.operator, "auction-awards", "bid", limit=1) == ["wind", "city"]
        assert column(buyer, "bilateral-deals", "counterparty", status="proposed") == ["A@North"]
        assert column(anyone, "auctions", "status") == ["cleared"]
        (result,) = items(anyone, "/v1/auction-prices")
        assert (result["price_cents"], result["clean_wh"]) == (4000, 1_000_000)
        assert column(anyone, "listings", "remaining_wh", term=term) == [7_000_000]
        assert anyone.get("/v1/auction-bids").status_code == 401
