from datetime import UTC, datetime
from decimal import Decimal

import pytest

from gridtally.cli.commands.tariffs import tariffs
from gridtally.model.errors import InputError
from gridtally.model.rulebook import Rulebook
from gridtally.studies.tariffs.bills import compare
from gridtally.studies.tariffs.reading import read_tariffs
from tests.support import ROOT, rows

EXAMPLE = ROOT / "examples" / "demand-response"


def test_each_kind_of_tariff_prices_a_load_as_worked_out_by_hand():
    # In Berlin: a Monday at 17:00 and at 22:00, Christmas at noon, and the next Monday at noon.
    starts = [
        datetime(2026, *each, tzinfo=UTC) for each in ((6, 15, 15), (6, 15, 20), (12, 25, 11), (12, 28, 11))
    ]
    load_kwh = dict(zip(starts, map(Decimal, (1000, 2000, 100, 10)), strict=True))
    spot = dict(zip(starts, map(Decimal, (100, -20, 50, "80.5")), strict=True))
    bills = compare(read_tariffs(EXAMPLE / "tariffs.toml"), load_kwh, spot, Rulebook())
    assert [(each.tariff.kind, each.amount_cents) for each in bills] == [
        # The monthly charge is for one day of 30 and two of 31.
        ("real_time", 25000 + 26000 + 2000 + 231 + 17 + 32),
        ("peak_valley", 34000 + 34000 + 2600 + 260 + 40 + 77),
        ("time_of_use", 29000 + 42000 + 2100 + 330),
        ("flat", 3110 * 26 + 40 + 77),
        ("critical_peak", 90000 + 2110 * 225 // 10),
    ]


def test_the_command_bills_an_hourly_curve_in_kw(tmp_path, capsys):
    tariffs(EXAMPLE / "tariffs.toml", EXAMPLE / "load.csv", EXAMPLE / "spot.csv", out=tmp_path)
    assert "1,006.000 kWh" in capsys.readouterr().out
    fixed = [(row["item"], row["amount"]) for row in rows(tmp_path / "bills.csv") if row["tariff"] == "Fixed"]
    assert fixed == [("energy", "261.56"), ("monthly charge", "0.40")]


@pytest.mark.parametrize("encoding", ["utf-16", "windows-1252"])
def test_tariffs_are_read_as_a_windows_editor_saves_them(encoding, tmp_path):
    text = (EXAMPLE / "tariffs.toml").read_text().replace('"Fixed"', '"Grün"')
    (tmp_path / "tariffs.toml").write_text(text, encoding=encoding, newline="\r\n")
    assert "Grün" in [each.name for each in read_tariffs(tmp_path / "tariffs.toml")]


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("tariffs.toml", "price = 210", "price = dear", "line 22, column 9: this is not valid TOML"),
        ("tariffs.toml", '"time_of_use"', '"flat"', "tariff 3: a flat tariff has no bands"),
        ("tariffs.toml", "Business", "Fixed", "two tariffs are named"),
        ("load.csv", "load (kW)", "load", "unit"),
        ("load.csv", ",52", ",-52", "negative"),
        ("spot.csv", ",126", ",", "needs a spot price for 2026-06-15T05:00:00Z"),
    ],
)
def test_bad_input_names_its_cause(file, old, new, cause, tmp_path):
    paths = [tmp_path / name for name in ("tariffs.toml", "load.csv", "spot.csv")]
    for path in paths:
        text = (EXAMPLE / path.name).read_text()
        path.write_text(text.replace(old, new) if path.name == file else text)
    with pytest.raises(InputError, match=cause):
        tariffs(*paths, out=tmp_path / "out")
