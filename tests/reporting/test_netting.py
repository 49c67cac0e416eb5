"""The report's figures for netting, on one period that is worked out by hand.

| Group | Members' misses, MWh | Manager's own | Intraday | Settled |
|---|---|---|---|---|
| TOWN | Mill +3, Homes −8 | a battery feeds in 1 | buys 2 | −2 |
| FARMS | East −1, West −0.5 | an unplanned pump takes 0.25 | | −1.75 |
| WIND | none; it makes 6 more than it sold ahead | | sells 1 | +5 |
| PLANT | none; it bids aFRR, and runs for what it sells | | sells 1 | 0 |

Alone: up 8 + 1 + 0.5 + 0.25 and down 3 + 6. In groups: up 4 + 1.75, down 6. After trading: up 2 + 1.75,
down 5. Over all groups: down 1.25.
"""

import re
from datetime import UTC, date, datetime, timedelta

import pytest

from gridtally.market import layout, to_last_invoice
from gridtally.model.messages import OpenDays, PlaceOrder, RegisterGroup, SubmitBid, SubmitReadings
from gridtally.model.messages.members import RegisterMember, SubmitMemberPlans
from gridtally.reporting.report.sections.netting import managers_miss_wh
from gridtally.reporting.results import write_results
from gridtally.runtime.engine import Engine

DAY, START = date(2026, 6, 15), datetime(2026, 6, 15, 10, tzinfo=UTC)
EARLY, SOON, AFTER = START - timedelta(days=2), START - timedelta(hours=2), START + timedelta(hours=1)
# Each member's group and planned MW of production. All of it is planned, none of it sold.
MEMBERS = {"Mill": ("TOWN", 20), "Homes": ("TOWN", -20), "East": ("FARMS", 8), "West": ("FARMS", -8)}
READINGS_MWH = {
    ("Mill", "TOWN"): 8,
    ("Homes", "TOWN"): -13,
    ("Battery", "TOWN"): 1,
    ("East", "FARMS"): 1,
    ("West", "FARMS"): -2.5,
    ("Pump", "FARMS"): -0.25,
    ("Turbine", "WIND"): 6,
    ("Boiler", "PLANT"): 1,
}


def reading(meter, group, mwh, version):
    flow = "feed_in" if mwh > 0 else "withdrawal"
    columns = {"meters": [meter], "groups": [group], "directions": [flow], "kwh": [abs(int(mwh * 1000))]}
    return SubmitReadings, AFTER, {"start": START, "versions": [version], **columns}


def stages(folder, with_members=True, readings=READINGS_MWH):
    sent = [(OpenDays, EARLY, {"first_day": DAY, "last_day": DAY})]
    sent += [
        (RegisterGroup, EARLY, {"group": code, "area": "A"}) for code in ("TOWN", "FARMS", "WIND", "PLANT")
    ]
    for member, (group, mw) in MEMBERS.items() if with_members else ():
        kind = "production" if mw > 0 else "consumption"
        series = [{"member": member, "kind": kind, "start": START, "mw": [abs(mw)]}]
        sent.append((RegisterMember, EARLY, {"group": group, "member": member, "meter": member}))
        sent.append(
            (SubmitMemberPlans, EARLY, {"group": group, "day": DAY, "plan_version": 1, "series": series})
        )
    terms = {"start": START, "price": 50}
    bid = {"group": "PLANT", "bid": "b", "product": "aFRR", "direction": "up", "mw": 5}
    sent.append((SubmitBid, SOON, terms | bid))
    for group, side, mw in (
        (("WIND", "sell", 4), ("PLANT", "sell", 4), ("TOWN", "buy", 8)) if readings else ()
    ):
        sent.append(
            (PlaceOrder, SOON, terms | {"group": group, "order": "o", "side": side, "minutes": 15, "mw": mw})
        )
    # A first reading is wrong, and only its correction counts.
    sent += [reading("Mill", "TOWN", 70, 1)] if readings else []
    sent += [reading(*owner, mwh, 2) for owner, mwh in readings.items()]
    commands = [kind(id=f"c{number}", at=at, **fields) for number, (kind, at, fields) in enumerate(sent)]
    log = list(Engine(layout()).run(to_last_invoice(commands)))
    assert {each.outcome for each in log if each.type == "CommandAnswered"} == {"accepted"}
    write_results(log, folder, "Netting")
    page = (folder / "report.html").read_text(encoding="utf-8")
    table = "".join(re.findall(r'<table id="stages">.*?<tbody>(.*?)</tbody>', page, re.DOTALL))
    return {
        re.search(r"</i>([^<]+)</th>", row)[1]: re.findall(r"<td>([^<]+)</td>", row)
        for row in table.split("<tr>")[1:]
    }


def test_each_stage_needs_the_energy_worked_out_by_hand(tmp_path):
    assert stages(tmp_path) == {
        "Members alone": ["18.750", "9.750", "9.000"],
        "Netted in groups": ["11.750", "5.750", "6.000"],
        "After intraday trading": ["8.750", "3.750", "5.000"],
        "Netted over all groups": ["1.250", "0.000", "1.250"],
    }


def test_a_market_without_members_begins_with_its_groups(tmp_path):
    assert stages(tmp_path, with_members=False) == {
        "Netted in groups": ["11.750", "5.750", "6.000"],
        "After intraday trading": ["8.750", "3.750", "5.000"],
        "Netted over all groups": ["1.250", "0.000", "1.250"],
    }


def test_the_section_is_left_out_where_nobody_misses(tmp_path):
    assert stages(tmp_path, with_members=False, readings={}) == {}


@pytest.mark.parametrize(
    ("group_wh", "members_wh", "expected_wh"),
    [(-4, -5, 0), (-7, -5, -2), (2, -5, 2), (3, 0, 3), (0, 5, 0), (6, 5, 1), (-1, 5, -1)],
)
def test_a_manager_misses_only_what_does_not_offset_its_members(group_wh, members_wh, expected_wh):
    assert managers_miss_wh(group_wh, members_wh) == expected_wh
