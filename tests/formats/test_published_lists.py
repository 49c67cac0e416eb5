"""`convert --to-case`: bid lists, order histories and the setpoint become the tables of a case."""

import csv
import gzip
import os
from collections import defaultdict
from datetime import datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridtally.formats.published import read_published
from gridtally.formats.series import read_series
from gridtally.formats.tables import ReadOptions
from gridtally.model.errors import InputError
from gridtally.model.periods import utc_text
from tests.support import gridtally, rows

BIDS = (
    "DELIVERY_DATE;TYPE_OF_RESERVES;PRODUCT;ENERGY_PRICE_[EUR/MWh];ENERGY_PRICE_PAYMENT_DIRECTION;"
    "OFFERED_CAPACITY_[MW];ALLOCATED_CAPACITY_[MW]\n"
)
ORDERS = (
    "# Continuous orders\nOrderId,InitialId,ParentId,Side,Product,DeliveryStart,DeliveryEnd,CreationTime,"
    "DeliveryArea,ExecutionRestriction,UserDefinedBlock,LinkedBasketId,RevisionNo,ActionCode,TransactionTime,"
    "ValidityTime,Price,Currency,Quantity,QuantityUnit,Volume,VolumeUnit\n"
)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    path = tmp_path_factory.mktemp("published") / "list.csv"

    def tables(text):
        path.write_text(text, encoding="utf-8")
        return read_published(path, ReadOptions()).tables

    return tables


def order(
    second, action, number, price, mw, side="SELL", first=None, until="", kind="NON", end="11", basket=""
):
    return (
        f"{number},{first or number},,{side},Hour,2026-06-15T10:00:00Z,2026-06-15T{end}:00:00Z,,"
        f"10YDE-VE-------2,{kind},N,{basket},1,{action},2026-06-15T08:00:{second:02}.000Z,{until},"
        f"{price},EUR,{mw},MW,{mw},MWh\n"
    )


def test_the_workbook_gives_the_bids_of_the_real_day(shared):
    bids = read_published(shared / "data/reserves/afrr-energy-bids-2024-09-01.xlsx", ReadOptions())
    with gzip.open(shared / "cases/germany-2024-09-01/energy_bids.csv.gz", "rt") as file:
        expected = list(csv.DictReader(file))
    for row in expected:
        row |= {name: datetime.fromisoformat(row[name]) for name in ("at", "start")}
        row |= {name: Decimal(row[name]) for name in ("price", "mw")}
    assert len(expected) == 112_344
    assert bids.tables["energy_bids"] == expected


def test_the_capacity_list_gives_its_demand_and_a_merit_order_close_to_the_real_awards(shared):
    path = shared / "data/reserves/mfrr-capacity-bids-2019-11-18.csv"
    found = read_published(path, ReadOptions()).tables
    demand = {(row["direction"], row["start"]): row["mw"] for row in found["capacity_demand"]}
    assert (
        sorted((direction, mw) for (direction, _), mw in demand.items())
        == [("down", 1080)] * 6 + [("up", 1905)] * 6
    )
    assert len(found["capacity_bids"]) == 6461

    real, ours = defaultdict(Decimal), defaultdict(Decimal)
    with path.open() as file:
        for bid, row in zip(found["capacity_bids"], csv.DictReader(file, delimiter=";"), strict=True):
            assert 4 * bid["price"] == Decimal(row["CAPACITY_PRICE_[EUR/MW]"])
            real[bid["direction"], bid["start"]] += bid["price"] * int(row["ALLOCATED_CAPACITY_[MW]"])
    for bid in sorted(found["capacity_bids"], key=lambda bid: bid["price"]):
        taken = min(bid["mw"], demand[key := (bid["direction"], bid["start"])])
        demand[key] -= taken
        ours[key] += taken * bid["price"]
    assert all(abs(ours[key] - real[key]) <= real[key] * Decimal("0.0003") for key in real)


def test_the_setpoint_gives_its_known_energy_and_quarter_hours(shared):
    path = shared / "data/reserves/afrr-setpoint-2025-05-01.csv.gz"
    system = read_published(path, ReadOptions()).tables["system"]
    samples = [row["mw"] for row in system[::4]]
    assert utc_text(system[0]["at"]) == "2025-04-30T22:00:00Z"
    assert round(sum(mw for mw in samples if mw > 0) / 900, 3) == Decimal("326.023")
    assert round(sum(mw for mw in samples if mw < 0) / 900, 3) == Decimal("-169.668")
    means = list(read_series(path).series[0].values.values())
    assert len(means) == 96
    assert means[0] == round(sum(row["mw"] for row in system[:900]) / 900, 9)


@pytest.mark.parametrize(
    ("product", "payer", "price", "start"),
    [
        ("POS_001", "GRID_TO_PROVIDER", 7, "2024-10-26T22:00:00Z"),
        ("POS_013", "PROVIDER_TO_GRID", -7, "2024-10-27T01:00:00Z"),
        ("NEG_100", "GRID_TO_PROVIDER", -7, "2024-10-27T22:45:00Z"),
        ("NEG_100", "PROVIDER_TO_GRID", 7, "2024-10-27T22:45:00Z"),
    ],
)
def test_a_bid_gets_its_sign_from_who_pays_and_its_start_from_its_product(
    tables, product, payer, price, start
):
    (bid,) = tables(f"{BIDS}2024-10-27;aFRR;{product};7;{payer};5;5\n")["energy_bids"]
    assert (bid["price"], utc_text(bid["start"])) == (price, start)


def test_a_product_beyond_its_day_is_refused(tables):
    with pytest.raises(InputError, match=r"line 2.*no product of 2024-03-31"):
        tables(f"{BIDS}2024-03-31;aFRR;POS_093;7;GRID_TO_PROVIDER;5;5\n")


def actions(found):
    return [(row["action"], row["order"], row.get("price"), row.get("mw")) for row in found["orders"]]


@pytest.mark.parametrize("way", [1, -1])
def test_a_deletion_and_an_addition_in_one_instant_change_the_price(tables, way):
    change = [order(1, "D", 1, 50, 5), order(1, "A", 2, 49, 5, first=1)][::way]
    found = tables("".join([ORDERS, order(0, "A", 1, 50, 5), *change, order(2, "D", 2, 49, 5, first=1)]))
    assert actions(found) == [("add", "1", 50, 5), ("modify", "1", 49, 5), ("cancel", "1", None, None)]


def test_a_hibernated_order_is_activated_by_its_addition(tables):
    found = tables(ORDERS + order(0, "A", 1, 50, 5) + order(1, "H", 1, 50, 5) + order(2, "A", 1, 50, 5))
    assert [row["action"] for row in found["orders"]] == ["add", "hibernate", "activate"]


def test_an_iceberg_is_as_large_as_its_slices_and_outcomes_are_no_orders(tables):
    slices = order(1, "I", 1, 51, 5) + order(2, "I", 1, 52, 2) + order(3, "M", 1, 52, 0)
    found = tables(ORDERS + order(0, "A", 1, 50, 5) + slices)
    (iceberg,) = found["orders"]
    assert (iceberg["mw"], iceberg["peak_mw"], iceberg["peak_delta"]) == (12, 5, 1)
    assert [row["outcome"] for row in found["epex_outcomes"]] == ["new_slice", "new_slice", "fully_matched"]


def test_blocks_baskets_and_expiry_get_their_columns(tables):
    block = order(0, "A", 1, 50, 5, end="13", until="2026-06-15T09:00:00Z")
    leg = order(1, "A", 2, 50, 5, kind="FOK", basket="B7", until="2026-06-15T09:55:00Z")
    block, leg = tables(ORDERS + block + leg)["orders"]
    assert (block["minutes"], block["restriction"], block["valid_until"].hour) == (180, "AON", 9)
    assert (leg["basket"], leg["restriction"], "valid_until" in leg) == ("B7", "FOK", False)


def test_converted_files_join_one_case_that_runs(tmp_path):
    history = order(0, "A", 1, 50, 5) + order(1, "A", 2, 55, 2, "BUY") + order(1, "M", 2, 55, 0, "BUY")
    files = [
        ORDERS + history + order(1, "P", 1, 50, 3),
        f"{BIDS}2026-06-15;aFRR;POS_049;80;GRID_TO_PROVIDER;9;9\n",
        "Datum;Uhrzeit;MW\n15.06.2026;12:00:00;4\n15.06.2026;12:00:01;4\n",
    ]
    for text in files:
        (tmp_path / "file").write_text(text)
        gridtally("convert", tmp_path / "file", "--to-case", tmp_path / "case")
    again = gridtally("convert", tmp_path / "file", "--to-case", tmp_path / "case", status=2)
    assert "is there already" in again.stderr

    gridtally("run", tmp_path / "case", "--out", tmp_path / "out")
    assert rows(tmp_path / "out/rejections.csv") == []
    assert [(row["price"], Decimal(row["mw"])) for row in rows(tmp_path / "out/trades.csv")] == [("50.00", 2)]
    assert rows(tmp_path / "out/activations.csv")[0]["amount"] == "80.00"


@settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "100")))
@given(st.lists(st.tuples(st.integers(0, 3), st.sampled_from("AACDHXIPM"), st.integers(1, 3), st.booleans())))
def test_any_history_acts_only_on_orders_that_it_has_added_once(tables, steps):
    history = [
        order(second, action, number, 50, 5, first=joined and 1) for second, action, number, joined in steps
    ]
    added = set()
    for row in tables("".join([ORDERS, order(0, "A", 9, 50, 5), *history]))["orders"]:
        assert (row["order"] in added) == (row["action"] != "add")
        added.add(row["order"])
