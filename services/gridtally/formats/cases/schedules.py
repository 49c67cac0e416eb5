"""Schedules, with one row for each series and period."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from operator import itemgetter
from typing import Any
from zoneinfo import ZoneInfo

from gridtally.formats.cases.layouts import Layout
from gridtally.formats.tables import Table
from gridtally.model.errors import InputError
from gridtally.model.messages import Command, Series, SubmitSchedule
from gridtally.model.periods import PERIOD, day_of, day_start, is_period_start

Point = tuple[datetime, Decimal]


class Schedules(Layout):
    def commands(self, table: Table, ids: list[str], zone: ZoneInfo) -> Iterator[Command]:
        values = table.values
        days = {start: day_of(start, zone) for start in set(values["start"])}
        row_days = map(days.__getitem__, values["start"])
        senders = zip(values["at"], values["group"], values["area"], values["version"], row_days, strict=True)
        kinds = zip(values["series"], values["counterparty"], values["counterparty_area"], strict=True)
        points = zip(values["start"], values["mw"], strict=True)

        schedules: dict[tuple[Any, ...], tuple[str, dict[tuple[Any, ...], list[Point]]]] = {}
        for source, sender, kind, point in zip(ids, senders, kinds, points, strict=True):
            if sender not in schedules:
                schedules[sender] = (source, defaultdict(list))
            schedules[sender][1][kind].append(point)

        for (at, group, area, version, day), (source, plan) in schedules.items():
            series = [
                Series(kind=name, counterparty=other, counterparty_area=other_area, start=start, mw=mw)
                for (name, other, other_area), given in plan.items()
                for start, mw in runs(given)
            ]
            yield SubmitSchedule(
                id=source, at=at, group=group, area=area, day=day, schedule_version=version, series=series
            )

    def rows(self, command: SubmitSchedule, zone: ZoneInfo) -> Iterator[Mapping[str, object]]:
        if command.document:
            raise InputError(f"a table cannot hold the schedule {command.id}, which came as a document")
        midnight = day_start(command.day, zone)
        sender = vars(command) | {"version": command.schedule_version}
        # An empty schedule clears the day, and needs a row to exist.
        nothing = Series(kind="production", mw=[Decimal(0)])
        for series in [each for each in command.series if each.mw] or [nothing]:
            first = series.start or midnight
            if {day_of(first, zone), day_of(first + (len(series.mw) - 1) * PERIOD, zone)} != {command.day}:
                raise InputError(
                    f"a case cannot hold the schedule {command.id}, which reaches beyond its day"
                )
            shared = sender | vars(series) | {"series": series.kind}
            for slot, mw in enumerate(series.mw):
                yield shared | {"start": first + slot * PERIOD, "mw": mw}


def runs(points: list[Point]) -> list[tuple[datetime, list[Decimal]]]:
    """Consecutive periods. A doubled or off-grid start begins a run, for the service to refuse."""
    runs: list[tuple[datetime, list[Decimal]]] = []
    following = None
    for start, mw in sorted(points, key=itemgetter(0)):
        if start != following:
            runs.append((start, []))
        runs[-1][1].append(mw)
        following = start + PERIOD if is_period_start(start) else None
    return runs
