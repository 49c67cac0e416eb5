"""A small market in memory, driven in the trade's own words. Times are Berlin's, around 15 June 2026."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from gridtally.market import layout
from gridtally.model import messages as m
from gridtally.model.rulebook import Rulebook
from gridtally.runtime.engine import Engine

DAY = date(2026, 6, 15)
GROUPS = {"A": "North", "B": "North", "C": "South"}


def local(text):
    """`12:00` is on the delivery day; `06-16 09:00` and `2027-01-10 00:00` name their own."""
    day, _, clock = text.rpartition(" ")
    day = day if len(day) == 10 else f"2026-{day or '06-15'}"
    return datetime.fromisoformat(f"{day}T{clock}").replace(tzinfo=ZoneInfo("Europe/Berlin"))


NOON = local("12:00")
QUARTER = timedelta(minutes=15)


class Sandbox:
    def __init__(self, partitions=1, days=1, **rules):
        self.engine = Engine(layout(partitions))
        self.log = []
        self.at("06-13 00:00")
        self.send(m.SetRules, rules=Rulebook(**rules))
        self.send(m.OpenDays, first_day=DAY, last_day=DAY + timedelta(days=days - 1))
        for group, area in GROUPS.items():
            self.send(m.RegisterGroup, group=group, area=area)

    def at(self, text):
        self.log += self.engine.advance(local(text))
        return self

    def send(self, command, /, **fields):
        """Returns the reason of a refusal, or None."""
        fields.setdefault("id", f"c{len(self.log)}")
        added = self.engine.send([command(**fields)])
        self.log += added
        self.answer = next(each for each in added if type(each) is m.CommandAnswered)
        return self.answer.objections[0].reason if self.answer.objections else None

    def events(self, event, /, **wanted):
        found = (each for each in self.log if type(each) is event)
        return [each for each in found if all(getattr(each, key) == value for key, value in wanted.items())]

    def order(self, group, side, price, mw, order=None, start=NOON, minutes=15, **more):
        order = order or f"o{len(self.log)}"
        terms = {"side": side, "price": str(price), "mw": str(mw), "start": start, "minutes": minutes}
        return self.send(m.PlaceOrder, group=group, order=order, **terms, **more)

    def trade(self, seller, buyer, price, mw, **more):
        assert self.order(seller, "sell", price, mw, **more) is None
        assert self.order(buyer, "buy", price, mw, **more) is None

    def bid(self, direction, price, mw, bid=None, product="aFRR", group="C", start=NOON):
        terms = {"product": product, "direction": direction, "price": str(price), "mw": str(mw)}
        return self.send(m.SubmitBid, group=group, bid=bid or f"b{len(self.log)}", start=start, **terms)

    def measure(self, mw, area="North"):
        return self.send(m.ReportImbalance, area=area, mw=str(mw))

    def schedule(self, group, version, *series):
        """Each series is (kind, counterparty, MW at noon)."""
        runs = [
            m.Series(kind=kind, counterparty=other, start=NOON, mw=[str(mw)]) for kind, other, mw in series
        ]
        return self.send(m.SubmitSchedule, group=group, day=DAY, schedule_version=version, series=runs)

    def reading(self, group, kwh, version=1, meter=None, direction="feed_in", start=NOON):
        row = {"meters": meter or f"{group}-1", "groups": group, "directions": direction, "kwh": str(kwh)}
        columns = {name: [value] for name, value in row.items()}
        return self.send(m.SubmitReadings, start=start, versions=[version], **columns)

    def price(self, start=NOON):
        (event,) = self.events(m.ImbalancePriceSet, start=start)
        return event

    def line(self, group, column, start=NOON):
        """A figure of a group's latest settlement line."""
        name = f"{group}@{GROUPS[group]}"
        event = [each for each in self.events(m.PeriodSettled, start=start) if name in each.groups][-1]
        return getattr(event, column)[event.groups.index(name)]

    def invoices(self, kind="imbalance"):
        return [
            (event.run, group[0], cents)
            for event in self.events(m.InvoicesIssued)
            for group, line_kind, cents in zip(event.groups, event.kinds, event.amount_cents, strict=True)
            if line_kind == kind
        ]
