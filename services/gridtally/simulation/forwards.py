"""Now and then, two groups trade some of next month's energy by a listing or a bilateral deal."""

from datetime import date, datetime
from decimal import Decimal

from gridtally.model.messages.auction import ConfirmBilateralDeal, PostListing, TakeListing
from gridtally.model.periods import DAY, day_start, month_of
from gridtally.simulation.desk import CENT, HOUR, Desk, in_steps, within
from gridtally.simulation.fleet import LOAD, THERMAL, WIND, Technology

# After the first day, on which there is always one of each.
DEAL_DAYS = 0.15
PRICES = (78, 104)
SIZES_MWH = (5_000, 40_000)


class Forwards:
    def __init__(self, desk: Desk, day: date, is_first: bool) -> None:
        self._desk, self._random = desk, desk.chance.stream("forwards", day)
        self._term, self._until = f"{month_of(day, 1):%Y-%m}", day_start(day + DAY, desk.rules.zone) - HOUR
        morning: datetime = day_start(day - DAY, desk.rules.zone) + 10 * HOUR
        for task in self._list, self._agree:
            if self._random.random() < DEAL_DAYS or is_first:
                desk.plan(morning, task, until=self._until)

    def _list(self) -> None:
        desk, name, mwh = self._desk, self._desk.new_id("listing"), self._random.uniform(*SIZES_MWH)
        desk.send(PostListing, group=self._some(WIND), listing=name, side="sell", **self._terms(mwh))
        desk.plan(desk.now + HOUR / 2, self._take, name, self._mwh(0.6 * mwh), until=self._until)

    def _take(self, name: str, mwh: Decimal) -> None:
        self._desk.send(TakeListing, group=self._some(LOAD), listing=name, mwh=mwh)

    def _agree(self) -> None:
        seller, buyer = self._some(THERMAL), self._some(LOAD)
        terms = self._terms(self._random.uniform(*SIZES_MWH)) | {"deal": self._desk.new_id("deal")}
        self._desk.send(ConfirmBilateralDeal, group=seller, counterparty=buyer, side="sell", **terms)
        self._desk.send(ConfirmBilateralDeal, group=buyer, counterparty=seller, side="buy", **terms)

    def _terms(self, mwh: float) -> dict[str, object]:
        price = within(self._random.uniform(*PRICES), CENT, self._desk.rules.auction.max_price)
        return {"term": self._term, "price": price, "mwh": self._mwh(mwh)}

    def _mwh(self, mwh: float) -> Decimal:
        step = self._desk.rules.auction.step_mwh
        return max(in_steps(round(mwh, -2), step), step)

    def _some(self, technology: Technology) -> str:
        fleet = self._desk.fleet
        rows: list[int] = fleet.running(technology).tolist()
        return fleet.codes[self._random.choice([row for row in rows if row < fleet.majors])]
