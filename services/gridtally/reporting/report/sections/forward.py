"""Contracts by the month: who missed them, what that cost, and where the fees went."""

from collections import defaultdict
from typing import Any

from gridtally.model.messages.forward import ContractHeld, DeviationsAssessed, GeneratorsSettled
from gridtally.model.service import handler
from gridtally.model.units import divide
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import Chart, named_axis, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline

MAX_MONTHS = 24
MAX_GROUPS = 40

Row = dict[str, Any]


def _rows(event: DeviationsAssessed | GeneratorsSettled) -> list[Row]:
    return [dict(zip(event.columns, row, strict=True)) for row in event.rows()]


def _listing(rows: list[Row], ranked_by: str) -> View:
    """The largest rows, how many are left out, and the sums of all."""
    columns = [name for row in rows[:1] for name in row if name.endswith(("_wh", "_cents"))]
    return {
        "rows": sorted(rows, key=lambda row: -row[ranked_by])[:MAX_GROUPS],
        "left_out": max(0, len(rows) - MAX_GROUPS),
        "total": {name: sum(row[name] for row in rows) for name in columns},
    }


class Forward(Section):
    name = "forward"
    title = "Forward contracts"
    absent = ""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.contracts_wh: defaultdict[str, dict[str, int]] = defaultdict(dict)
        self.assessed: dict[str, DeviationsAssessed] = {}
        self.settled: dict[str, GeneratorsSettled] = {}

    @handler
    def hold(self, event: ContractHeld) -> None:
        self.contracts_wh[event.month][event.contract] = event.energy_wh

    @handler
    def assess(self, event: DeviationsAssessed) -> None:
        self.assessed[event.month] = event

    @handler
    def settle(self, event: GeneratorsSettled) -> None:
        self.settled[event.month] = event

    def figures(self) -> list[Figure]:
        if not self.assessed:
            return []
        fees = [cents for event in self.assessed.values() for cents in event.fee_cents]
        note = f"Charged in {sum(map(bool, fees)):,} of {wording.count(len(fees), 'assessment')}"
        return [Figure("Buyers' deviation fees", wording.money(sum(fees)), self.frame.currency, note)]

    def view(self, timeline: Timeline) -> View | None:
        if not (self.contracts_wh or self.assessed):
            return None
        volumes_wh = [energy_wh for month in self.contracts_wh.values() for energy_wh in month.values()]
        months = sorted(self.assessed.keys() & self.settled.keys())
        return {
            "contracts": sum(map(bool, volumes_wh)),
            "contracted_wh": sum(volumes_wh),
            "months": [self._month(month) for month in months[-MAX_MONTHS:]],
            "earlier": max(0, len(months) - MAX_MONTHS),
        }

    def _month(self, month: str) -> View:
        buyers = _rows(self.assessed[month])
        for row in buyers:
            row["basis_points"] = divide(row["deviation_wh"] * 10_000, row["contract_wh"])
            row["percent"] = wording.decimal(row["basis_points"], 2)
        listed = _listing(buyers, "fee_cents")
        return {
            "event": self.assessed[month],
            "buyers": listed,
            "generators": _listing(_rows(self.settled[month]), "feed_in_wh"),
            "charts": self._charts(sorted(listed["rows"], key=lambda row: row["basis_points"])),
        }

    def _charts(self, buyers: list[Row]) -> tuple[Chart, Chart]:
        axis = named_axis([self.frame.group_name(row["groups"]) for row in buyers])
        free = [None if row["fee_cents"] else row["basis_points"] for row in buyers]
        charged = [row["basis_points"] if row["fee_cents"] else None for row in buyers]
        shares = [series("Free", "bar", "teal", free), series("Charged", "bar", "amber", charged)]
        fees = [series("Fee", "bar", "amber", [row["fee_cents"] for row in buyers])]
        return (
            {"title": "Deviation", "unit": "% of contracts", "places": 2, "axis": axis, "series": shares},
            {"title": "Fee", "unit": self.frame.currency, "places": 2, "axis": axis, "series": fees},
        )


SECTIONS: tuple[type[Section], ...] = (Forward,)
