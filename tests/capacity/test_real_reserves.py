"""Published lists become cases, and the market's results are compared with the published ones."""

import csv
from collections import defaultdict
from decimal import Decimal

from gridtally.formats.cases import read_case
from gridtally.formats.published import read_published
from gridtally.formats.published.case_tables import save_tables
from gridtally.formats.tables import ReadOptions
from gridtally.market import layout, to_last_invoice
from gridtally.model.messages import BidsActivated
from gridtally.model.messages.capacity import CapacityCleared
from gridtally.model.periods import period_of
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.engine import Engine


def events_of(kind, tables, folder):
    save_tables(tables, folder, folder)
    log = Engine(layout()).run(to_last_invoice(read_case(folder).commands))
    return [each for each in log if type(each) is kind]


def test_the_real_mfrr_auction_costs_what_it_did(shared, tmp_path):
    path = shared / "data/reserves/mfrr-capacity-bids-2019-11-18.csv"
    costs, marginals = defaultdict(Decimal), defaultdict(Decimal)
    with path.open() as file:
        for row in csv.DictReader(file, delimiter=";"):
            if awarded_mw := Decimal(row["ALLOCATED_CAPACITY_[MW]"]):
                product, price = row["PRODUCT"][:6], Decimal(row["CAPACITY_PRICE_[EUR/MW]"])
                costs[product] += price * awarded_mw
                marginals[product] = max(marginals[product], price)

    ours = {
        f"{'POS' if each.direction == 'up' else 'NEG'}_{each.start.astimezone(Rulebook().zone):%H}": each
        for each in events_of(CapacityCleared, read_published(path, ReadOptions()), tmp_path)
    }
    assert len(ours) == len(costs) == 12
    for product, cost in costs.items():
        assert abs(ours[product].cost_cents - 100 * cost) <= 100 * cost * Decimal("0.0003"), product
        assert ours[product].shortfall_kw == 0
    assert (
        sum(4 * ours[each].marginal_price_nanos == price * 10**9 for each, price in marginals.items()) == 11
    )


def test_the_real_setpoint_activates_its_known_energy(shared, tmp_path):
    case = read_published(shared / "data/reserves/afrr-setpoint-2025-05-01.csv.gz", ReadOptions())
    measurements = case.tables["system"]
    starts = sorted({period_of(row["at"]) for row in measurements})
    case.groups = [("RESERVES", "Germany")]
    offer = {"at": starts[0].replace(hour=12), "group": "RESERVES", "product": "aFRR", "mw": 500}
    case.tables["energy_bids"] = [
        offer | {"bid": f"{way}-{slot}-{step}", "direction": way, "start": start, "price": 50 + step}
        for slot, start in enumerate(starts)
        for way in ("up", "down")
        for step in range(4)
    ]
    energy_wh = defaultdict(int)
    for event in events_of(BidsActivated, case, tmp_path):
        for each in event.activations:
            energy_wh[each.product, each.direction] += each.energy_wh
    assert len(measurements) == 86_400
    kwh = {key: round(wh, -3) // 1000 for key, wh in energy_wh.items()}
    assert kwh == {("aFRR", "up"): 326_023, ("aFRR", "down"): -169_668}
