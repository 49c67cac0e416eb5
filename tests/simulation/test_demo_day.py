"""What holds of a simulated log, judged from its messages alone."""

from collections import Counter, defaultdict
from datetime import date
from functools import cache
from itertools import accumulate, islice, takewhile
from statistics import correlation, mean, pstdev

import pytest

from gridtally.model.errors import InputError
from gridtally.model.messages import Command
from gridtally.model.rulebook import Rulebook
from gridtally.simulation import (
    DEFAULT_FIRST_DAY,
    DEFAULT_GROUPS,
    DEFAULT_SEED,
    MAX_GROUPS,
    MIN_GROUPS,
    Participants,
    simulate,
    storage,
)

ODD_RULES = Rulebook.model_validate(
    {
        "preset": "germany-2022",
        "market": {"time_zone": "America/New_York"},
        "intraday": {"price_step": "0.5", "step_mw": "5", "gate_minutes": 0, "max_price": 120},
        "balancing": {"cycle_seconds": 9, "min_mw": 5, "gate_minutes": 60, "max_price": 300},
        "settlement": {"runs": 1},
    }
)
RUNS = {
    "default": {},
    "fewest groups over a short day": {"groups": MIN_GROUPS, "days": 2, "first_day": date(2026, 3, 28)},
    "many groups on a long day": {"groups": 150, "seed": -7, "first_day": date(2026, 10, 25)},
    "odd rules": {"groups": 9, "seed": 3, "rules": ODD_RULES},
}
every_run = pytest.mark.parametrize("run", RUNS)


@cache
def log(run):
    return list(simulate(**RUNS[run]))


def events(kind, run="default"):
    return [message for message in log(run) if message.type == kind]


def last_lines(column, run):
    lines = defaultdict(dict)
    for event in events("PeriodSettled", run):
        lines[event.start].update(zip(event.groups, getattr(event, column), strict=True))
    return lines


@every_run
def test_mean_need_is_minus_the_sum_of_settled_imbalances(run):
    imbalances_wh, prices = last_lines("imbalance_wh", run), events("ImbalancePriceSet", run)
    assert len(prices) >= 96
    for price in prices:
        assert price.basis.balance_kw * 250 == -sum(imbalances_wh[price.start].values())
    assert 100_000 < pstdev(price.basis.balance_kw for price in prices) < 1_200_000


def test_each_area_reports_what_its_own_groups_miss():
    reports_mw = defaultdict(list)
    for report in events("ReportImbalance"):
        reports_mw[report.at.replace(minute=report.at.minute // 15 * 15), report.area].append(report.mw)
    imbalances_wh = last_lines("imbalance_wh", "default")
    assert len(reports_mw) == 4 * 96
    for (start, area), values in reports_mw.items():
        missed_wh = sum(wh for group, wh in imbalances_wh[start].items() if group.endswith(f"@{area}"))
        assert mean(values) * 250_000 == -missed_wh
        assert len(set(values)) > 1


@every_run
def test_every_line_ends_complete(run):
    assert all(all(line.values()) for line in last_lines("complete", run).values())


@every_run
def test_slips_are_rare(run):
    outcomes = Counter(answer.outcome for answer in events("CommandAnswered", run))
    assert outcomes.total() - outcomes["accepted"] < 0.002 * outcomes.total()


@every_run
def test_storage_is_never_fuller_than_full_nor_emptier_than_empty(run):
    options = {"groups": DEFAULT_GROUPS, "seed": DEFAULT_SEED} | RUNS[run]
    fleet = Participants(DEFAULT_FIRST_DAY, 1, options["groups"], options["seed"], Rulebook()).fleet
    metered_wh = last_lines("metered_wh", run)
    for group in [group for group in fleet.rows if group.startswith("STORAGE")]:
        power_mw = fleet.capacity_mw[fleet.rows[group]]
        outputs_mwh = [metered_wh[start][group] / 1e6 for start in sorted(metered_wh)]
        stored_mwh = [-mwh * (storage.EFFICIENCY if mwh < 0 else 1) for mwh in outputs_mwh]
        levels = [storage.START_LEVEL + mwh / power_mw / storage.HOURS for mwh in accumulate(stored_mwh)]
        assert 0 <= min(levels) < max(levels) - 0.15
        assert max(levels) <= 1
        assert max(map(abs, outputs_mwh)) * 4 <= power_mw * 1.1


def test_providers_deliver_what_they_are_activated_for():
    imbalances_wh = last_lines("imbalance_wh", "default")
    misses_wh = [
        imbalances_wh[event.start][activation.group]
        for event in events("BidsActivated")
        for activation in event.activations
        if activation.group.startswith("STORAGE") and abs(activation.energy_wh) > 1_000_000
    ]
    assert len(misses_wh) > 20
    assert not any(misses_wh)


@every_run
def test_the_system_has_germanys_size_whatever_the_number_of_groups(run):
    for line in last_lines("metered_wh", run).values():
        load_mw = -sum(wh for group, wh in line.items() if group.startswith("LOAD")) / 250_000
        assert 28_000 < load_mw < 72_000


def test_prices_dip_with_the_sun_and_peak_in_the_evening():
    indices = [price.index_cents for price in events("ImbalancePriceSet")]
    assert None not in indices
    night, noon, evening = (mean(indices[4 * hour : 4 * hour + 8]) for hour in (2, 12, 19))
    assert noon + 2_000 < night < evening - 2_000


def test_the_outage_calls_mfrr_and_is_scarce_for_a_short_while():
    assert any(decision.taken_kw > 0 for decision in events("MfrrDecided"))
    assert 1 <= sum(price.set_by == "scarcity" for price in events("ImbalancePriceSet")) <= 4


def test_trading_takes_away_most_of_the_weathers_error():
    traded_wh = Counter()
    for event in events("EnergyBooked"):
        if event.kind == "intraday":
            traded_wh.update(
                {(event.start, g): wh for g, wh in zip(event.groups, event.energy_wh, strict=True)}
            )
    left_wh = untraded_wh = 0
    for start, line in last_lines("imbalance_wh", "default").items():
        for group in [group for group in line if group.startswith("WIND")]:
            left_wh += abs(line[group])
            untraded_wh += abs(line[group] + traded_wh[start, group])
    assert left_wh < untraded_wh / 2


def test_the_day_uses_every_kind_of_contract_order_and_bid():
    assert {trade.minutes for trade in events("TradeExecuted")} == {15, 30, 60, 240}
    assert {order.restriction for order in events("OrderPlaced")} == {None, "IOC", "FOK", "AON"}
    kinds = {message.type for message in log("default")}
    assert kinds >= {"ModifyOrder", "CancelOrder", "ReplaceBid", "WithdrawBid", "FcrShared"}
    assert kinds >= {"IcebergRenewed", "OrderHibernated", "OrderActivated", "CancelAllOrders"}
    ends = {order.valid_until for order in events("OrderPlaced")}
    assert any(each.why == "expired" and each.at in ends for each in events("OrderRemoved"))


def test_a_store_trades_both_legs_of_its_basket():
    (basket,) = events("PlaceBasket")
    traded = {name for trade in events("TradeExecuted") for name in (trade.buy_order, trade.sell_order)}
    assert {leg.order for leg in basket.legs} <= traded


def test_the_day_ahead_auction_has_every_kind_of_offer_and_foretells_the_intraday_price():
    assert {bid.clean_ppm for bid in events("AuctionBidPlaced")} == {0, 600_000, 1_000_000}
    cleared = [each for each in events("AuctionCleared") if each.auction.startswith("day-ahead")]
    assert all(0 < each.clean_wh < each.energy_wh for each in cleared)
    indices = [price.index_cents for price in events("ImbalancePriceSet")]
    assert correlation([each.price_cents for each in cleared], indices) > 0.8


def test_the_operators_auction_trades_each_of_its_hours():
    (opened,) = events("OpenAuction")
    volumes_wh = [each.energy_wh for each in events("AuctionCleared") if each.auction == opened.auction]
    assert len(volumes_wh) == 3
    assert all(volumes_wh)


@pytest.mark.parametrize("rule", ["clean_only", "price_taker", "amend"])
def test_day_ahead_bids_suit_the_rule_for_clean_energy(rule):
    rules = Rulebook(auction={"clean_priority": rule})
    morning = list(takewhile(lambda each: each.type != "SubmitSchedule", simulate(groups=10, rules=rules)))
    assert {each.outcome for each in morning if each.type == "CommandAnswered"} == {"accepted"}
    assert sum(each.type == "AuctionAwarded" for each in morning) == 96


@every_run
def test_all_reserve_is_bought_at_auction(run):
    cleared = events("CapacityCleared", run)
    assert {each.product for each in cleared} == {"FCR", "aFRR", "mFRR"}
    assert all(each.awarded_kw == each.demand_kw > 0 for each in cleared)
    assert not events("HoldFcr", run)


def test_more_reserve_is_bought_while_the_sun_is_up():
    demands = [
        each for each in events("CapacityDemanded") if (each.product, each.direction) == ("aFRR", "up")
    ]
    assert {each.basis for each in demands} == {"deviations"}
    assert demands[3].demand_kw > 1.3 * demands[0].demand_kw


def test_winners_bid_their_energy_but_for_the_outage_and_one_lapse():
    (alarm,) = events("CancelAllOrders")
    others = [
        (each.product, each.direction)
        for each in events("EnergyBidsMissed")
        if each.offered_kw != [0] or not each.groups[0].startswith(f"{alarm.group}@") or each.start < alarm.at
    ]
    assert others == [("mFRR", "down")] * 2


def test_members_miss_more_than_their_group_and_pooled_plants_earn_a_premium():
    missed_wh, net_wh = 0, 0
    for event in events("MembersSettled"):
        if all(event.complete):
            own_wh = [wh for member, wh in zip(event.members, event.imbalance_wh, strict=True) if member]
            missed_wh, net_wh = missed_wh + sum(map(abs, own_wh)), net_wh + abs(sum(own_wh))
    assert missed_wh > 1.3 * net_wh > 0
    assert sum(sum(each.premium_cents) for each in events("PlantsSettled")) > 0


def test_a_mixed_groups_battery_offsets_its_miss_within_its_charge():
    imbalances_wh, outputs_wh = last_lines("imbalance_wh", "default"), {}
    for event in events("ReadingsRecorded"):
        for meter, flow, wh in zip(event.meters, event.directions, event.energy_wh, strict=True):
            if meter == "M-LOAD-NORTH-1-Battery":
                outputs_wh[event.start] = wh if flow == "feed_in" else -wh
    misses_wh = [(imbalances_wh[start]["LOAD-NORTH-1@TenneT"], wh) for start, wh in outputs_wh.items()]
    assert all(abs(left) <= abs(left - wh) for left, wh in misses_wh)
    assert sum(abs(left) for left, _ in misses_wh) < 0.7 * sum(abs(left - wh) for left, wh in misses_wh)
    stored_wh = [0, *accumulate(-wh * (storage.EFFICIENCY if wh < 0 else 1) for wh in outputs_wh.values())]
    assert max(stored_wh) - min(stored_wh) <= 8 * max(map(abs, outputs_wh.values())) * 1.001


def test_slips_draw_refusals_and_notices():
    reasons = {each.reason for answer in events("CommandAnswered") for each in answer.objections}
    assert len(reasons) >= 3
    assert "mismatch" in {notice.kind for notice in events("NoticeIssued")}


def test_final_schedules_agree_with_the_exchange():
    last_word = {
        message.group: message.type
        for message in log("default")
        if message.type == "ScheduleAccepted"
        or (message.type == "NoticeIssued" and message.kind == "exchange_difference")
    }
    assert set(last_word.values()) == {"ScheduleAccepted"}


def test_late_corrections_reach_a_later_invoice_run():
    invoices = events("InvoicesIssued")
    assert any(invoice.run > 1 and invoice.groups for invoice in invoices)
    assert invoices[-1].final


def test_the_seed_decides_every_command():
    assert list(simulate(**RUNS["odd rules"])) == log("odd rules")
    other = list(islice(simulate(**RUNS["odd rules"] | {"seed": 4}), 500))
    assert other != log("odd rules")[:500]


def test_command_ids_are_unique():
    ids = [message.id for message in log("fewest groups over a short day") if isinstance(message, Command)]
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"groups": MIN_GROUPS - 1}, "number of groups"),
        ({"groups": MAX_GROUPS + 1}, "number of groups"),
        ({"days": 0}, "number of days"),
        ({"days": 10**12}, "number of days"),
        ({"first_day": date(1900, 1, 1)}, "first day"),
    ],
)
def test_impossible_arguments_are_named_before_anything_runs(options, cause):
    with pytest.raises(InputError, match=cause):
        simulate(**options)
