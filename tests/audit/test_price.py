"""`price`: the imbalance price from published inputs."""

import csv

import pytest

from gridtally.audit.prices import price_file, price_rows
from gridtally.formats.tables import ReadOptions
from gridtally.model.errors import InputError
from gridtally.model.rulebook import Rulebook
from tests.support import gridtally

HEADER = "start,balance_mw,index,afrr_price,mfrr_price"


@pytest.fixture
def price(tmp_path):
    def price(cells, more="", header=HEADER):
        path = tmp_path / "inputs.csv"
        path.write_text(f"{header}{more}\n2025-12-01T00:00:00Z,{cells}\n")
        priced, notices = price_file(path, Rulebook(preset="germany-2022"), ReadOptions())
        return list(price_rows(priced))[1][1], " ".join(notices)

    return price


def test_december_2025_is_met_to_the_cent_in_2963_of_2976_periods(shared):
    path = shared / "data/prices/inputs-2025-12.csv"
    done = gridtally("price", path)
    pairs = list(
        zip(
            csv.DictReader(done.stdout.splitlines()),
            csv.DictReader(path.read_text().splitlines()),
            strict=True,
        )
    )
    met = [float(ours["price"]) == float(given["published_price"]) for ours, given in pairs]
    activated = [
        is_met
        for is_met, (_, given) in zip(met, pairs, strict=True)
        if given["afrr_price"] + given["mfrr_price"]
    ]
    assert (sum(met), len(met)) == (2963, 2976)
    assert activated == [True] * 2751
    assert "2,963 of 2,976" in done.stderr


def test_without_energies_afrr_counts_with_a_notice(price):
    found, notices = price("100,,100,200")
    assert found == "100.00"
    assert "aFRR alone counts" in notices


@pytest.mark.parametrize(
    ("more", "energies"),
    [
        (",afrr_mwh,mfrr_mwh", "1,2"),
        (",aFRR energy [kWh],mfrr_mwh", "-1000,-2"),
        (",afrr_mw,mfrr_mwh", "4,2"),
    ],
)
def test_energies_weigh_afrr_against_mfrr(price, more, energies):
    found, notices = price(f"100,,100,200,{energies}", more)
    assert found == "166.67"
    assert "aFRR alone" not in notices


@pytest.mark.parametrize(
    ("cells", "more", "expected"),
    [
        ("100,,,200", "", "200.00"),
        ("-250,80,,", "", "70.00"),
        ("0,80,300,", "", "80.00"),
        ("100,50,,,75", ",first_bid_price", "75.00"),
        # Half way from 80% of the reserve to all of it is a quarter of the way from 125 to 19,998.
        ("900,100,90,,1000", ",reserve_mw", "5093.25"),
        ("N.A.,80,90,", "", ""),
    ],
)
def test_the_worst_module_that_is_defined_sets_the_price(price, cells, more, expected):
    assert price(cells, more)[0] == expected


def test_a_column_that_every_price_depends_on_cannot_be_left_out(price):
    with pytest.raises(InputError, match="no column index"):
        price("100,90", header="start,balance_mw,afrr_price")
