"""The capacity auctions. They are part of the balancing service, which so knows their awards at once."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Literal, TypeVar

from gridtally.balancing.bids import checked_kw, require_before
from gridtally.balancing.capacity.awards import (
    Auction,
    Award,
    CapacityBid,
    check_direction,
    checked_capacity_bid,
)
from gridtally.balancing.capacity.blocks import block_end, blocks_of, closing_time
from gridtally.balancing.capacity.sizing import NeedHistory, sized_kw
from gridtally.balancing.merit_order import MeritOrders
from gridtally.model.bookings import money_booked
from gridtally.model.errors import Refusal
from gridtally.model.expiring import Expiring, owned_key
from gridtally.model.messages import MoneyBooked
from gridtally.model.messages.capacity import (
    PRICE_PLACES,
    CapacityAwarded,
    CapacityCleared,
    CapacityDemanded,
    CapacityDirection,
    CapacityProduct,
    EnergyBidsMissed,
    FcrDemandShared,
    ReportAreaEnergy,
    SetCapacityDemand,
    SizeCapacityDemand,
    SubmitCapacityBid,
    WithdrawCapacityBid,
)
from gridtally.model.periods import DAY, PERIOD, Instant, day_of, day_start, utc_text
from gridtally.model.rulebook import Rulebook
from gridtally.model.service import Service, handler
from gridtally.model.units import apportion, scaled, trimmed

CAPACITY_EVENTS = (
    CapacityDemanded,
    CapacityCleared,
    CapacityAwarded,
    FcrDemandShared,
    EnergyBidsMissed,
    MoneyBooked,
)


@dataclass
class Block:
    end: Instant
    # The kW that each group holds, by "product direction". An auction with no winner has an empty entry.
    holders: dict[str, dict[str, int]] = field(default_factory=dict)


@dataclass
class CapacityState:
    # Those that have not closed, by `auction_key`.
    auctions: dict[str, Auction] = field(default_factory=dict)
    # The auction of each bid id that has been used.
    bid_auctions: Expiring[str] = field(default_factory=Expiring)
    # What has been awarded and is not over, by its start.
    blocks: dict[Instant, Block] = field(default_factory=dict)
    area_energy_kwh: dict[str, int] = field(default_factory=dict)
    history: NeedHistory = field(default_factory=NeedHistory)


State = TypeVar("State", bound=CapacityState)


def auction_key(product: str, direction: str, start: datetime) -> str:
    return f"{utc_text(start)} {product} {direction}"


def checked_kwh(mwh: Decimal) -> int:
    energy_kwh = scaled(mwh, 3)
    if energy_kwh is None or not 0 <= energy_kwh <= 10**15:
        raise Refusal("bad_quantity", f"{mwh} MWh is negative, finer than 1 kWh, or too large")
    return energy_kwh


class CapacityAuctions(Service[State]):
    def begin_day(self, day: date) -> None:
        rules = self.directory.rules_on(day)
        self.state.bid_auctions.forget_before(day - (rules.market.id_memory_days + 1) * DAY)
        self.state.history.forget_before(day - (rules.capacity.history_days + 1) * DAY)
        for closing in sorted({closing_time(product, day, rules) for product in rules.capacity.closes}):
            self.wake(closing, self.close_auctions, day_start(day, rules.zone))

    @handler
    def demand_capacity(self, command: SetCapacityDemand) -> None:
        check_direction(command.product, command.direction)
        demand_kw = checked_kw(command.mw, Decimal(0))
        self._require_auction_open(command.start, command.product)
        self._demand(self._auction(command.product, command.direction, command.start), demand_kw, "given")

    @handler
    def size_capacity(self, command: SizeCapacityDemand) -> None:
        given = [
            checked_kw(mw, Decimal(0)) for mw in (command.renewables_mw, command.load_mw) if mw is not None
        ]
        self._require_auction_open(command.start, "aFRR", "mFRR")
        rules = self.directory.rules_at(command.start)
        variance = (
            Fraction(sum(kw * kw for kw in given)) if given else self._past_variance(command.start, rules)
        )
        for product, demand_kw in sized_kw(variance, rules.capacity).items():
            for direction in ("up", "down"):
                auction = self._auction(product, direction, command.start)
                self._demand(auction, demand_kw, "deviations" if given else "history")

    @handler
    def report_area_energy(self, command: ReportAreaEnergy) -> None:
        energy_kwh = checked_kwh(command.generation_mwh) + checked_kwh(command.consumption_mwh)
        self.state.area_energy_kwh[command.area] = energy_kwh

    @handler
    def submit_capacity_bid(self, command: SubmitCapacityBid) -> None:
        group = self.directory.resolve(command.group, command.area)
        check_direction(command.product, command.direction)
        offer = checked_capacity_bid(
            command.price, command.mw, self.directory.rules_at(command.start).capacity
        )
        day = self._require_auction_open(command.start, command.product)
        key, terms = owned_key(group, command.bid), (command.product, command.direction, command.start)
        if key in self.state.bid_auctions.entries:
            raise Refusal("duplicate_id", f"{command.group} has used the bid id {command.bid} before")
        self.state.bid_auctions.put(key, auction_key(*terms), day)
        self._auction(*terms).bids[key] = CapacityBid(command.bid, group, *offer)

    @handler
    def withdraw_capacity_bid(self, command: WithdrawCapacityBid) -> None:
        key = owned_key(self.directory.resolve(command.group, command.area), command.bid)
        name = self.state.bid_auctions.entries.get(key)
        if name is not None and name not in self.state.auctions:
            raise Refusal("gate_closed", f"the auction of {command.bid} has closed")
        if name is None or self.state.auctions[name].bids.pop(key, None) is None:
            raise Refusal("unknown_bid", f"{command.group} has no standing capacity bid {command.bid}")

    def close_auctions(self, first: datetime) -> None:
        day = day_of(first, self.directory.zone)
        rules = self.directory.rules_on(day)
        for key, auction in sorted(self.state.auctions.items()):
            is_due = closing_time(auction.product, day, rules) <= self.now
            if is_due and day_of(auction.start, rules.zone) == day:
                del self.state.auctions[key]
                self._clear(auction, blocks_of(day, rules))

    def holders(self, product: str, direction: str, start: datetime) -> dict[str, int] | None:
        """The kW that each group was awarded for a period, or None if no such auction was held."""
        for first, block in self.state.blocks.items():
            if first <= start < block.end:
                return block.holders.get(f"{product} {direction}")
        return None

    def flag_missing_bids(self, start: datetime, merit: MeritOrders) -> None:
        for (product, direction), order in merit.lists.items():
            if not (awarded_kw := self.holders(product, direction, start)):
                continue
            offered_kw: Counter[str] = Counter()
            for bid in order.bids:
                offered_kw[bid.group] += bid.power_kw
            if groups := [group for group, power_kw in awarded_kw.items() if offered_kw[group] < power_kw]:
                self.emit(
                    EnergyBidsMissed(
                        product=product,
                        direction=direction,
                        start=start,
                        groups=groups,
                        awarded_kw=[awarded_kw[group] for group in groups],
                        offered_kw=[offered_kw[group] for group in groups],
                    )
                )

    def leave_period(self, start: datetime, needs_kw: list[int]) -> None:
        """Remember an ended period's need, unless there was none, and forget a block that ends with it."""
        if any(needs_kw):
            local = start.astimezone(self.directory.zone)
            self.state.history.record(local.date(), local.hour, needs_kw)
        end = start + PERIOD
        self.state.blocks = {first: block for first, block in self.state.blocks.items() if block.end > end}

    def _past_variance(self, start: datetime, rules: Rulebook) -> Fraction:
        hour, days = start.astimezone(rules.zone).hour, rules.capacity.history_days
        first_day = day_of(self.now, rules.zone) - days * DAY
        variance = self.state.history.variance(first_day, range(hour, hour + rules.capacity.block_hours))
        if variance is None:
            raise Refusal("bad_terms", f"no need was measured in this block in {days} days: give deviations")
        return variance

    def _require_auction_open(self, start: datetime, *products: CapacityProduct) -> date:
        day = day_of(start, self.directory.zone)
        rules = self.directory.rules_on(day)
        block_end(start, rules)
        require_before(min(closing_time(product, day, rules) for product in products), self.now)
        self.directory.require_open(day)
        return day

    def _auction(self, product: CapacityProduct, direction: CapacityDirection, start: datetime) -> Auction:
        end = block_end(start, self.directory.rules_at(start))
        called = Auction(product, direction, start, end)
        auction = self.state.auctions.setdefault(auction_key(product, direction, start), called)
        auction.end = end
        return auction

    def _demand(
        self, auction: Auction, demand_kw: int, basis: Literal["given", "deviations", "history"]
    ) -> None:
        auction.demand_kw = demand_kw
        self.emit(CapacityDemanded(**auction.terms, demand_kw=demand_kw, basis=basis))

    def _clear(self, auction: Auction, blocks: dict[datetime, datetime]) -> None:
        if auction.demand_kw is None:
            return
        # New rules can have cut the day otherwise since the auction was called.
        if blocks.get(auction.start) != auction.end:
            self._announce(auction, auction.demand_kw, [])
            return
        awards = auction.awards()
        self._announce(auction, auction.demand_kw, awards)
        self._hold(auction, awards)

    def _announce(self, auction: Auction, demand_kw: int, awards: list[Award]) -> None:
        awarded_kw = sum(award.power_kw for award in awards)
        self.emit(
            CapacityCleared(
                **auction.terms,
                demand_kw=demand_kw,
                offered_kw=sum(bid.power_kw for bid in auction.bids.values()),
                awarded_kw=awarded_kw,
                shortfall_kw=demand_kw - awarded_kw,
                marginal_price_nanos=awards[-1].price_nanos if awards else None,
                cost_cents=sum(award.amount_cents for award in awards),
            )
        )
        areas = {area: energy_kwh for area, energy_kwh in self.state.area_energy_kwh.items() if energy_kwh}
        if auction.product == "FCR" and areas:
            shares_kw = apportion(demand_kw, list(areas.values()))
            self.emit(FcrDemandShared(start=auction.start, areas=list(areas), demand_kw=shares_kw))

    def _hold(self, auction: Auction, awards: list[Award]) -> None:
        holders: dict[str, int] = {}
        for award in awards:
            holders[award.bid.group] = holders.get(award.bid.group, 0) + award.power_kw
        block = self.state.blocks.setdefault(auction.start, Block(auction.end))
        block.holders[f"{auction.product} {auction.direction}"] = holders
        if awards:
            self.emit(
                CapacityAwarded(
                    **auction.terms,
                    bids=[award.bid.name for award in awards],
                    groups=[award.bid.group for award in awards],
                    power_kw=[award.power_kw for award in awards],
                    price_nanos=[award.price_nanos for award in awards],
                    amount_cents=[award.amount_cents for award in awards],
                )
            )
        rows = ((award.bid.group, award.amount_cents, _explained(auction, award)) for award in awards)
        self.outbox += money_booked("capacity", auction.start, rows)


def _explained(auction: Auction, award: Award) -> str:
    hours = trimmed((auction.end - auction.start) * 100 // timedelta(hours=1), 2, 0)
    terms = (
        f"{trimmed(award.power_kw, 3, 0)} MW for {hours} h at {trimmed(award.price_nanos, PRICE_PLACES, 2)}"
    )
    return f"{auction.product} {auction.direction}, bid {award.bid.name}: {terms}"
