"""Each group's imbalance, and its bill by kind and run."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from gridtally.model.arrays import widened, zeros
from gridtally.model.groups import area_of
from gridtally.model.messages import GroupRegistered, InvoiceKind, InvoicesIssued
from gridtally.model.service import handler
from gridtally.model.units import divide
from gridtally.reporting.imbalances import PeriodLines
from gridtally.reporting.report import wording
from gridtally.reporting.report.charts import Chart, Colour, Series, Strip, Values, series
from gridtally.reporting.report.frame import Frame
from gridtally.reporting.report.history import History
from gridtally.reporting.report.section import Figure, Section, View
from gridtally.reporting.report.timeline import Timeline

MAX_GROUPS = 50
# In the order of a bill's columns.
KINDS: dict[InvoiceKind, str] = {
    "imbalance": "Imbalance",
    "auction": "Auction trades",
    "intraday": "Intraday trades",
    "balancing_energy": "Balancing energy",
    "capacity": "Reserve capacity",
    "renewable_premium": "Renewable premium",
    "redispatch": "Redispatch",
    "nodal_energy": "Energy at nodal prices",
    "nodal_reserve": "Reserve in nodal dispatch",
    "contract_energy": "Forward contracts",
    "deviation": "Deviation fees",
    "regulation": "Regulation",
    "deviation_return": "Deviation fees returned",
    "response_capacity": "Response capacity",
    "response_penalty": "Response penalties",
    "response_surcharge": "Response surcharge",
    "response_sharing": "Response income shared",
}

# The rows of the totals. The history has the first three.
IMBALANCE, AMOUNT, INCOMPLETE, MISSED = range(4)


@dataclass
class Account:
    """One group, or the sum of several."""

    imbalance_wh: int = 0
    amount_cents: int = 0
    incomplete_lines: int = 0
    # Imbalances summed without their signs.
    missed_wh: int = 0
    # Cents by (run, kind), over all months, and which of them rest on incomplete lines.
    bill: Counter[tuple[int, str]] = field(default_factory=Counter)
    doubtful: set[tuple[int, str]] = field(default_factory=set)

    @property
    def runs(self) -> list[int]:
        return sorted({run for run, _ in self.bill})

    def invoiced_cents(self, kind: str | None = None, run: int | None = None) -> int:
        lines = self.bill.items()
        return sum(cents for key, cents in lines if run in (None, key[0]) and kind in (None, key[1]))

    @property
    def unbilled_cents(self) -> int:
        return self.amount_cents - self.invoiced_cents("imbalance")

    @property
    def is_invoiced_incomplete(self) -> bool:
        """Whether readings are still missing, or have come since the invoice that lacked them."""
        return bool((self.bill and self.incomplete_lines) or (self.doubtful and self.unbilled_cents))


def summed(accounts: list[Account]) -> Account:
    total = Account()
    for account in accounts:
        total.imbalance_wh += account.imbalance_wh
        total.amount_cents += account.amount_cents
        total.incomplete_lines += account.incomplete_lines
        total.missed_wh += account.missed_wh
        total.bill.update(account.bill)
        total.doubtful |= account.doubtful
    return total


class Groups(Section):
    name = "groups"
    title = "Groups and their bills"
    absent = "No period has been settled."

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self.columns: dict[str, int] = {}
        self.accounts: dict[str, Account] = {}
        self.totals = zeros(4, 0)
        self.history = History()
        # Whether each invoiced month is closed.
        self.months: dict[str, bool] = {}

    @handler
    def admit(self, event: GroupRegistered) -> None:
        self.columns.setdefault(event.group, len(self.columns))
        self.accounts.setdefault(event.group, Account())

    @handler
    def settle(self, lines: PeriodLines) -> None:
        self.frame.include(lines.start, any(lines.imbalance_wh))
        columns = np.fromiter(map(self.columns.__getitem__, lines.groups), np.int64)
        values = zeros(3, len(self.columns))
        values[IMBALANCE, columns] = lines.imbalance_wh
        values[AMOUNT, columns] = lines.amount_cents
        values[INCOMPLETE, columns] = np.logical_not(lines.complete)
        self.totals = widened(self.totals, len(self.columns))
        self.totals[:MISSED] += values
        self.totals[MISSED] += np.abs(values[IMBALANCE])
        self.history.add(lines.start, values, self.frame.directory.zone)

    @handler
    def invoice(self, event: InvoicesIssued) -> None:
        self.months[event.month] = event.final
        keys = {kind: (event.run, kind) for kind in event.kinds}
        rows = zip(event.groups, event.kinds, event.amount_cents, event.complete, strict=True)
        for group, kind, cents, complete in rows:
            account = self.accounts[group]
            account.bill[keys[kind]] += cents
            if not complete:
                account.doubtful.add(keys[kind])

    def figures(self) -> list[Figure]:
        if not self.history.slots:
            return []
        _, cents, incomplete, missed_wh = map(sum, self.totals.tolist())
        note = f"For {wording.mwh(missed_wh, 1)} MWh missed"
        note += f"; {wording.count(incomplete, 'line')} incomplete" if incomplete else ""
        label = f"Imbalance paid {'to' if cents > 0 else 'by'} groups"
        return [Figure(label, wording.money(abs(cents)), self.frame.currency, note)]

    def view(self, timeline: Timeline) -> View | None:
        if not self.history.slots:
            return None
        totals = widened(self.totals, len(self.columns)).T.tolist()
        for account, row in zip(self.accounts.values(), totals, strict=True):
            account.imbalance_wh, account.amount_cents, account.incomplete_lines, account.missed_wh = row
        ranked = sorted(self.accounts.items(), key=_rank)
        total = summed(list(self.accounts.values()))
        billed = {kind for _, kind in total.bill}
        own = self.frame.timeline(self.history.grain)
        self.history.coarsen(own.grain, own.zone)
        return {
            "groups": [
                (group, area_of(group), account, self._charts(self.columns[group], own))
                for group, account in ranked[:MAX_GROUPS]
            ],
            "left_out": len(ranked[MAX_GROUPS:]),
            "others": summed([account for _, account in ranked[MAX_GROUPS:]]),
            "total": total,
            "kinds": {kind: name for kind, name in KINDS.items() if kind in billed},
            "months": self.months,
            "axis": own.axis(),
        }

    def _charts(self, column: int, timeline: Timeline) -> list[Chart]:
        held = (self.history.slots.get(slot) for slot in timeline.slots)
        cells: list[list[int]] = [
            [] if each is None or column >= each.shape[1] else each[:, column].tolist() for each in held
        ]
        energy_kwh = [divide(cell[IMBALANCE], 1000) if cell else None for cell in cells]
        cents = [cell[AMOUNT] if cell else None for cell in cells]
        missing = [0 if cell and cell[INCOMPLETE] else None for cell in cells]
        charts: list[Chart] = [
            {
                "title": f"Imbalance per {timeline.unit}",
                "unit": "MWh",
                "places": 3,
                "axis": "group-time",
                "series": _by_sign(energy_kwh, ("Surplus", "blue"), ("Shortfall", "amber")),
            },
            {
                "title": f"Imbalance amount per {timeline.unit}",
                "unit": self.frame.currency,
                "places": 2,
                "axis": "group-time",
                "series": _by_sign(cents, ("Paid to the group", "teal"), ("Paid by the group", "red")),
            },
        ]
        if 0 in missing:
            strip: Strip = {"name": "Readings", "classes": [("Incomplete", "violet")], "values": missing}
            for chart in charts:
                chart["strip"] = strip
        return charts


def _rank(item: tuple[str, Account]) -> tuple[int, int, str]:
    group, account = item
    return -account.missed_wh, -abs(account.bill.total()), group


def _by_sign(values: Values, positive: tuple[str, Colour], negative: tuple[str, Colour]) -> list[Series]:
    return [
        series(name, "bar", colour, [value if value and value * sign > 0 else None for value in values])
        for (name, colour), sign in ((positive, 1), (negative, -1))
    ]
