import gzip
import shutil

import pytest

from tests.support import CASES, assert_expected, gridtally, rows


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir()))
def test_a_case_worked_out_by_hand_gives_its_tables(case, tmp_path):
    gridtally("run", CASES / case, "--out", tmp_path)
    assert_expected(CASES / case, tmp_path)


@pytest.mark.parametrize("case", ["long-day", "short-day-2022", "germany-2024-09-01"])
def test_a_reference_case_gives_its_tables(case, shared, tmp_path):
    gridtally("run", shared / "cases" / case, "--out", tmp_path)
    assert_expected(shared / "cases" / case, tmp_path)


@pytest.fixture
def case(tmp_path):
    return shutil.copytree(CASES / "quarter-hour", tmp_path / "case")


def replace(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_an_unreadable_file_names_its_place_and_leaves_no_result(case, tmp_path):
    replace(case / "orders.csv", "95.00", "dear")
    said = gridtally("run", case, "--out", tmp_path / "new" / "out", status=2).stderr
    assert all(part in said for part in ("orders.csv", "line 3", "price", "dear"))
    assert not (tmp_path / "new").exists()


def test_an_unknown_rule_names_its_place(case, tmp_path):
    (case / "rules.toml").write_text("[scheduling]\ngate_minuts = 30\n")
    said = gridtally("run", case, "--out", tmp_path / "out", status=2).stderr
    assert all(part in said for part in ("rules.toml", "line 2", "column 1", "gate_minuts"))


def test_a_group_named_like_a_formula_or_markup_stays_text(case, tmp_path):
    for table in case.glob("*.csv"):
        replace(table, "WIND", "=1+1")
        replace(table, "CITY", "[/bold]")
    assert "[/bold]" in gridtally("run", case, "--out", tmp_path / "out").stdout
    assert {row["group"] for row in rows(tmp_path / "out" / "invoices.csv")} == {"'=1+1", "[/bold]", "PLANT"}


def test_the_demo_saved_as_a_case_gives_the_same_results_and_its_log_verifies(tmp_path):
    demo, case, again = tmp_path / "demo", tmp_path / "case", tmp_path / "again"
    assert "96 periods" in gridtally("demo", "--groups", 8, "--out", demo, "--save-case", case).stdout
    gridtally("run", case, "--out", again)
    for name in ("trades", "activations", "prices", "imbalances", "invoices"):
        assert rows(demo / f"{name}.csv") == rows(again / f"{name}.csv") != []
    assert gzip.decompress((demo / "events.jsonl.gz").read_bytes()).startswith(b'{"type":"GridtallyLog"')
    gridtally("replay", demo, "--verify")
