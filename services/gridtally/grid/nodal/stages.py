"""The two jobs of the nodal market. Each is pure: a frozen problem in, outcomes and their events out."""

from datetime import date, datetime
from typing import Literal, NamedTuple

from gridtally.grid.congestion import responsibility
from gridtally.grid.congestion.flows import flows_event
from gridtally.grid.congestion.paths import ContractDay
from gridtally.grid.congestion.responsibility import Cause, Use
from gridtally.grid.congestion.tracing import Shares
from gridtally.grid.nodal import payments
from gridtally.grid.nodal.clearing import clear
from gridtally.grid.problem import Outcome, Problem
from gridtally.grid.solver.topology import Grid
from gridtally.model.bookings import money_booked
from gridtally.model.messages import Event
from gridtally.model.messages import grid as published
from gridtally.model.messages.grid import FundStage, Stage
from gridtally.model.rules.grid import GridRules


class Results(NamedTuple):
    outcomes: dict[datetime, Outcome]
    events: list[Event]


def day_ahead(problem: Problem, day: date) -> Results:
    grid, rules, results = Grid(problem.assets), problem.rules, Results({}, [])
    contract_day = ContractDay(grid)
    for start, outcome in clear(problem, grid).items():
        if not isinstance(outcome, Outcome):
            results.events.append(published.GridLimitsBroken(stage="day_ahead", start=start, faults=outcome))
            continue
        period, use = problem.periods[start], Use(grid, outcome)
        contracts = list(period.contracts.values())
        paid = payments.payments(grid, rules, outcome, None)
        repriced = payments.contract_rows(grid, rules, period, outcome)
        causes = responsibility.day_ahead_causes(use, rules, contracts)
        funds: list[tuple[FundStage, int, int]] = []
        if repriced:
            funds.append(("forward", -sum(cents for _, cents, _ in repriced), 0))
        funds.append(("day_ahead", payments.fund_cents(paid), responsibility.rent_cents(use, None)))
        caused = responsibility.apportioned(grid, start, causes, sum(cents for _, cents, _ in funds))
        contract_day.add(use, contracts, caused)
        results.outcomes[start] = outcome
        results.events.extend(_dispatch_events("day_ahead", start, rules, use, paid))
        results.events.extend(money_booked("nodal_energy", start, repriced))
        results.events.extend([*_fund_events(start, funds, causes), *([caused] if causes else [])])
    results.events.extend(contract_day.statements(day, rules))
    return results


def real_time(problem: Problem, planned: Outcome) -> Results:
    grid, rules = Grid(problem.assets), problem.rules
    ((start, outcome),) = clear(problem, grid, "real_time", planned.on).items()
    if not isinstance(outcome, Outcome):
        return Results({}, [published.GridLimitsBroken(stage="real_time", start=start, faults=outcome)])
    use, paid = Use(grid, outcome), payments.payments(grid, rules, outcome, planned)
    causes = responsibility.real_time_causes(use, Use(grid, planned), rules)
    fund_cents, rent_cents = payments.fund_cents(paid), responsibility.rent_cents(use, planned)
    events = _dispatch_events("real_time", start, rules, use, paid)
    events += _fund_events(start, [("real_time", fund_cents, rent_cents)], causes)
    if causes:
        events.append(responsibility.apportioned(grid, start, causes, fund_cents))
    return Results({start: outcome}, events)


def _dispatch_events(
    stage: Stage, start: datetime, rules: GridRules, use: Use, paid: list[payments.Payment]
) -> list[Event]:
    grid, outcome = use.grid, use.outcome
    by_bus = zip(grid.bus_numbers, outcome.price_cents, strict=True)
    prices = {bus: cents for bus, cents in by_bus if cents is not None}
    return [
        published.NodalPricesSet(
            stage=stage,
            start=start,
            buses=list(prices),
            price_cents=list(prices.values()),
            weighted_cents=payments.weighted_cents(outcome),
            up_cents=outcome.up_cents,
            down_cents=outcome.down_cents,
            response_cents=outcome.response_cents,
        ),
        flows_event(grid, rules, stage, start, outcome.flow_kw),
        published.UnitsDispatched(
            stage=stage,
            start=start,
            groups=grid.owners,
            units=list(grid.units),
            buses=[unit.bus for unit in grid.units.values()],
            on=outcome.on,
            output_kw=outcome.output_kw,
            up_kw=outcome.up_kw,
            down_kw=outcome.down_kw,
        ),
        *payments.responses(stage, start, outcome, paid),
        *payments.bookings(stage, start, paid),
        _traced(stage, start, use, "generation", use.shares),
        _traced(stage, start, use, "load", use.towards_loads()),
    ]


def _traced(
    stage: Stage, start: datetime, use: Use, towards: Literal["generation", "load"], shares: Shares
) -> Event:
    numbers = list(use.grid.lines)
    ends = [
        (line.from_bus, line.to_bus) if flow_kw > 0 else (line.to_bus, line.from_bus)
        for line, flow_kw in zip(use.grid.lines.values(), use.outcome.flow_kw, strict=True)
    ]
    return published.FlowsTraced(
        stage=stage,
        start=start,
        towards=towards,
        lines=[numbers[line] for line in shares.lines],
        from_buses=[ends[line][0] for line in shares.lines],
        to_buses=[ends[line][1] for line in shares.lines],
        buses=[use.grid.bus_numbers[bus] for bus in shares.buses],
        power_kw=shares.power_kw,
    )


def _fund_events(
    start: datetime, funds: list[tuple[FundStage, int, int]], causes: list[Cause]
) -> list[Event]:
    is_caused = any(each.weight for each in causes)
    return [
        published.CongestionFundStated(
            stage=stage,
            start=start,
            fund_cents=fund,
            rent_cents=rent,
            unallocated_cents=0 if is_caused else fund,
        )
        for stage, fund, rent in funds
    ]
