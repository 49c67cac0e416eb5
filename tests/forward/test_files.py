import shutil

import pytest

from gridtally.formats.cases import read_case
from gridtally.formats.rules import read_rules, write_rules
from gridtally.market import layout, to_last_invoice
from gridtally.model.errors import InputError
from gridtally.model.messages import OpenDays
from gridtally.reporting.results import write_results
from gridtally.runtime.engine import Engine
from tests.support import CASES, ROOT, rows

OWN_TABLE = """[deviation]
rule = "省内"
[[deviation.tables]]
name = "省内"
above = [
  { beyond = 0.02, spread = 1 },
  { beyond = 0.05, spread = 2 },
]
[[deviation.stages]]
month = "2026-01"
rule = "stage-b1"
[[deviation.stages]]
month = "2026-02"
rule = "stage-c"
"""


def rules_of(text, folder):
    (folder / "rules.toml").write_text(text, encoding="utf-8")
    return read_rules(folder / "rules.toml")


def results_of(case, out):
    write_results(Engine(layout()).run(to_last_invoice(read_case(case).commands)), out, case.name)


def test_tables_and_stages_are_written_and_read_back(tmp_path):
    rules = rules_of(OWN_TABLE, tmp_path)
    assert rules.deviation.table("省内").above[1].spread == 2
    assert rules_of(write_rules(rules), tmp_path) == rules


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("spread = 2", "spread = 20", 7, "deviation.tables[1].above[2].spread cannot be '20'"),
        ("spread = 2", "sprad = 2", 7, "did you mean spread?"),
        ("beyond = 0.05, ", "", 5, "above[2] needs the key beyond"),
        ("0.05", "0.02", 5, "beyond the one before"),
        ('"2026-02"', '"February"', 13, "stages[2].month"),
        ('"2026-02"', '"2026-01"', 9, "order of their months"),
        ('"stage-c"', '"stage-d"', 9, "2026-02: rule cannot be 'stage-d'"),
        ('rule = "省内"', 'rule = "shanxi"', 2, "expected one of shandong"),
        ('rule = "省内"', 'generators = "rolling"', 9, "stage-c goes with pre-listed"),
        ('name = "省内"', 'name = "jiangsu"', 3, "is taken"),
        ("[[deviation.tables]]", "[deviation.tables]", 3, "is a list"),
    ],
)
def test_a_fault_in_a_nested_setting_is_named_with_its_line(old, new, line, cause, tmp_path):
    with pytest.raises(InputError) as caught:
        rules_of(OWN_TABLE.replace(old, new), tmp_path)
    assert cause in caught.value.cause
    assert caught.value.line == line


@pytest.fixture
def case(tmp_path):
    return shutil.copytree(CASES / "forward-correction", tmp_path / "case")


def only_contract(case, month, curve=""):
    for name in ("meters", "transfers"):
        (case / f"{name}.csv").unlink()
    text = "at,contract,buyer,seller,month,mwh,price,curve\n"
    text += f"2026-05-20T10:00Z,c,MILL,COAL,{month},100,1,{curve}\n"
    (case / "contracts.csv").write_text(text, encoding="utf-8")
    return case


@pytest.mark.parametrize("month", ["2026-06", "2026/6", "202606", "2026年6月", "2026-06-01"])
def test_a_month_is_read_as_people_write_it(case, month):
    assert read_case(only_contract(case, month)).commands[-1].month == "2026-06"


@pytest.mark.parametrize(
    ("month", "curve", "column"),
    [
        ("2026-13", "", "month"),
        ("2026-06-02", "", "month"),
        ("June", "", "month"),
        ("2026-06", "1 x", "curve"),
    ],
)
def test_a_bad_month_or_curve_is_named_with_its_place(case, month, curve, column):
    with pytest.raises(InputError) as caught:
        read_case(only_contract(case, month, curve))
    assert (caught.value.line, caught.value.column) == (2, column)


def test_a_curve_makes_a_case_run_its_whole_month(case):
    (opened,) = (
        each for each in read_case(only_contract(case, "2026-06", "1")).commands if type(each) is OpenDays
    )
    assert (opened.first_day.day, opened.last_day.day) == (1, 30)


def test_a_month_without_a_reading_is_assessed_all_the_same(case, tmp_path):
    results_of(only_contract(case, "2026-06"), tmp_path)
    assert [row["fee"] for row in rows(tmp_path / "deviations.csv")] == ["9600.00"]


def test_a_report_without_contracts_has_no_section_for_them(tmp_path):
    results_of(CASES / "quarter-hour", tmp_path)
    assert 'id="forward"' not in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_example_shows_its_months_with_chinese_names(browser, tmp_path):
    results_of(ROOT / "examples" / "forward", tmp_path)
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto((tmp_path / "report.html").as_uri())
    # 45,100 MWh against 42,000, so 1,420 MWh beyond 4% at 46.40.
    assert (
        page.locator("table.buyers:visible tr", has_text="东江钢铁").locator("td").nth(4).inner_text()
        == "65,888.00"
    )
    page.select_option("#pick-month", "2026-11")
    pooled = page.locator("table.buyers:visible tr", has_text="城区联合体")
    assert [row.locator("td").nth(4).inner_text() for row in pooled.all()] == ["0.00", "0.00"]
    assert page.locator("#forward .plot:visible path.bar").count() == 3
    assert page.locator("#prices").count() == 0
    assert not errors
    assert not rows(tmp_path / "rejections.csv")
