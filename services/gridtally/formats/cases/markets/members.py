"""The tables of group members and pooled plants."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from gridtally.formats.cases.columns import AREA, AT, GROUP, MW, VERSION, choice, name, optional, period
from gridtally.formats.cases.layouts import Layout, RowByRow
from gridtally.formats.cases.schedules import Point, runs
from gridtally.formats.tables import Number, Table
from gridtally.model.errors import InputError
from gridtally.model.messages import Command
from gridtally.model.messages.members import (
    MemberSeries,
    PlanKind,
    PoolPlant,
    RegisterMember,
    SubmitMemberPlans,
)
from gridtally.model.periods import PERIOD, day_of, day_start


class MemberPlans(Layout):
    """Rows with the same `at`, group, version and delivery day are one command."""

    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        names = "at", "group", "area", "version", "member", "series", "start", "mw"
        sent: dict[tuple[Any, ...], tuple[str, dict[tuple[str, PlanKind], list[Point]]]] = {}
        for source, *sender, member, kind, start, mw in zip(
            ids, *map(table.values.__getitem__, names), strict=True
        ):
            _, plans = sent.setdefault((*sender, day_of(start, zone)), (source, {}))
            plans.setdefault((member, kind), []).append((start, mw))
        for (at, group, area, version, day), (source, plans) in sent.items():
            series = [
                MemberSeries(member=member, kind=kind, start=start, mw=mw)
                for (member, kind), points in plans.items()
                for start, mw in runs(points)
            ]
            yield SubmitMemberPlans(
                id=source, at=at, group=group, area=area, day=day, plan_version=version, series=series
            )

    def rows(self, command: SubmitMemberPlans, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        sender = vars(command) | {"version": command.plan_version}
        for series in command.series:
            # An empty series clears a plan, and needs a row to exist.
            for slot, mw in enumerate(series.mw or [Decimal(0)]):
                start = (series.start or day_start(command.day, zone)) + slot * PERIOD
                if day_of(start, zone) != command.day:
                    raise InputError(
                        f"a case cannot hold the plans {command.id}, which reach beyond their day"
                    )
                yield sender | {"member": series.member, "series": series.kind, "start": start, "mw": mw}


LAYOUTS: tuple[Layout, ...] = (
    RowByRow("members", (GROUP, name("member"), *optional(name("meter"), AREA)), {"add": RegisterMember}),
    RowByRow(
        "pooled_plants",
        (GROUP, name("meter"), *optional(Number("premium", unit="/MWh"), AREA)),
        {"add": PoolPlant},
    ),
    MemberPlans(
        "member_plans",
        (
            *(AT, GROUP, name("member"), VERSION, choice("series", PlanKind)),
            period("at", "group", "area", "member", "version", "series"),
            *(replace(MW, interval=PERIOD), *optional(AREA)),
        ),
        {"add": SubmitMemberPlans},
    ),
)
