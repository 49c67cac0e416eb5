"""A small market with a nodal day and then a zonal one."""

import random
from datetime import timedelta

from gridtally.model import messages as m
from gridtally.model.messages import grid_inputs as given
from gridtally.model.rulebook import Rulebook
from tests.grid.networks import random_network
from tests.sandbox import DAY, GROUPS, NOON, QUARTER, local

TOMORROW = timedelta(days=1)


def commands(seed):
    chance, sent, opening = random.Random(seed), [], local("06-13 00:00")

    def send(command, /, at=opening, **fields):
        sent.append(command(id=f"grid-{len(sent)}", at=at, **fields))

    send(m.SetRules, rules=Rulebook(grid={"contract_price": chance.choice(["nodal", "own"])}))
    send(m.SetRules, first_day=DAY + TOMORROW, rules=Rulebook(grid={"market": "zonal"}))
    send(m.OpenDays, first_day=DAY, last_day=DAY + TOMORROW)
    for group, area in GROUPS.items():
        send(m.RegisterGroup, group=group, area=area)
    network = random_network(chance, 6)
    send(given.SetNetwork, network=network)
    owners = {unit: chance.choice("AB") for unit in range(1, len(network.units) + 1)}
    for unit, group in owners.items():
        terms = {"up_mw": 20, "up_price": chance.choice([2, 5]), "down_mw": 10, "startup_cost": 50}
        terms |= {"min_up_minutes": 30, "ramp_mw": 100} if unit <= 3 else {"must_run_share": 0}
        send(given.DescribeUnit, unit=unit, group=group, **terms)
    for bus in range(1, 7):
        send(given.AssignBusLoad, bus=bus, group="C")
    send(given.LimitInterface, interface="cut", lines=[1, -2], mw=70)
    send(given.PriceLine, line=3, price=chance.choice(["0", "1.5"]))
    for start in (NOON, NOON + QUARTER, NOON + 3 * QUARTER):
        send(given.ForecastGridLoad, start=start, factor=str(chance.randint(70, 110) / 100))
        send(given.RequireNodalReserve, start=start, up_mw=15, down_mw=5)
        steps = [{"mw": 60, "price": 12}, {"mw": 60, "price": chance.randint(13, 70)}]
        send(given.OfferUnitOutput, group=owners[1], unit=1, start=start, steps=steps)
        for contract in (1, 2, 3):
            ends = {"from_bus": network.units[contract - 1].bus, "to_bus": chance.randint(1, 6)}
            terms = {
                "contract": f"K{contract}",
                "seller": owners[contract],
                "buyer": "C",
                "mw": 30,
                "price": 33,
            }
            send(given.DeclareNodalContract, start=start, **ends, **terms)
        send(
            given.ReportGridLoad, start + QUARTER / 2, start=start, factor=str(chance.randint(70, 120) / 100)
        )

        start += TOMORROW
        send(given.ForecastGridLoad, start=start, factor=1)
        for unit in (1, 2, 3, 1, 2):
            at = chance.choice([opening, start - timedelta(minutes=chance.randint(25, 60))])
            send(
                given.PlanUnitOutput,
                at,
                group=owners[unit],
                unit=unit,
                start=start,
                mw=chance.randint(0, 120),
            )
        send(given.OrderRedispatch, start - 3 * QUARTER, unit=2, start=start, mw=-5)
    return sorted(sent, key=lambda command: command.at)
