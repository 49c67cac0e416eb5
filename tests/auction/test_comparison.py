"""`compare-priority`, and the report's section."""

import pytest

from gridtally.formats.cases import read_case
from gridtally.market import layout, to_last_invoice
from gridtally.model.errors import InputError
from gridtally.reporting.results import write_results
from gridtally.runtime.engine import Engine
from gridtally.studies.clean_priority.outcomes import compare
from tests.support import CASES, ROOT, assert_expected, gridtally, rows


def test_the_five_rules_on_the_same_bids_give_the_figures_worked_out_by_hand():
    case = read_case(CASES / "auction-amend")
    trials = compare(case.commands, case.rules)
    noon = {rule: next(iter(trial.outcomes.values())).figures for rule, trial in trials.items()}
    found = {rule: (each.price_cents, each.energies_wh, each.surpluses_cents) for rule, each in noon.items()}
    assert found == {
        "open": (6000, (7_500_000, 12_500_000, 10_000_000), [60_000, 22_500, 25_000, 107_500]),
        "clean_only": (6500, (7_500_000, 0, 10_000_000), [56_250, 26_250, 0, 82_500]),
        "price_taker": (5000, (12_500_000, 12_500_000, 5_000_000), [85_000, 0, 12_500, 97_500]),
        "second_pass": (4000, (17_500_000, 7_500_000, 0), [110_000, -42_500, 0, 67_500]),
        "amend": (4000, (17_500_000, 7_500_000, 0), [110_000, -42_500, 0, 67_500]),
    }


def test_an_offer_without_a_price_takes_part_under_every_rule():
    case = read_case(CASES / "auction-price-taker")
    assert not compare(case.commands, case.rules)["open"].refusals


def test_the_command_writes_a_table_and_draws_each_rule(tmp_path, browser):
    gridtally("compare-priority", ROOT / "examples/clean-energy", "--out", tmp_path)
    morning = {row["rule"]: row["price"] for row in rows(tmp_path / "priority.csv") if "T06" in row["start"]}
    assert (morning["second_pass"], morning["amend"]) == ("60.00", "65.00")
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto((tmp_path / "priority.html").as_uri())
    page.select_option("#pick-contract", "2")
    assert page.locator("[data-key='2'] figcaption b").all_inner_texts() == list(morning)
    assert page.locator("[data-key='2'] svg .step.red").count() == 5
    assert not errors


def test_a_case_without_bids_is_bad_input(tmp_path):
    done = gridtally("compare-priority", CASES / "quarter-hour", "--out", tmp_path / "out", status=2)
    assert "nothing to compare" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_table_of_bids_without_a_price_column_is_bad_input(tmp_path):
    (tmp_path / "groups.csv").write_text("group,area\nA,North\n")
    row = "2026-06-14T08:00:00Z,b,A,buy,2026-06-15T10:00:00Z,1"
    (tmp_path / "auction_bids.csv").write_text(f"at,bid,group,side,start,mw\n{row}\n")
    with pytest.raises(InputError, match="column price: the header has no such column"):
        read_case(tmp_path)


@pytest.mark.parametrize("name", ["quarter-hour", *sorted(each.name for each in CASES.glob("auction-*"))])
def test_the_report_has_a_section_on_auctions_only_where_there_were_any(name, tmp_path):
    write_results(Engine(layout()).run(to_last_invoice(read_case(CASES / name).commands)), tmp_path, name)
    assert_expected(CASES / name, tmp_path)
    assert ('id="auctions"' in (tmp_path / "report.html").read_text("utf-8")) == (name != "quarter-hour")
