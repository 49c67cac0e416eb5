"""The rules of contracts, auctions and calls. The cases `response-*` follow the money."""

import pytest

from gridtally.formats.cases import read_case
from gridtally.market import layout, to_last_invoice
from gridtally.model import messages as m
from gridtally.model.messages import flexibility as f
from gridtally.model.messages.response import ResponseAssessed
from gridtally.runtime.engine import Engine
from tests.sandbox import NOON, QUARTER, Sandbox, local


class Market(Sandbox):
    def __init__(self, **rules):
        super().__init__(flexibility=rules)

    def qualify(self, mw=5, **more):
        terms = {"group": "A", "meter": "a", "product": "spinning", "hold_minutes": 30} | more
        return self.send(f.QualifyResource, mw=mw, **terms)

    def sign(self, mw, contract="c", **more):
        terms = {"group": "A", "meter": "a", "product": "spinning", "hold_minutes": 30} | more
        return self.send(f.SignResponseContract, contract=contract, mw=mw, **terms)

    def auction(self, name="day", term="day", start="00:00", closes="06-14 10:00", product="spinning", mw=10):
        terms = {"term": term, "start": local(start), "closes": local(closes), "product": product}
        return self.send(f.OpenResponseAuction, auction=name, mw=mw, **terms)

    def offer(self, mw, auction="day", **more):
        terms = {"offer": f"o{len(self.log)}", "group": "A", "meter": "a", "price": 1} | more
        return self.send(f.OfferResponse, auction=auction, mw=mw, **terms)

    def load(self, start, *mw):
        for slot, each in enumerate(mw):
            assert self.reading("A", 250 * each, 1, "a", "withdrawal", start + slot * QUARTER) is None

    def called(self, *contracts):
        """Called for noon, after an hour at 10 MW."""
        self.at("11:50").load(local("10:45"), 10, 10, 10, 10)
        for contract in contracts:
            assert self.send(f.CallResponse, contract=contract) is None
        return self.at("13:00")

    def outcomes(self):
        return {each.contract: each.outcome for each in self.at("14:00").events(ResponseAssessed)}


def test_one_mw_cannot_be_sold_twice_across_products_terms_and_contracts():
    market = Market()
    market.qualify(5)
    market.auction("year", "year", "2027-01-01 00:00", "06-14 08:00", "standby", mw=2)
    market.auction("month", "month", "2027-03-01 00:00", "07-01 08:00")
    assert market.sign(1) is None
    assert market.offer(4, "year") is None
    assert market.offer("0.001", "month") == "oversold"
    # Half of the offer loses, and is free again.
    assert market.at("06-14 08:00").offer("2.001", "month") == "oversold"
    assert market.offer(2, "month", offer="march") is None
    assert market.sign(1, "more") == "oversold"
    assert market.sign(4, "until then", until=local("2027-01-01 00:00")) is None
    assert market.qualify("4.999") == "oversold"
    assert market.send(f.WithdrawResponseOffer, group="B", offer="march") == "unknown_bid"
    assert market.send(f.WithdrawResponseOffer, group="A", offer="march") is None
    assert market.offer(2, "month") is None


@pytest.mark.parametrize("term", ["year", "month", "day"])
def test_an_auction_for_2200_is_refused_though_it_begins_in_2199_by_utc(term):
    market = Market()
    market.qualify()
    assert market.auction("beyond", term, "2200-01-01 00:00") == "bad_period"
    assert market.auction("last", term, "2199-01-01 00:00") is None
    assert market.offer(1, "last") is None
    assert len(market.at("06-14 10:00").events(f.ResponseContracted)) == 1


def test_the_same_mw_can_be_sold_for_other_hours():
    market = Market()
    market.qualify(5), market.auction()
    assert [market.offer(5, from_hour=a, to_hour=b) for a, b in ((0, 9), (9, 24), (8, 9))] == [
        None,
        None,
        "oversold",
    ]


def test_one_reduction_does_not_answer_two_calls_on_a_meter():
    market = Market()
    market.sign(2, "first"), market.sign(2, "second")
    market.called("first", "second").load(NOON, 7, 7)
    assert market.outcomes() == {"first": "passed", "second": "failed"}


def test_bids_in_nodal_clearing_take_only_unsold_mw():
    market = Market(joint=True)
    market.qualify(5, bus=2), market.sign(2)
    bid = {"group": "A", "meter": "a", "start": NOON}
    assert market.send(f.BidResponseReserve, **bid, price=3, mw="3.001") == "oversold"
    assert market.send(f.BidResponseReserve, **bid, price=3, mw=3) is None
    assert market.send(f.BidResponseReserve, **bid, price=3, mw=2) is None
    assert market.send(f.BidDemandCurve, **bid, prices=[50, 40], mw=[1, 1]) == "oversold"
    assert market.send(f.BidDemandCurve, **bid, min_mw=6, prices=[], mw=[]) == "bad_quantity"
    assert market.send(f.BidDemandCurve, **bid, prices=[40, 50], mw=[0.5, 0.5]) == "bad_price"
    assert market.send(f.BidDemandCurve, **bid, prices=[50, 40], mw=[0.5, 0.5]) is None
    assert market.sign(1, "more") == "oversold"
    assert market.at("11:45").send(f.BidResponseReserve, **bid, price=3, mw=0) == "gate_closed"
    assert market.at("12:15").sign(3, "more") is None


@pytest.mark.parametrize("product", ["reactive_power", "voltage_control", "black_start"])
def test_some_products_are_for_generators_only_and_cannot_be_called(product):
    market = Market()
    market.qualify(), market.qualify(meter="g", kind="generator"), market.auction(product=product)
    assert market.offer(5) == "not_admitted"
    assert market.sign(5, meter="g") is None
    assert market.offer(5, meter="g", offer="won") is None
    assert market.at("12:00").send(f.CallResponse, contract="won") == "bad_contract"


def test_offers_and_auctions_are_refused_with_their_cause():
    market = Market()
    market.qualify(product="standby"), market.auction(), market.auction("slow", product="peak")
    assert market.auction("june", "month") == "bad_period"
    assert market.auction(closes="06-14 11:00") == "duplicate_id"
    assert market.offer(1) == "not_admitted"
    assert market.offer(1, "other") == "unknown_auction"
    assert market.offer(1, "slow", group="B") == "unknown_meter"
    assert market.offer("0.0001", "slow") == "bad_quantity"
    assert market.offer(1, "slow", price=-1) == "bad_price"
    assert market.sign(1, hold_minutes=0) == "bad_terms"
    assert market.offer("0.001", "slow", offer="tiny", to_hour=12) is None
    assert market.at("06-14 10:00").offer(1, "slow") == "gate_closed"
    assert market.at("06-14 11:31").send(f.CallResponse, contract="tiny") == "bad_period"


@pytest.mark.parametrize(
    ("strict", "mw", "outcome"),
    [
        (False, (8, 8), "passed"),
        (False, (8, 8.004), "failed"),
        (False, (6, 7), "passed"),
        (True, (6, 7), "failed"),
        (True, (7, 6), "passed"),
        (False, (8,), "unread"),
        (False, (9,), "failed"),
    ],
)
def test_a_call_passes_if_every_period_is_low_enough(strict, mw, outcome):
    market = Market(strict=strict)
    market.sign(2)
    market.called("c").load(NOON, *mw)
    assert market.outcomes() == {"c": outcome}


def test_a_called_reduction_causes_no_imbalance():
    market = Market().at("09:00")
    market.trade("B", "A", 50, 10), market.sign(2, hold_minutes=20)
    market.called("c").load(NOON, 8)
    assert market.line("A", "imbalance_wh") == 0
    assert market.line("A", "position_wh", NOON + QUARTER) == 166_667


@pytest.mark.parametrize(
    ("room", "watched", "outcome"), [(2, False, "passed"), (1, False, "no_baseline"), (1, True, "passed")]
)
def test_among_many_meters_only_a_watched_one_has_its_history_kept(room, watched, outcome):
    market = Market(unwatched_meters=room).at("11:50")
    if watched:
        market.send(f.WatchMeter, meter="a")
    market.load(local("11:30"), 10), market.reading("B", 1, start=local("11:30"))
    market.sign(2), market.send(f.CallResponse, contract="c")
    market.at("13:00").load(NOON, 8, 8)
    assert market.outcomes() == {"c": outcome}


def test_a_case_keeps_the_history_of_a_later_contract_and_fits_it_when_it_comes_late(tmp_path):
    """Load is 8 MW, and 0.2 MW for each degree above 20. The history comes after the call's own readings."""
    days = [f"2026-{month:02}-{day:02}" for month, last in ((5, 31), (6, 2)) for day in range(1, last + 1)]
    celsius = {day: 20 + number * 7 % 11 for number, day in enumerate(days)} | {days[-1]: 30}
    kwh = {day: 2000 + 50 * (each - 20) for day, each in celsius.items()} | {days[-1]: 1950}
    sent = {day: "2026-06-05" if day in days[9:-1] else day for day in days}
    tables = {
        "rules.toml": ["[flexibility]", "unwatched_meters = 0"],
        "groups.csv": ["group,area", "A,North"],
        "weather.csv": ["start,temperature", *(f"{day}T12:00Z,{each}" for day, each in celsius.items())],
        "meters.csv": ["at,meter,group,direction,start,kwh,version"]
        + [f"{sent[day]}T13:00Z,a,A,withdrawal,{day}T12:00Z,{kwh[day]},1" for day in days],
        "response_contracts.csv": [
            "at,contract,group,meter,product,mw,hold_minutes",
            "2026-06-02T08:00Z,c,A,a,standby,2,15",
        ],
        "response_events.csv": ["at,contract", "2026-06-02T11:00Z,c"],
    }
    for name, lines in tables.items():
        (tmp_path / name).write_text("\n".join(lines))
    log = Engine(layout()).run(to_last_invoice(read_case(tmp_path).commands))
    *_, early, last = (each for each in log if type(each) is ResponseAssessed)
    assert (early.method, early.passed, last.method, last.passed) == ("like_days", False, "regression", True)
    assert abs(last.baseline_kw - 10_000) < 20


def test_a_tariff_is_public_only_on_the_terms_that_the_regulator_saw():
    market = Market()
    for price in (200, 900):
        market.send(f.ProposeTariff, group="A", tariff={"name": "plain", "kind": "flat", "price": price})
    assert market.send(f.DecideTariff, group="A", proposal="T1", approved=True) == "unknown_contract"
    assert market.send(f.DecideTariff, group="A", proposal="T2", approved=True) is None
    assert [each.tariff.price for each in market.events(f.TariffApproved)] == [900]


def test_a_market_without_demand_response_hears_nothing_of_it():
    market = Market().at("13:00")
    market.load(NOON, 8)
    log = market.at("2027-03-01 00:00").log
    assert not [each for each in log if each.id.startswith(("flexibility/", "response/"))]
    assert market.events(m.InvoicesIssued)
