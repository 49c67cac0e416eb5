import pytest

from gridtally.model import messages as m
from tests.sandbox import DAY, NOON, Sandbox, local


def agreed(buyer="B", mw=10):
    market = Sandbox().at("06-14 12:00")
    market.schedule("A", 1, ("production", None, mw), ("sell", buyer, mw))
    market.schedule(buyer, 1, ("consumption", None, mw), ("buy", "A", mw))
    return market


def notices(market, kind):
    return [
        (each.group[0], each.code, each.own_kw, each.other_kw)
        for each in market.events(m.NoticeIssued, kind=kind)
    ]


def test_schedule_at_gate_closure_is_late():
    market = agreed()
    assert market.at("11:14:59.999999").schedule("A", 2, ("sell", "B", 8)) is None
    assert market.at("11:15").schedule("A", 3, ("sell", "B", 7)) == "gate_closed"
    assert market.answer.objections[0].code == "A57"
    assert market.at("12:15").line("A", "position_wh") == 2_000_000


def test_an_unchanged_version_is_accepted_even_after_the_final_deadline():
    market = agreed().at("06-20 00:00")
    assert market.schedule("A", 2, ("sell", "B", 10), ("production", None, 10), ("buy", "C", 0)) is None
    assert market.schedule("A", 2, ("sell", "B", 10), ("production", None, 10)) == "stale_version"
    assert market.schedule("A", 3, ("sell", "B", 10)) == "gate_closed"


@pytest.mark.parametrize(
    ("version", "series", "reason", "code"),
    [
        (1, [("sell", "NOBODY", -1)], "unknown_group", "A22"),
        (1, [("sell", "B", -1)], "stale_version", "A51"),
        (2, [("sell", "B", -1)], "bad_quantity", "A46"),
        (2, [("sell", "B", "1.0001")], "bad_quantity", "A42"),
        (2, [("sell", "B", 1), ("sell", "B", 1)], "bad_quantity", "A42"),
        (2, [("sell", "B", 1)], "gate_closed", "A57"),
    ],
)
def test_the_first_named_reason_counts(version, series, reason, code):
    market = agreed().at("13:00")
    assert (market.schedule("A", version, *series), market.answer.objections[0].code) == (reason, code)


def test_values_beyond_the_day_are_refused():
    series = [m.Series(kind="production", mw=[1] * 97)]
    assert (
        Sandbox().send(m.SubmitSchedule, group="A", day=DAY, schedule_version=1, series=series)
        == "bad_period"
    )


def test_both_parties_hear_of_a_missing_side_and_of_a_difference():
    market = agreed()
    assert notices(market, "missing_side") == [("A", "A28", [10_000], [0]), ("B", "A28", [0], [10_000])]
    market.schedule("B", 2, ("buy", "A", 6))
    assert notices(market, "mismatch") == [("A", "A09", [10_000], [6000]), ("B", "A09", [6000], [10_000])]
    assert notices(market, "unbalanced") == [("B", "A54", [6000], [0])]


def test_nobody_backs_out_of_a_deal_alone_after_the_gate():
    market = agreed().at("06-16 09:00")
    market.schedule("A", 2, ("sell", "B", 4))
    assert market.line("A", "position_wh") == 2_500_000
    market.schedule("B", 2, ("buy", "A", 4))
    assert (market.line("A", "position_wh"), market.line("B", "position_wh")) == (1_000_000, -1_000_000)


def test_the_final_schedule_cannot_change_a_deal_between_areas():
    market = agreed("C").at("06-16 00:00")
    assert market.schedule("A", 2, ("sell", "C", 4)) == "gate_closed"
    assert market.schedule("A", 2, ("sell", "C", 10)) is None
    assert (
        market.at("06-16 16:00").schedule("A", 3, ("sell", "C", 10), ("production", None, 1)) == "gate_closed"
    )


def test_deadlines_confirm_those_with_a_schedule_and_tell_those_without():
    market = agreed().at("06-17 00:00")
    assert [(each.group, each.at) for each in market.events(m.NoticeIssued, kind="no_schedule")] == [
        ("C@South", local("06-14 14:30"))
    ]
    confirmed = market.events(m.ScheduleConfirmed, group="B@North")
    assert [(each.at, each.final) for each in confirmed] == [
        (local("06-14 14:30"), False),
        (local("06-16 16:00"), True),
    ]
    assert [(each.kind, each.counterparty, sum(each.power_kw)) for each in confirmed[1].series] == [
        ("buy", "A@North", 10_000)
    ]


def test_the_record_of_trades_counts_and_a_different_exchange_series_is_reported():
    market = Sandbox().at("09:00")
    market.trade("A", "B", 50, 8)
    market.schedule("A", 1, ("sell", "EXCHANGE", 5))
    market.schedule("B", 1, ("buy", "EXCHANGE", 8))
    market.at("06-16 08:00").schedule("A", 2, ("sell", "EXCHANGE", 8))
    assert notices(market, "exchange_difference") == [("A", None, [5000], [8000])]
    assert market.events(m.NoticeIssued, kind="exchange_difference")[0].starts == [NOON]
    assert market.line("A", "position_wh") == 2_000_000
