"""Which lines are congested, in nodal clearing and in redispatch alike."""

from datetime import datetime
from fractions import Fraction

from gridtally.grid.solver.topology import Grid
from gridtally.model.messages.grid import FlowsComputed, FlowStage
from gridtally.model.rules.grid import GridRules


def congested(grid: Grid, rules: GridRules, flow_kw: list[int]) -> list[bool]:
    """For each line, whether it carries 95% of its rating or more. One without a rating never is."""
    share = Fraction(rules.congested_share)
    return [
        rating > 0 and abs(flow) * share.denominator >= rating * share.numerator
        for flow, rating in zip(flow_kw, grid.rating_kw, strict=True)
    ]


def flows_event(
    grid: Grid, rules: GridRules, stage: FlowStage, start: datetime, flow_kw: list[int]
) -> FlowsComputed:
    return FlowsComputed(
        stage=stage,
        start=start,
        lines=list(grid.lines),
        from_buses=[line.from_bus for line in grid.lines.values()],
        to_buses=[line.to_bus for line in grid.lines.values()],
        flow_kw=flow_kw,
        rating_kw=grid.rating_kw,
        congested=congested(grid, rules, flow_kw),
    )
