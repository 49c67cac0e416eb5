"""All that is known of one month: its contracts, offers and readings, and what has been booked for it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from itertools import count

from gridtally.forward.curves import over_open_periods
from gridtally.model.errors import Refusal
from gridtally.model.messages import Direction, InvoiceKind
from gridtally.model.messages.forward import Origin, Party
from gridtally.model.units import amount_cents, fixed

# More than any country uses in a month, and low enough that a month's money stays within 64 bits.
MAX_MONTH_WH = 10**15


def first_day(month: str) -> date:
    return date.fromisoformat(f"{month}-01")


@dataclass
class Contract:
    origin: Origin
    buyer: str
    seller: str
    energy_wh: int
    price_cents: int
    # For each period of the month.
    curve_wh: list[int] | None = None

    def undelivered_wh(self, closed_periods: int) -> int:
        return sum(self.curve_wh[closed_periods:]) if self.curve_wh else self.energy_wh

    def shape(self, open_weights: list[int], periods: int) -> None:
        """Spread what is undelivered over the open periods. The closed ones keep what they have."""
        closed = periods - len(open_weights)
        curve_wh = over_open_periods(self.undelivered_wh(closed), open_weights, periods)
        self.curve_wh = self.curve_wh[:closed] + curve_wh[closed:] if self.curve_wh else curve_wh

    def split_off(self, side: Party, group: str, energy_wh: int | None, closed_periods: int) -> "Contract":
        """Take energy out of this contract, as a new one in which `group` has that side."""
        if group in (self.buyer, self.seller):
            raise Refusal("bad_terms", f"{group} is a party to the contract already")
        left_wh = self.undelivered_wh(closed_periods)
        moved_wh = left_wh if energy_wh is None else energy_wh
        if not 0 < moved_wh <= left_wh:
            raise Refusal("oversold", f"the contract has {fixed(left_wh, 6)} MWh left to transfer")
        buyer, seller = (group, self.seller) if side == "buyer" else (self.buyer, group)
        part = replace(self, buyer=buyer, seller=seller, energy_wh=moved_wh)
        self.energy_wh -= moved_wh
        if self.curve_wh:
            part.curve_wh = over_open_periods(moved_wh, self.curve_wh[closed_periods:], len(self.curve_wh))
            self.curve_wh = [held - moved for held, moved in zip(self.curve_wh, part.curve_wh, strict=True)]
        return part


@dataclass
class Volume:
    """A sum of contracts."""

    energy_wh: int = 0
    wh_times_cents: int = 0
    # Each contract's amount is rounded on its own, so that its two sides agree.
    amount_cents: int = 0

    def add(self, energy_wh: int, price_cents: int) -> None:
        self.energy_wh += energy_wh
        self.wh_times_cents += energy_wh * price_cents
        self.amount_cents += amount_cents(energy_wh, price_cents)

    def average_cents(self, otherwise: Fraction = Fraction(0)) -> Fraction:
        return Fraction(self.wh_times_cents, self.energy_wh) if self.energy_wh else otherwise


@dataclass
class Offer:
    group: str
    direction: Direction
    energy_wh: int
    price_cents: int


@dataclass
class Base:
    energy_wh: int = 0
    price_cents: int | None = None


@dataclass
class Handover:
    """What a month leaves to the next, by generator."""

    carried_wh: dict[str, int] = field(default_factory=dict)
    awarded_wh: dict[str, int] = field(default_factory=dict)


@dataclass
class Book:
    contracts: dict[str, Contract] = field(default_factory=dict)
    contracted_wh: int = 0
    # In the order of arrival, by group and id.
    offers: dict[str, Offer] = field(default_factory=dict)
    bases: dict[str, Base] = field(default_factory=dict)
    pools: dict[str, str] = field(default_factory=dict)
    brought: Handover = field(default_factory=Handover)
    feed_in_wh: Counter[str] = field(default_factory=Counter)
    withdrawal_wh: Counter[str] = field(default_factory=Counter)
    days_read: dict[date, None] = field(default_factory=dict)
    has_imbalance_price: bool = False
    # The days whose curves have entered positions.
    days_booked: list[date] = field(default_factory=list)
    booked_cents: dict[InvoiceKind, dict[str, int]] = field(default_factory=dict)
    # Every generator that a settlement has named, since a correction must be able to clear its row.
    settled: list[str] = field(default_factory=list)
    is_assessed: bool = True
    is_billed: bool = True

    @property
    def is_used(self) -> bool:
        return bool(self.contracts or self.bases or self.settled) or self.brought != Handover()

    def admit(self, energy_wh: int) -> None:
        if self.contracted_wh + energy_wh > MAX_MONTH_WH:
            raise Refusal("bad_quantity", "the month's contracts would exceed 1,000 TWh")
        self.contracted_wh += energy_wh

    def find(self, name: str) -> Contract:
        if name not in self.contracts:
            raise Refusal("unknown_contract", f"the month has no contract {name}")
        return self.contracts[name]

    def name_after(self, name: str) -> str:
        return next(free for number in count(1) if (free := f"{name}/{number}") not in self.contracts)

    def volumes(self, side: Party) -> dict[str, Volume]:
        """What each group has bought, or sold."""
        volumes: defaultdict[str, Volume] = defaultdict(Volume)
        for contract in self.contracts.values():
            if contract.energy_wh:
                volumes[getattr(contract, side)].add(contract.energy_wh, contract.price_cents)
        return dict(sorted(volumes.items()))
