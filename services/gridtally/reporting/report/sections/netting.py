"""What groups and intraday trading are worth: the energy that would be missed without them."""

from collections import Counter, defaultdict
from datetime import datetime
from typing import NamedTuple

import numpy as np

from gridtally.model.arrays import Integers, zeros
from gridtally.model.messages import EnergyBooked, MeritOrderClosed
from gridtally.model.messages.members import MANAGER, MembersSettled
from gridtally.model.periods import day_of
from gridtally.model.service import handler
from gridtally.model.units import WH_PER_KW_PERIOD, divide
from gridtally.reporting.imbalances import PeriodLines
from gridtally.reporting.report.charts import Colour, power_chart, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Section, View
from gridtally.reporting.report.timeline import Timeline

STAGES: dict[str, Colour] = {
    "Members alone": "red",
    "Netted in groups": "amber",
    "After intraday trading": "blue",
    "Netted over all groups": "ink",
}


class Stage(NamedTuple):
    name: str
    colour: Colour
    up_wh: int
    down_wh: int


def managers_miss_wh(group_wh: int, members_wh: int) -> int:
    """The part of a group's miss that its members' net miss does not explain.

    Where the manager's own energy offsets that of the members, it is balancing them and misses nothing.
    """
    return group_wh - min(max(group_wh, min(members_wh, 0)), max(members_wh, 0))


def needs_wh(misses_wh: Integers) -> tuple[int, int]:
    """The upward and downward energy that covers each miss by itself."""
    return -int(misses_wh[misses_wh < 0].sum()), int(misses_wh[misses_wh > 0].sum())


class Netting(Section):
    name = "netting"
    title = "Netting"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        # These three are held until a period's lines are final.
        self.sold_wh: defaultdict[datetime, Counter[str]] = defaultdict(Counter)
        self.providers: defaultdict[datetime, set[str]] = defaultdict(set)
        self.members_wh: defaultdict[datetime, dict[str, dict[str, int]]] = defaultdict(dict)
        # For each stage, the Wh needed up and down.
        self.periods: dict[datetime, Integers] = {}
        self.has_members = False

    @handler
    def trade(self, event: EnergyBooked) -> None:
        zone = self.frame.directory.zone
        if event.kind == "intraday" or (
            event.kind == "auction" and day_of(event.at, zone) == day_of(event.start, zone)
        ):
            self.sold_wh[event.start].update(dict(zip(event.groups, event.energy_wh, strict=True)))

    @handler
    def offer(self, event: MeritOrderClosed) -> None:
        self.providers[event.start].update(event.groups)

    @handler
    def pass_down(self, event: MembersSettled) -> None:
        held = self.members_wh[event.start]
        for group, member, imbalance_wh in zip(event.groups, event.members, event.imbalance_wh, strict=True):
            if member != MANAGER:
                held.setdefault(group, {})[member] = imbalance_wh

    @handler
    def settle(self, lines: PeriodLines) -> None:
        sold_wh, members_wh = self.sold_wh.pop(lines.start, Counter()), self.members_wh.pop(lines.start, {})
        providers, rows = self.providers.pop(lines.start, set()), {g: n for n, g in enumerate(lines.groups)}
        settled_wh = np.array(lines.imbalance_wh, np.int64)
        untraded_wh = settled_wh.copy()
        for group in (sold_wh.keys() - providers) & rows.keys():
            untraded_wh[rows[group]] += sold_wh[group]

        split, parts = [], []
        for group in members_wh.keys() & rows.keys():
            own_wh = list(members_wh[group].values())
            parts += [*own_wh, managers_miss_wh(untraded_wh.item(rows[group]), sum(own_wh))]
            split.append(rows[group])
            self.has_members = True
        alone_wh = np.concatenate([np.delete(untraded_wh, split), np.array(parts, np.int64)])
        stages = alone_wh, untraded_wh, settled_wh, settled_wh.sum(keepdims=True)
        self.periods[lines.start] = np.array([needs_wh(misses_wh) for misses_wh in stages])

    def view(self, timeline: Timeline) -> View | None:
        totals = sum(self.periods.values(), zeros(len(STAGES), 2)).tolist()
        stages = [Stage(*named, *row) for named, row in zip(STAGES.items(), totals, strict=True)]
        if not any(stage.up_wh or stage.down_wh for stage in stages):
            return None
        lines = [
            series(stage.name, "step", stage.colour, timeline.series(self._missed_kw(row)))
            for row, stage in enumerate(stages)
            if row or self.has_members
        ]
        return {
            "chart": power_chart("Balancing power that would be needed", "time", *lines),
            "stages": stages if self.has_members else stages[1:],
            "largest_wh": max(stage.up_wh + stage.down_wh for stage in stages),
            "has_members": self.has_members,
        }

    def _missed_kw(self, row: int) -> dict[datetime, int]:
        return {
            start: divide(int(figures[row].sum()), WH_PER_KW_PERIOD)
            for start, figures in self.periods.items()
        }
