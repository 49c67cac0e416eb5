from datetime import time
from decimal import Decimal

import pytest

from gridtally.formats.rules import read_rules, write_rules
from gridtally.model.errors import InputError
from gridtally.model.rulebook import Rulebook


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "rules.toml").write_bytes(text.encode(encoding))
        return read_rules(tmp_path / "rules.toml")

    return read


def test_a_preset_is_found_by_its_name():
    assert read_rules("germany-2022").scheduling.gate_minutes == 15
    with pytest.raises(InputError, match="did you mean germany-2022"):
        read_rules("germany2022")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1252"])
def test_overrides_lie_over_the_preset(read, encoding):
    rules = read('preset = "germany-2022" # für 2022\r\n[price]\r\ngap_share = 0.1\r\n', encoding)
    assert (rules.price.rule, rules.price.gap_share) == ("germany-2022", Decimal("0.1"))


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("[scheduling]\n  gate_minuts = 5", 2, 3, "did you mean gate_minutes?"),
        ("# [sheduling]\n[sheduling]\ngate_minutes = 5", 2, 2, "unknown section 'sheduling'; did you mean"),
        ("min_gap = 5", 1, 1, "belongs in [price]"),
        ('[price]\npreset = "cost-based"', 2, 1, "above the first section"),
        ('preset = "germany"', 1, 10, "did you mean germany-2022?"),
        ("[intraday]\ngate_minutes = 5\n[scheduling]\ngate_minutes = -5", 4, 16, "scheduling.gate_minutes"),
        ("price.min_gap = nan", 1, 17, "finite"),
        ("price.min_gap = 1e-999999999", 1, 17, "decimal places"),
        ("price = { min_gap = 1, gap_share = 2 }", 1, 36, "price.gap_share"),
        ("price = 5", 1, 9, "is a section"),
        ("[balancing]\ncycle_seconds = 7", 2, 17, "must divide"),
        ("[scheduling]\nfinal_deadline = 16", 2, 18, "clock time"),
        ("[price]\nmin_gap = 1,5", 2, 12, "decimal point"),
        ("preset = germany-2022", 1, 10, "quotes"),
        ('preset = "cost', 1, 15, "not valid TOML"),
        pytest.param("a = " + "[" * 5000, None, None, "nested", id="nested"),
    ],
)
def test_a_fault_is_named_with_its_place(read, text, line, column, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert cause in caught.value.cause
    assert (caught.value.line, caught.value.column) == (line, column)


def test_only_overrides_are_written():
    rules = Rulebook(preset="germany-2022", scheduling={"gate_minutes": 45})
    assert write_rules(rules) == 'preset = "germany-2022"\n\n[scheduling]\ngate_minutes = 45\n'


def test_written_rules_read_back(read):
    rules = Rulebook(
        market={"currency": '元 "\\\x7f\xa0'},
        scheduling={"final_deadline": time(9, 30)},
        intraday={"index_needs_volume": True, "max_price": Decimal("1E+3")},
        price={"gap_share": Decimal("0.000001")},
    )
    assert read(write_rules(rules)) == rules
