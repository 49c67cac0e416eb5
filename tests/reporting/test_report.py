"""The report as a reader meets it, in Chromium."""

import csv
import shutil
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import takewhile
from typing import get_args

import pytest

from gridtally.formats.cases import read_case
from gridtally.market import layout, to_last_invoice
from gridtally.model.messages import (
    InvoiceKind,
    InvoicesIssued,
    LedgerPosted,
    OpenDays,
    RegisterGroup,
    ReportImbalance,
    SetRules,
)
from gridtally.model.periods import DAY
from gridtally.model.rulebook import Rulebook
from gridtally.reporting.report.sections.groups import KINDS
from gridtally.reporting.report.sections.ledger import ACCOUNTS
from gridtally.reporting.results import write_results
from gridtally.runtime.engine import Engine
from gridtally.settlement.ledger import COUNTER_ACCOUNTS
from gridtally.simulation import simulate
from tests.support import ROOT

QUARTER_HOUR = ROOT / "tests" / "cases" / "quarter-hour"
SHOWN_PERIOD = "[data-pane=period]:not([hidden])"
SHOWN_GROUP = "[data-pane=group]:not([hidden])"


@pytest.fixture
def show(browser, tmp_path):
    """Opens a log's report. Whatever a test does there, the page must load nothing and log nothing."""
    page, complaints, requests = browser.new_page(), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("request", lambda request: requests.append(request.url))
    address = (tmp_path / "report.html").as_uri()

    def open_report(log, title="A test", width=1366):
        write_results(log, tmp_path, title)
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(address)
        return page

    yield open_report
    page.close()
    assert complaints == []
    assert set(requests) == {address}


@pytest.fixture(scope="module")
def demo():
    return list(simulate())


def run(commands):
    return list(Engine(layout()).run(to_last_invoice(commands)))


def case_log(folder):
    return run(read_case(folder).commands)


def days_log(*spans, groups=1, **market):
    """Spans of days as (first, count), each with a measurement in its first and last period."""
    rules = Rulebook(market=market, balancing={"cycle_seconds": 900})
    at = datetime(2025, 1, 1, tzinfo=UTC)
    commands = [SetRules(id="rules", at=at, rules=rules)]
    commands += [RegisterGroup(id=f"g{n}", at=at, group=f"G{n}", area="North") for n in range(groups)]
    for first, count in spans:
        commands.append(OpenDays(id=f"{first}", at=at, first_day=first, last_day=first + (count - 1) * DAY))
    for first, count in spans:
        for day, lead in ((first, 0), (first + count * DAY, 15)):
            at = datetime(day.year, day.month, day.day, tzinfo=rules.zone) - timedelta(minutes=lead)
            commands.append(ReportImbalance(id=f"m{at}", at=at, area="North", mw=5))
    return run(commands)


def rows(page, table):
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.split('\\n')[0].trim()))"
    return {row[0]: row[1:] for row in page.locator(f"{table} :is(tbody, tfoot) tr").evaluate_all(cells)}


def figures(page):
    labels, values = (page.locator(f".figures {tag}").all_inner_texts() for tag in ("dt", "b"))
    return dict(zip(labels, values, strict=True))


def number(text):
    return Decimal(text.replace(",", "").replace("−", "-"))


def result(folder, name):
    with (folder / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def total(lines, column, **wanted):
    return sum(Decimal(line[column]) for line in lines if wanted.items() <= line.items())


def to_kwh(mwh):
    return mwh.quantize(Decimal("0.001"), ROUND_HALF_UP)


def tooltips(page, section):
    """The first chart's tooltip in each slot, read with the keyboard, as lists of its parts."""
    return page.locator(f"{section} .plot").first.evaluate("""plot => {
        const tips = [];
        while (true) {
            plot.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
            const parts = [...plot.querySelector(".tip").children].map(part => part.textContent);
            if (parts[0] === tips.at(-1)?.[0]) return tips;
            tips.push(parts);
        }
    }""")


def test_one_period_shows_the_figures_worked_out_by_hand(show):
    page = show(case_log(QUARTER_HOUR))
    assert figures(page) == {
        "Largest imbalance": "10.0",
        "Cost of balancing energy": "335.00",
        "Unserved": "0.0",
        "Mean imbalance price": "134.00",
        "Traded intraday": "5.0",
        "Imbalance paid by groups": "321.60",
        "Paid from grid fees": "13.40",
        "Refusals": "2",
    }
    assert page.inner_text("#pick-period option:checked") == "Mon 15 Jun 2026, 12:00 CEST"
    assert rows(page, f"{SHOWN_PERIOD} .steps") == {
        "Cost sets the price": ["134.00"],
        "Index gap": ["134.00"],
    }
    assert "as far as 18 MW, at 150.00 EUR/MWh: bid u2 of PLANT" in page.inner_text(f"{SHOWN_PERIOD} .merit")
    assert rows(page, "#contracts")["All"] == ["2", "5.000", "90.00", "92.00", "95.00"]
    assert rows(page, "#balances")["All accounts"] == ["2,420.80", "2,420.80", "0.00"]
    assert "orders.csv:6" in page.inner_text("#refused")


def test_delivered_reserves_add_up_to_the_need_once_fcr_has_ramped(show):
    tips = tooltips(show(case_log(QUARTER_HOUR)), SHOWN_PERIOD)
    values = dict(zip(tips[160][1::2], (number(text.split()[0]) for text in tips[160][2::2]), strict=True))
    assert (len(tips), tips[160][0]) == (225, "10:40 into the period")
    assert values["aFRR delivered"] + values["FCR delivered"] == values["Need"] == 18


def test_every_account_and_kind_of_invoice_has_words():
    assert set(KINDS) == set(get_args(InvoiceKind))
    assert set(COUNTER_ACCOUNTS.values()) <= set(ACCOUNTS)


def test_the_demo_fits_a_laptop_and_draws_fcr_both_ways(show, demo):
    page = show(demo, width=1280)
    assert page.locator(".scroll").evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth)")
    cards = Counter(page.locator(".figures > div").evaluate_all("all => all.map(e => e.offsetTop)"))
    assert max(cards.values()) - min(cards.values()) <= 1
    assert rows(page, "#auction-turnover")["day-ahead"][0] == "96 periods"
    tip = tooltips(page, "#capacity")[0]
    up, down = (number(tip[tip.index(side) + 1].split()[0]) for side in ("FCR up", "FCR down"))
    assert up == -down > 0


def test_choosing_a_group_shows_its_bill_by_run(show):
    page = show(case_log(QUARTER_HOUR))
    page.click("#accounts a:text-is('CITY')")
    bill = {name: cells[0] for name, cells in rows(page, f"{SHOWN_GROUP} .bill").items()}
    assert bill == {"Run 1": "−67.00", "Run 2, correction": "13.40", "Invoiced": "−53.60"}
    assert page.locator(f"{SHOWN_GROUP} svg .bar").count() > 0


def check_against_tables(page, folder):
    names = "prices", "imbalances", "invoices", "activations", "trades", "rejections"
    prices, lines, invoices, activations, trades, rejections = (result(folder, name) for name in names)

    for tip, line in zip(tooltips(page, "#prices"), prices, strict=True):
        assert number(tip[tip.index("Imbalance price") + 1].split()[0]) == Decimal(line["price"])
    for tip, line in zip(tooltips(page, "#balancing"), prices, strict=True):
        assert number(tip[-1].split()[0]) == Decimal(line["balance_mw"])

    accounts = rows(page, "#accounts")
    assert set(accounts) == {line["group"] for line in lines} | {"All groups"}
    for group, cells in accounts.items():
        own = {} if group == "All groups" else {"group": group}
        kinds = [kind for kind in KINDS if any(line["kind"] == kind for line in invoices)]
        assert list(map(number, cells[1:])) == [
            to_kwh(total(lines, "imbalance_mwh", **own)),
            total(lines, "amount", **own),
            *(total(invoices, "amount", kind=kind, **own) for kind in kinds),
            total(invoices, "amount", **own),
        ]

    missed_mwh = sum(abs(Decimal(line["imbalance_mwh"])) for line in lines)
    assert number(rows(page, "#stages")["After intraday trading"][0]) == to_kwh(missed_mwh)

    covers = rows(page, "#covers")
    for product, direction in {(line["product"], line["direction"]) for line in activations}:
        mwh, amount = (
            total(activations, name, product=product, direction=direction) for name in ("mwh", "amount")
        )
        assert list(map(number, covers[f"{product} {direction}"])) == [to_kwh(mwh), amount]

    between = [trade for trade in trades if trade["buyer"] != trade["seller"]]
    traded_mwh = sum(Decimal(trade["mw"]) * int(trade["minutes"]) / 60 for trade in between)
    assert list(map(number, rows(page, "#contracts")["All"][:2])) == [len(between), traded_mwh]

    reasons = dict(text.split() for text in page.locator("#refused summary").all_inner_texts())
    assert {name: number(count) for name, count in reasons.items()} == Counter(
        r["reason"] for r in rejections
    )


def test_the_demo_shows_what_its_result_tables_hold(show, demo, tmp_path):
    check_against_tables(show(demo), tmp_path)


@pytest.mark.parametrize("name", ["long-day", "short-day-2022"])
def test_days_when_clocks_change_show_what_their_result_tables_hold(show, shared, tmp_path, name):
    check_against_tables(show(case_log(shared / "cases" / name)), tmp_path)


def test_a_repeated_hour_is_told_apart_by_its_zone(show):
    times = [tip[0].split(", ")[1] for tip in tooltips(show(days_log((date(2025, 10, 26), 1))), "#prices")]
    assert (len(times), times[8], times[12]) == (100, "02:00 CEST", "02:00 CET")


def test_zone_and_currency_are_the_rulebooks(show):
    page = show(days_log((date(2025, 6, 1), 1), time_zone="Asia/Kolkata", currency="INR"))
    first = tooltips(page, "#prices")[0]
    assert first[:3] == ["Sun 1 Jun 2025, 00:00 IST", "Imbalance price", "0.00 INR/MWh"]


def test_a_click_on_a_chart_chooses_the_period_under_the_pointer(show, demo, tmp_path):
    page = show(demo)
    plot = page.locator("#prices .plot")
    plot.hover(position={"x": 200, "y": 100})
    pointed = plot.locator(".tip b").inner_text()
    plot.click(position={"x": 200, "y": 100})
    assert page.inner_text("#pick-period option:checked") == pointed

    prices = result(tmp_path, "prices")
    slot = [line["start"] for line in prices].index(page.input_value("#pick-period"))
    page.get_by_label("Next period").click()
    assert number(page.inner_text(f"{SHOWN_PERIOD} .inputs b")) == Decimal(prices[slot + 1]["price"])


def test_nothing_sticks_out_at_the_width_of_a_phone(show, demo):
    page = show(demo, width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_an_empty_log_gives_a_page_that_says_so(show):
    page = show([])
    assert "No delivery day" in page.inner_text("header")
    assert "No period has been settled." in page.inner_text("#groups")


def test_a_log_that_ends_before_any_invoice_is_called_provisional(show):
    page = show(takewhile(lambda message: type(message) is not InvoicesIssued, case_log(QUARTER_HOUR)))
    assert "provisional" in page.inner_text("#groups .lead")
    assert "not yet invoiced: −335.00 EUR" in page.inner_text(SHOWN_GROUP)
    assert "Nothing has been posted" in page.inner_text("#ledger")


@pytest.mark.parametrize(
    ("last", "charted"),
    [
        ("GroupRegistered", []),
        ("ActivationsClosed", ["balancing"]),
        ("ImbalancePriceSet", ["balancing", "prices", "period"]),
        ("TradeExecuted", ["balancing", "prices", "period", "trading", "groups"]),
    ],
)
def test_a_log_cut_short_shows_what_is_known_by_then(show, last, charted):
    log = case_log(QUARTER_HOUR)
    page = show(log[: [message.type for message in log].index(last) + 1])
    assert page.locator("section:has(svg)").evaluate_all("all => all.map(each => each.id)") == charted


def test_only_groups_that_lack_a_reading_are_marked_incomplete(show, tmp_path):
    case = shutil.copytree(QUARTER_HOUR, tmp_path / "case")
    midnight = datetime(2026, 6, 14, 22, tzinfo=UTC)
    meter = next(line for line in result(case, "meters") if line["group"] == "WIND")
    with (case / "meters.csv").open("a", newline="") as file:
        for slot in set(range(96)) - {48}:
            start = midnight + slot * timedelta(minutes=15)
            values = {"at": "2026-06-17T00:00:00Z", "start": start.isoformat(), "kwh": 0}
            csv.writer(file).writerow((meter | values).values())
    marked = show(case_log(case)).locator("#accounts tr:has(.incomplete) th").all_inner_texts()
    assert marked == ["PLANT", "CITY", "All groups"]


def test_a_ledger_that_differs_from_the_invoices_is_pointed_out(show):
    log = case_log(QUARTER_HOUR)
    assert show(log).locator("#ledger .warning").count() == 0
    log.remove(next(message for message in reversed(log) if type(message) is LedgerPosted))
    assert "differs" in show(log).inner_text("#ledger .warning")


def test_days_that_are_not_adjacent_stand_side_by_side_with_a_break(show):
    page = show(days_log((date(2025, 2, 3), 1), (date(2025, 8, 20), 1)))
    times = [tip[0] for tip in tooltips(page, "#prices")]
    assert times[95:97] == ["Mon 3 Feb 2025, 23:45 CET", "Wed 20 Aug 2025, 00:00 CEST"]
    assert page.locator("#prices .break").count() == 1


def test_a_long_span_is_shown_by_day_and_says_what_it_leaves_out(show):
    page = show(days_log((date(2025, 3, 1), 40), groups=60))
    assert [tip[0] for tip in tooltips(page, "#prices")][::39] == ["Sat 1 Mar 2025", "Wed 9 Apr 2025"]
    assert "Of 3,836 periods, this page keeps the 200" in page.inner_text("#period .lead")
    assert page.locator("#pick-period option").last.inner_text() == "Wed 9 Apr 2025, 23:45 CEST"
    assert "10 other groups" in rows(page, "#accounts")


def test_names_from_users_stay_text(show, tmp_path):
    name = "</script><b id=x>'\"&amp;{{7*7}}<!--<script>"
    case = tmp_path / "case"
    case.mkdir()
    for path in QUARTER_HOUR.glob("*.csv"):
        swaps = {"PLANT": name, "u2": f"bid{name}", "Amprion": f"area{name}"}
        lines = csv.reader(path.read_text().splitlines())
        with (case / path.name).open("w", newline="") as file:
            csv.writer(file).writerows([swaps.get(cell, cell) for cell in line] for line in lines)
    (case / "rules.toml").write_text("[market]\ncurrency = '</script><i id=x'")

    page = show(case_log(case), title=name)
    page.locator("#accounts a", has_text=name).click()
    assert page.inner_text("h1") == page.inner_text("#pick-group option:checked") == name
    assert page.get_attribute(SHOWN_GROUP, "data-key").startswith(name)
    assert f"bid{name} of {name}" in page.inner_text(f"{SHOWN_PERIOD} .merit")
    assert f"area{name}" in page.inner_text("#alarms")
    assert "134.00 </script><i id=x/MWh" in tooltips(page, "#prices")[4]
    assert page.locator("#x").count() == 0
