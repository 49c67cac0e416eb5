"""Gates, refusals, and what awards lead to."""

from datetime import date

import pytest

from gridtally.model import messages as m
from gridtally.model.messages import auction as a
from gridtally.model.rulebook import Rulebook
from tests.sandbox import DAY, NOON, QUARTER, Sandbox, local


class Exchange(Sandbox):
    def __init__(self, rule="open"):
        super().__init__(auction={"clean_priority": rule})

    def offer(self, group, side, price, mw=None, /, **more):
        fields = {"group": group, "bid": f"b{len(self.log)}", "side": side, "price": price, "mw": mw}
        return self.send(a.SubmitAuctionBid, **fields | ({} if "mwh" in more else {"start": NOON}) | more)

    def open(self, **more):
        return self.send(a.OpenAuction, **{"auction": "x", "closes": local("06-14 18:00")} | more)

    def awards(self):
        return [
            (group[0], energy_wh / 1e6, cents / 100)
            for each in self.events(a.AuctionAwarded)
            for group, energy_wh, cents in zip(each.groups, each.energy_wh, each.price_cents, strict=True)
        ]

    def contracts(self):
        return [
            (
                each.origin,
                each.month,
                each.buyer[0],
                each.seller[0],
                each.energy_wh / 1e6,
                each.price_cents / 100,
            )
            for each in self.events(m.ForwardAwarded)
        ]


def test_an_unused_auction_service_says_nothing():
    assert not [each for each in Exchange().at("06-17 00:00").log if each.id.startswith("auction/")]


@pytest.mark.parametrize(
    ("reason", "fields"),
    [
        ("unknown_group", {"group": "Z", "price": "0.001"}),
        ("unknown_auction", {"auction": "none"}),
        ("bad_period", {"start": local("12:05")}),
        ("bad_contract", {"start": None}),
        ("bad_price", {"price": "9999.01", "mw": "0"}),
        ("bad_price", {"price": "1e999999"}),
        ("bad_price", {"price": None, "clean_share": "1"}),
        ("bad_quantity", {"mw": "0.15"}),
        ("bad_quantity", {"mw": "-1"}),
        ("bad_quantity", {"mw": None}),
        ("bad_quantity", {"clean_share": "1.01"}),
        ("gate_closed", {"start": local("06-20 12:00")}),
        ("duplicate_id", {"bid": "first", "start": NOON + QUARTER}),
        (None, {"price": "-9999", "clean_share": "1e-999999", "auction": "day-ahead:2026-06-15"}),
    ],
)
def test_a_bid_is_refused_for_the_first_reason_that_applies(reason, fields):
    market = Exchange()
    assert market.offer("A", "sell", "10", "1", bid="first") is None
    assert market.offer("A", "sell", "10", "1", **fields) == reason


def test_nothing_changes_from_the_close_on():
    market = Exchange().at("06-14 11:59:59")
    assert market.offer("A", "buy", "10", "1", bid="b") is None
    assert market.at("06-14 12:00").offer("B", "sell", "10", "1") == "gate_closed"
    assert market.send(a.ReplaceAuctionBid, group="A", bid="b", price="9") == "gate_closed"
    assert market.send(a.WithdrawAuctionBid, group="A", bid="b") == "gate_closed"
    assert [each.price_cents for each in market.events(a.AuctionCleared)] == [None]


def test_a_replaced_bid_counts_as_the_latest_and_a_withdrawn_one_not_at_all():
    market = Exchange()
    market.offer("A", "sell", "20", "4", bid="a")
    market.offer("B", "sell", "10", "1", bid="b")
    market.offer("C", "sell", "5", "9", bid="c")
    market.offer("C", "buy", "10", "0.1")
    assert market.send(a.ReplaceAuctionBid, group="A", bid="a", price="10", mw="1") is None
    assert market.send(a.WithdrawAuctionBid, group="A", bid="c") == "unknown_bid"
    assert market.send(a.WithdrawAuctionBid, group="C", bid="c") is None
    assert market.send(a.ReplaceAuctionBid, group="C", bid="c", price="1") == "unknown_bid"
    assert market.at("06-14 12:00").awards() == [("C", 0.025, 10), ("B", 0.025, 10)]


def test_in_the_window_only_clean_sellers_act_and_only_by_lowering_a_price():
    market = Exchange("amend")
    market.offer("A", "sell", "90", "4", bid="clean", clean_share="0.2")
    market.offer("B", "sell", "50", "4", bid="coal")
    market.offer("C", "buy", "80", "6", bid="buy")
    (told,) = market.at("06-14 12:00").events(a.AmendmentInvited)
    assert (told.groups, told.provisional_cents, told.sell_out_cents) == (["A@North"], 8000, 5000)
    for group, bid, terms in [
        ("B", "coal", {"price": "40"}),
        ("C", "buy", {"price": "70"}),
        ("A", "clean", {"price": "91"}),
        ("A", "clean", {"price": None}),
        ("A", "clean", {"price": "50", "mw": "3"}),
    ]:
        assert market.send(a.ReplaceAuctionBid, group=group, bid=bid, **terms) == "gate_closed"
    assert market.send(a.WithdrawAuctionBid, group="A", bid="clean") == "gate_closed"
    assert market.offer("A", "sell", "1", "1", clean_share="1") == "gate_closed"
    assert market.at("06-14 12:29:59").send(a.ReplaceAuctionBid, group="A", bid="clean", price="50") is None
    assert not market.awards()
    assert market.at("06-14 12:30").awards() == [("C", 1.5, 50), ("A", 1, 50), ("B", 0.5, 50)]


def test_early_bids_clear_under_the_rules_that_their_day_ends_up_with():
    market = Exchange()
    market.offer("A", "sell", "10", "0.3")
    market.offer("B", "sell", "20", "0.3", clean_share="1")
    market.offer("C", "buy", "30", "0.2")
    changed = {"clean_priority": "clean_only", "day_ahead_closes": "13:00", "step_mw": "1"}
    assert market.send(m.SetRules, first_day=DAY, rules=Rulebook(auction=changed)) is None
    assert not market.at("06-14 12:59").awards()
    assert market.at("06-14 13:00").awards() == [("C", 0.05, 20), ("B", 0.05, 20)]


def test_an_hour_that_is_matched_pairwise_enters_four_positions_and_one_invoice():
    market = Exchange("price_taker")
    closes = local("06-13 10:00")
    assert market.open(closes=closes, method="pairwise", start=NOON, end=local("14:00"), minutes=60) is None
    assert market.offer("A", "buy", "1", "1", auction="x", start=NOON + QUARTER) == "bad_contract"
    assert market.offer("A", "buy", "1", "1", auction="x", start=local("14:00")) == "bad_contract"
    market.offer("C", "buy", "100", "5", auction="x")
    market.offer("B", "sell", "40.01", "9", auction="x")
    market.offer("A", "sell", None, "2", auction="x", clean_share="1")
    market.at("07-10 00:00")
    assert market.awards() == [("C", 2, 100), ("A", 2, 100), ("C", 3, 70.01), ("B", 3, 70.01)]
    positions = [market.line("C", "position_wh", NOON + index * QUARTER) for index in range(5)]
    assert positions == [-1_250_000] * 4 + [0]
    assert market.invoices("auction") == [(1, "A", 20_000), (1, "B", 21_003), (1, "C", -41_003)]


@pytest.mark.parametrize(
    ("reason", "fields"),
    [
        ("bad_contract", {}),
        ("bad_contract", {"term": "2027", "start": NOON}),
        ("bad_contract", {"start": NOON, "end": NOON}),
        ("bad_contract", {"start": NOON, "end": local("13:00"), "minutes": 0}),
        ("bad_contract", {"start": NOON + QUARTER, "end": local("13:15"), "minutes": 60}),
        ("gate_closed", {"start": NOON, "end": local("06-16 00:15")}),
        ("gate_closed", {"term": "2027", "closes": local("06-13 00:00")}),
        ("bad_terms", {"term": "2026-06"}),
        ("bad_terms", {"term": "2027", "auction": "day-ahead:2026-06-15"}),
        ("duplicate_id", {"term": "2027", "auction": "first"}),
        (None, {"term": "2199"}),
    ],
)
def test_an_auction_needs_contracts_that_are_delivered_after_it_clears(reason, fields):
    market = Exchange()
    assert market.open(auction="first", term="2026-07") is None
    assert market.open(**fields) == reason


def test_a_year_becomes_twelve_contracts_by_days_and_moves_no_money():
    market = Exchange()
    market.open(term="2027")
    assert market.offer("A", "buy", "50", "1", auction="x", start=None) == "bad_quantity"
    market.offer("A", "buy", "50", auction="x", mwh="375")
    market.offer("B", "sell", "30", auction="x", mwh="365")
    market.offer("A", "sell", "40", auction="x", mwh="10")
    assert market.at("06-14 18:00").offer("A", "buy", "50", auction="x", mwh="1") == "gate_closed"
    days = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    months = [f"{date(2027, month, 1):%Y-%m}" for month in range(1, 13)]
    expected = [("yearly_auction", month, "A", "B", mwh, 45) for month, mwh in zip(months, days, strict=True)]
    assert market.contracts() == expected
    assert not market.events(m.MoneyBooked) + market.events(m.EnergyBooked)


def test_a_listing_is_taken_in_parts_until_it_is_gone_withdrawn_or_due():
    market, terms = Exchange(), {"group": "A", "side": "sell", "term": "2026-07", "price": "40", "mwh": "10"}
    for name in ("gone", "withdrawn", "due"):
        assert market.send(a.PostListing, listing=name, **terms) is None
    assert market.send(a.PostListing, listing="due", **terms) == "duplicate_id"
    takers = [("A", "1"), ("B", "0.01"), ("B", "6"), ("C", "4.1"), ("C", "4"), ("C", "1")]
    reasons = [market.send(a.TakeListing, listing="gone", group=group, mwh=mwh) for group, mwh in takers]
    assert reasons == ["bad_terms", "bad_quantity", None, "oversold", None, "unknown_listing"]
    assert market.send(a.WithdrawListing, group="B", listing="withdrawn") == "unknown_listing"
    assert market.send(a.WithdrawListing, group="A", listing="withdrawn") is None
    assert (
        market.at("07-01 00:00").send(a.TakeListing, listing="due", group="B", mwh="1") == "unknown_listing"
    )
    assert market.send(a.PostListing, listing="late", **terms) == "gate_closed"
    ends = {each.listing: each.status for each in market.events(a.ListingChanged)}
    assert ends == {"gone": "taken", "withdrawn": "withdrawn", "due": "expired"}
    assert market.contracts() == [
        ("listing", "2026-07", "B", "A", 6, 40),
        ("listing", "2026-07", "C", "A", 4, 40),
    ]


def test_a_deal_holds_only_when_both_sides_confirm_the_same_terms():
    market = Exchange()

    def confirm(group, side, counterparty, deal="d", price="40"):
        terms = {"side": side, "term": "2026-07", "price": price, "mwh": "10"}
        return market.send(a.ConfirmBilateralDeal, group=group, counterparty=counterparty, deal=deal, **terms)

    assert confirm("A", "sell", "A") == "bad_terms"
    assert confirm("A", "sell", "B") is None
    assert confirm("A", "buy", "B") == "duplicate_id"
    assert confirm("C", "buy", "A") is None
    assert confirm("B", "sell", "A") == confirm("B", "buy", "A", price="39") == "bad_terms"
    assert not market.contracts()
    assert confirm("B", "buy", "A") is None
    assert confirm("B", "buy", "A") == "duplicate_id"
    assert market.send(a.WithdrawBilateralDeal, group="A", counterparty="B", deal="d") == "unknown_deal"
    assert market.send(a.WithdrawBilateralDeal, group="A", counterparty="C", deal="d") is None
    assert confirm("A", "sell", "C") == "duplicate_id"
    assert market.contracts() == [("bilateral", "2026-07", "B", "A", 10, 40)]


def test_the_exchange_series_of_a_schedule_is_checked_against_awards_and_trades_together():
    market = Exchange()
    market.offer("A", "sell", "10", "5")
    market.offer("B", "buy", "10", "5")
    market.at("09:00").trade("A", "B", 10, 2)
    market.schedule("A", 1, ("production", None, 7), ("sell", "EXCHANGE", 7))
    market.schedule("B", 1, ("consumption", None, 2), ("buy", "EXCHANGE", 2))
    (notice,) = market.at("06-16 00:00").events(m.NoticeIssued, kind="exchange_difference")
    assert (notice.group, notice.own_kw, notice.other_kw) == ("B@North", [-2000], [-7000])
