"""The desk's dealings in capacity: who may sell, contracts, auctions and calls."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from gridtally.flexibility.auction import Auction, capacity_cents, clear, end_of_term
from gridtally.flexibility.calendar import HOURS, hour_of, periods_by_month
from gridtally.flexibility.history import called_wh, start_of
from gridtally.flexibility.resources import (
    SPEEDS,
    Commitment,
    Resource,
    checked_cents,
    checked_kw,
    chosen_hours,
    most_committed_kw,
    require_hold,
)
from gridtally.model.bookings import Bookings, money_booked
from gridtally.model.errors import Refusal
from gridtally.model.messages import GroupRegistered
from gridtally.model.messages.flexibility import (
    CallResponse,
    OfferResponse,
    OpenResponseAuction,
    QualifyResource,
    ResourceQualified,
    ResponseAuctionCleared,
    ResponseAuctionOpened,
    ResponseCalled,
    ResponseContracted,
    ResponseProduct,
    SignResponseContract,
    TariffProposed,
    WithdrawResponseOffer,
)
from gridtally.model.periods import LATEST, PERIOD, Instant, day_of, utc_text
from gridtally.model.rules.flexibility import FlexibilityRules
from gridtally.model.service import Service, handler
from gridtally.model.units import divide, fixed

# The end of a contract that names none, beyond any call.
NEVER = LATEST + timedelta(days=366)


@dataclass
class DeskState:
    # Consumption and trading groups, which have no generators.
    without_plants: dict[str, None] = field(default_factory=dict)
    resources: dict[str, Resource] = field(default_factory=dict)
    auctions: dict[str, Auction] = field(default_factory=dict)
    # When each cleared auction's delivery ends, which frees its id.
    cleared: dict[str, Instant] = field(default_factory=dict)
    offers: dict[str, Commitment] = field(default_factory=dict)
    contracts: dict[str, Commitment] = field(default_factory=dict)
    # When each contract's latest call ends.
    called_until: dict[str, Instant] = field(default_factory=dict)
    # Tariffs that wait for the regulator, by retailer and name.
    proposals: dict[str, dict[str, TariffProposed]] = field(default_factory=dict)
    proposals_made: int = 0


class Contracting(Service[DeskState]):
    @handler
    def note_kind(self, event: GroupRegistered) -> None:
        if event.kind in ("consumption", "trading"):
            self.state.without_plants[event.group] = None

    @handler
    def qualify(self, command: QualifyResource) -> None:
        group, meter = self.directory.resolve(command.group, command.area), command.meter
        power_kw = checked_kw(command.mw, 0)
        require_hold(command.hold_minutes)
        if command.kind == "generator" and group in self.state.without_plants:
            raise Refusal("not_admitted", f"{command.group} is registered as a group without generation")
        held = self.state.resources.get(meter)
        if held and held.group != group and any(held.bids_kw):
            raise Refusal("oversold", f"{meter} has bids of another group in nodal clearing")
        products: list[ResponseProduct] = ["peak", *(each.product for each in self.commitments(meter))]
        sold_kw = {product: max(self.taken_kw(meter, product, self.now, NEVER)) for product in products}
        if max(sold_kw.values()) > power_kw:
            raise Refusal("oversold", f"{meter} has {fixed(max(sold_kw.values()), 3)} MW sold or on offer")
        is_generator, bids_kw = command.kind == "generator", held.bids_kw if held else {}
        self.state.resources[meter] = Resource(
            group, is_generator, command.product, power_kw, command.hold_minutes, command.bus, bids_kw
        )
        self.emit(
            ResourceQualified(
                group=group,
                power_kw=power_kw,
                added_kw=max(0, power_kw - (held.power_kw if held else sold_kw["peak"])),
                **command.model_dump(include={"meter", "kind", "product", "hold_minutes", "bus"}),
            )
        )

    @handler
    def sign(self, command: SignResponseContract) -> None:
        group, end = self.directory.resolve(command.group, command.area), command.until or NEVER
        self._require_unused(command.contract)
        power_kw, price_cents = checked_kw(command.mw), checked_cents(command.price, self.rules(self.now))
        require_hold(command.hold_minutes)
        if end <= self.now:
            raise Refusal("bad_period", f"{utc_text(end)} has passed")
        terms = command.hold_minutes, [power_kw] * HOURS, [price_cents] * HOURS
        contract = Commitment(group, command.meter, command.product, None, self.now, end, *terms)
        is_qualified = command.meter in self.state.resources
        if is_qualified:
            self._require_unsold(contract)
        self._conclude(command.contract, contract, 0 if is_qualified else power_kw, {})

    @handler
    def open_auction(self, command: OpenResponseAuction) -> None:
        zone, name = self.directory.zone, command.auction
        end = end_of_term(command.term, command.start, zone)
        power_kw = checked_kw(command.mw, 0)
        hours = chosen_hours(command.day_type, command.from_hour, command.to_hour)
        if command.closes <= self.now:
            raise Refusal("gate_closed", f"{utc_text(command.closes)} has passed")
        if command.closes > command.start:
            raise Refusal("bad_period", "an auction must close by the time its delivery begins")
        terms = command.product, command.term, command.start, end, command.closes
        auction = self.state.auctions.get(name) or Auction(*terms)
        if name in self.state.cleared or auction != Auction(*terms, auction.demand_kw):
            raise Refusal("duplicate_id", f"there is an auction {name} on other terms")
        if command.term == "day":
            is_off = hour_of(command.start, zone, self.rules(command.start)) >= 24
            hours = [hour for hour in hours if (hour >= 24) == is_off]
            if not hours:
                raise Refusal("bad_period", f"{day_of(command.start, zone)} is no {command.day_type} day")
        if name not in self.state.auctions:
            self.state.auctions[name] = auction
            self.wake(auction.closes, self.close_auctions, auction.closes)
        for hour in hours:
            auction.demand_kw[hour] = power_kw
        named = command.model_dump(include={"auction", "product", "term", "start", "closes"})
        self.emit(ResponseAuctionOpened(**named, demand_kw=auction.demand_kw))

    @handler
    def offer(self, command: OfferResponse) -> None:
        group, name = self.directory.resolve(command.group, command.area), command.auction
        if name in self.state.cleared:
            raise Refusal("gate_closed", f"the auction {name} has closed")
        if (auction := self.state.auctions.get(name)) is None:
            raise Refusal("unknown_auction", f"no auction {name} is open")
        self._require_unused(command.offer)
        price_cents = checked_cents(command.price, self.rules(auction.start))
        power_kw = checked_kw(command.mw)
        hours = chosen_hours(command.day_type, command.from_hour, command.to_hour)
        by_hour = [power_kw if hour in hours else 0 for hour in range(HOURS)]
        terms = self.resource(command.meter, group).hold_minutes, by_hour, [price_cents] * HOURS
        offer = Commitment(group, command.meter, auction.product, name, auction.start, auction.end, *terms)
        self._require_unsold(offer)
        self.state.offers[command.offer] = offer

    @handler
    def withdraw(self, command: WithdrawResponseOffer) -> None:
        group = self.directory.resolve(command.group, command.area)
        offer = self.state.offers.get(command.offer)
        if offer is None or offer.group != group:
            raise Refusal("unknown_bid", f"{command.group} has no offer {command.offer} in an open auction")
        del self.state.offers[command.offer]

    @handler
    def call(self, command: CallResponse) -> None:
        name, zone = command.contract, self.directory.zone
        if (contract := self.state.contracts.get(name)) is None:
            raise Refusal("unknown_contract", f"no contract {name} is in force")
        if contract.product not in SPEEDS:
            raise Refusal("bad_contract", f"{contract.product} is no reduction of load")
        start = self.now + self.rules(self.now).response_time(contract.product)
        end = start + timedelta(minutes=contract.hold_minutes)
        if start < self.state.called_until.get(name, start):
            until = utc_text(self.state.called_until[name])
            raise Refusal("oversold", f"{name} is already called until {until}")
        energies_wh = called_wh(start, end, 1)
        hours = [hour_of(start_of(period), zone, self.rules(contract.start)) for period in energies_wh]
        power_kw = min(contract.power_kw[hour] for hour in hours)
        if not power_kw or start < contract.start or end > contract.end:
            raise Refusal("bad_period", f"{name} does not cover all of {utc_text(start)} to {utc_text(end)}")
        self.state.called_until[name] = end
        self.emit(
            ResponseCalled(
                contract=name,
                group=contract.group,
                meter=contract.meter,
                product=contract.product,
                start=start,
                end=end,
                power_kw=power_kw,
                price_cents=divide(sum(contract.price_cents[hour] for hour in hours), len(hours)),
            )
        )
        for period, energy_wh in called_wh(start, end, power_kw).items():
            self.outbox += Bookings({contract.group: (energy_wh, 0)}).events("response", start_of(period))

    def close_auctions(self, closes: datetime) -> None:
        due = [(name, each) for name, each in self.state.auctions.items() if each.closes == closes]
        # The longer clears first, since what it buys counts towards the shorter.
        for name, auction in sorted(due, key=lambda item: item[1].start - item[1].end):
            self._clear(name, auction)

    def expire(self, end: datetime) -> None:
        state = self.state
        state.cleared = {name: until for name, until in state.cleared.items() if until > end}
        state.contracts = {name: each for name, each in state.contracts.items() if each.end > end}
        state.called_until = {name: until for name, until in state.called_until.items() if until > end}

    def awarded(self, name: str, contract: Commitment) -> None:
        """What else follows from winning an auction."""

    def rules(self, moment: datetime) -> FlexibilityRules:
        return self.directory.rules_at(moment).flexibility

    def resource(self, meter: str, group: str) -> Resource:
        resource = self.state.resources.get(meter)
        if resource is None or resource.group != group:
            raise Refusal("unknown_meter", f"{meter} is not qualified as a resource of {group}")
        return resource

    def taken_kw(self, meter: str, product: ResponseProduct, start: datetime, end: datetime) -> list[int]:
        """For each of the 48 hours, the most of a resource that is sold, on offer or bid at one time."""
        rivals = [each for each in self.commitments(meter) if each.competes_with(product)]
        taken_kw, resource = most_committed_kw(rivals, start, end), self.state.resources.get(meter)
        for period, bids_kw in resource.bids_kw.items() if resource and product in SPEEDS else ():
            if start < period + PERIOD and period < end:
                hour = hour_of(period, self.directory.zone, self.rules(period))
                sold_kw = most_committed_kw(rivals, period, period + PERIOD)[hour]
                taken_kw[hour] = max(taken_kw[hour], sold_kw + sum(bids_kw.values()))
        return taken_kw

    def commitments(self, meter: str) -> list[Commitment]:
        held = *self.state.contracts.values(), *self.state.offers.values()
        return [each for each in held if each.meter == meter]

    def _require_unused(self, name: str) -> None:
        if name in self.state.contracts or name in self.state.offers:
            raise Refusal("duplicate_id", f"there is a contract or an offer {name} already")

    def _require_unsold(self, wanted: Commitment) -> None:
        """One MW cannot be sold twice."""
        resource = self.resource(wanted.meter, wanted.group)
        resource.require_able(wanted.product)
        taken_kw = self.taken_kw(wanted.meter, wanted.product, wanted.start, wanted.end)
        free_kw = min(
            resource.power_kw - kw for kw, more in zip(taken_kw, wanted.power_kw, strict=True) if more
        )
        if max(wanted.power_kw) > free_kw:
            raise Refusal("oversold", f"{wanted.meter} has only {fixed(free_kw, 3)} MW left in these hours")

    def _clear(self, name: str, auction: Auction) -> None:
        state = self.state
        del state.auctions[name]
        state.cleared[name] = auction.end
        self.wake(auction.end, self.expire, auction.end)
        offers = {
            key: state.offers.pop(key) for key, each in list(state.offers.items()) if each.auction == name
        }
        held_kw = auction.held_kw(list(state.contracts.values()))
        prices, won = clear([kw - held for kw, held in zip(auction.demand_kw, held_kw, strict=True)], offers)
        self.emit(
            ResponseAuctionCleared(
                auction=name,
                product=auction.product,
                term=auction.term,
                start=auction.start,
                demand_kw=auction.demand_kw,
                held_kw=held_kw,
                awarded_kw=[sum(each.power_kw[hour] for each in won.values()) for hour in range(HOURS)],
                price_cents=prices,
            )
        )
        self._pay_winners(name, auction, won)

    def _pay_winners(self, name: str, auction: Auction, won: dict[str, Commitment]) -> None:
        """The whole term is paid at once, and its cost falls on the months of delivery."""
        zone = self.directory.zone
        days = day_of(auction.start, zone), day_of(auction.end, zone)
        months, rows = periods_by_month(*days, zone, self.rules(auction.start)), []
        for key, contract in won.items():
            earned_cents = {month: capacity_cents(contract, periods) for month, periods in months.items()}
            self._conclude(key, contract, 0, earned_cents)
            self.awarded(key, contract)
            detail = f"{key}: {auction.product} capacity for the {auction.term} from {days[0]}, won in {name}"
            rows.append((contract.group, sum(earned_cents.values()), detail))
        self.outbox += money_booked("response_capacity", self.now, rows)

    def _conclude(self, name: str, contract: Commitment, added_kw: int, earned_cents: dict[str, int]) -> None:
        self.state.contracts[name] = contract
        if contract.auction is None and contract.end != NEVER:
            self.wake(contract.end, self.expire, contract.end)
        terms = vars(contract) | {"end": None if contract.end == NEVER else contract.end}
        self.emit(ResponseContracted(contract=name, **terms, added_kw=added_kw, earned_cents=earned_cents))
