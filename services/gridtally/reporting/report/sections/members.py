"""How members' misses cancel within their groups, who bears the rest, and what pooled plants earned."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from gridtally.model.arrays import Integers, widened, zeros
from gridtally.model.messages.members import MANAGER, MembersSettled, PlantsSettled
from gridtally.model.service import handler
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Section, View
from gridtally.reporting.report.timeline import Timeline

GROUPS_SHOWN = 15
STAGES = ("Members alone", "Netted in the group", "Group's imbalance")


class Revised:
    """Each period's latest figures. A column is one member or plant of one group."""

    def __init__(self, figures: int) -> None:
        self.columns: dict[tuple[str, str], int] = {}
        self._periods: dict[datetime, Integers] = {}
        self._figures = figures

    def replace(self, start: datetime, groups: list[str], names: list[str], *figures: list[int]) -> None:
        columns = [self.columns.setdefault(key, len(self.columns)) for key in zip(groups, names, strict=True)]
        self._periods[start] = widened(self._periods.get(start, zeros(self._figures, 0)), len(self.columns))
        self._periods[start][:, columns] = figures

    def periods(self) -> dict[datetime, Integers]:
        return {start: widened(held, len(self.columns)) for start, held in self._periods.items()}


class Netting(NamedTuple):
    """One group's sums over all periods. The energies are sizes, in the order of `STAGES`."""

    group: str
    members: int
    energies_wh: list[int]
    members_cents: int
    manager_cents: int


class Members(Section):
    name = "members"
    title = "Members"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.lines, self.plants = Revised(2), Revised(3)

    @handler
    def pass_down(self, event: MembersSettled) -> None:
        self.frame.include(event.start, any(event.imbalance_wh))
        self.lines.replace(event.start, event.groups, event.members, event.imbalance_wh, event.amount_cents)

    @handler
    def pay(self, event: PlantsSettled) -> None:
        figures = event.energy_wh, event.market_value_cents, event.premium_cents
        self.plants.replace(event.start, event.groups, event.meters, *figures)

    def view(self, timeline: Timeline) -> View | None:
        if not self.lines.columns and not self.plants.columns:
            return None
        rows = self._netting()
        return {
            "stages": STAGES,
            "rows": sorted(rows, key=lambda row: (-row.energies_wh[0], row.group))[:GROUPS_SHOWN],
            "groups": len(rows),
            "total": Netting(
                "",
                sum(row.members for row in rows),
                [sum(row.energies_wh[stage] for row in rows) for stage in range(len(STAGES))],
                sum(row.members_cents for row in rows),
                sum(row.manager_cents for row in rows),
            ),
            "meters": len(self.plants.columns),
            "earned": sum((held.sum(axis=1) for held in self.plants.periods().values()), zeros(3)).tolist(),
        }

    def _netting(self) -> list[Netting]:
        groups = {group: row for row, group in enumerate(dict.fromkeys(key[0] for key in self.lines.columns))}
        rows = np.array([groups[group] for group, _ in self.lines.columns], np.int64)
        is_member = np.array([name != MANAGER for _, name in self.lines.columns], np.int64)

        def by_group(values: Integers) -> Integers:
            sums = zeros(len(groups))
            np.add.at(sums, rows, values)
            return sums

        energies_wh, amounts_cents = zeros(len(STAGES), len(groups)), zeros(len(rows))
        for missed_wh, cents in self.lines.periods().values():
            own_wh = missed_wh * is_member
            energies_wh += np.abs([by_group(np.abs(own_wh)), by_group(own_wh), by_group(missed_wh)])
            amounts_cents += cents
        shares = by_group(amounts_cents * is_member), by_group(amounts_cents * (1 - is_member))
        columns = (each.tolist() for each in (by_group(is_member), energies_wh.T, *shares))
        return list(map(Netting, groups, *columns))


SECTIONS: tuple[type[Section], ...] = (Members,)
