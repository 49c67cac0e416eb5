"""A sandbox for July 2026, with buyers A and B, generators G and H, and C to spare."""

from collections import Counter
from datetime import date

from gridtally.model import messages as m
from gridtally.model.messages import forward as f
from tests.sandbox import Sandbox, local

JULY, AUGUST = "2026-07", "2026-08"


def code(group):
    return group.partition("@")[0]


class Market(Sandbox):
    def __init__(self, open_days=("2026-07-15",), **deviation):
        super().__init__(deviation={"spread": -50, "benchmark_price": 400} | deviation)
        for group in "GH":
            self.send(m.RegisterGroup, group=group, area="North")
        for day in map(date.fromisoformat, open_days):
            self.send(m.OpenDays, first_day=day, last_day=day)

    def contract(self, buyer, seller, mwh, price=300, month=JULY, **more):
        more.setdefault("contract", buyer + seller)
        terms = {"buyer": buyer, "seller": seller, "mwh": str(mwh), "price": str(price)}
        return self.send(f.RecordContract, month=month, **terms, **more)

    def transfer(self, contract, side, group, mwh=None):
        return self.send(f.TransferContract, contract=contract, month=JULY, side=side, group=group, mwh=mwh)

    def offer(self, group, direction, mwh, price, offer="o", month=JULY):
        terms = {"direction": direction, "mwh": str(mwh), "price": str(price)}
        return self.send(f.OfferRegulation, group=group, offer=offer, month=month, **terms)

    def base(self, group, mwh, month=JULY, price=None):
        return self.send(f.SetBaseVolume, group=group, month=month, mwh=mwh, price=price)

    def read(self, day="07-15", version=1, **mwh):
        for group, each in mwh.items():
            direction = "feed_in" if group in "GH" else "withdrawal"
            start = local(f"{day} 12:00")
            assert self.reading(group, each * 1000, version, direction=direction, start=start) is None

    def column(self, event, name, month=JULY):
        """Of a month's latest statement, by group, in MWh or whole money where that is exact."""
        latest, unit = self.events(event, month=month)[-1], 10**6 if name.endswith("_wh") else 100
        return {
            code(group): value / unit
            for group, value in zip(latest.groups, getattr(latest, name), strict=True)
        }

    def buyers(self, name, month=JULY):
        return self.column(f.DeviationsAssessed, name, month)

    def generators(self, name, month=JULY):
        return self.column(f.GeneratorsSettled, name, month)

    def billed(self, kind, run=1):
        return {group: cents / 100 for each, group, cents in self.invoices(kind) if each == run}

    def positions_wh(self, start):
        total = Counter()
        for event in self.events(m.EnergyBooked, kind="contract", start=local(start)):
            total.update(dict(zip(map(code, event.groups), event.energy_wh, strict=True)))
        return {group: energy_wh for group, energy_wh in total.items() if energy_wh}

    def declined(self):
        return [event.reason for event in self.events(f.RequestDeclined)]
