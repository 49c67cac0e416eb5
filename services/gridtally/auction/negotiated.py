"""Listings and bilateral deals: forward energy that is traded without an auction."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Generic, Literal, TypeVar

from gridtally.auction.terms import checked_price_cents, checked_term_wh, months_of, term_span
from gridtally.model.errors import Refusal
from gridtally.model.expiring import Expiring
from gridtally.model.messages import ForwardAwarded, Side
from gridtally.model.messages.auction import (
    BilateralCommand,
    BilateralDealChanged,
    ConfirmBilateralDeal,
    DealStatus,
    ListingChanged,
    ListingStatus,
    PostListing,
    TakeListing,
    WithdrawBilateralDeal,
    WithdrawListing,
)
from gridtally.model.periods import day_of, month_of, utc_text
from gridtally.model.service import Service, handler
from gridtally.model.units import apportion

Origin = Literal["monthly_auction", "yearly_auction", "listing", "bilateral"]


@dataclass
class Offer:
    """One group's standing word: a listing, or a deal that waits for its counterparty."""

    name: str
    group: str
    side: Side
    term: str
    price_cents: int
    energy_wh: int
    taken_wh: int = 0

    def buyer_and_seller(self, other: str) -> tuple[str, str]:
        return (self.group, other) if self.side == "buy" else (other, self.group)


@dataclass
class NegotiatedState:
    listings: dict[str, Offer] = field(default_factory=dict)
    # Each with the group that has yet to confirm it.
    deals: dict[str, tuple[Offer, str]] = field(default_factory=dict)
    # The names of auctions, listings and deals that have been used.
    names: Expiring[bool] = field(default_factory=Expiring)
    contracts_made: int = 0


State = TypeVar("State", bound=NegotiatedState)


class Negotiated(Service[State], Generic[State]):
    """The part of the auction service that needs no clearing."""

    @handler
    def post_listing(self, command: PostListing) -> None:
        listing = self._offer(command, command.listing)
        self._await_takers("listing", command.listing, listing)
        self.state.listings[command.listing] = listing
        self._set_listing_status(listing, "open")

    @handler
    def take_listing(self, command: TakeListing) -> None:
        taker = self.directory.resolve(command.group, command.area)
        listing = self.state.listings.get(command.listing)
        if listing is None:
            raise Refusal("unknown_listing", f"there is no open listing {command.listing}")
        if listing.group == taker:
            raise Refusal("bad_terms", "a group cannot take its own listing")
        energy_wh = self._energy_wh(command.mwh, listing.term)
        if listing.taken_wh + energy_wh > listing.energy_wh:
            raise Refusal("oversold", f"less than {command.mwh} MWh is left of {command.listing}")
        listing.taken_wh += energy_wh
        parties = listing.buyer_and_seller(taker)
        self.make_contracts("listing", listing.name, listing.term, parties, energy_wh, listing.price_cents)
        self._set_listing_status(listing, "taken" if listing.taken_wh == listing.energy_wh else "open")

    @handler
    def withdraw_listing(self, command: WithdrawListing) -> None:
        group = self.directory.resolve(command.group, command.area)
        listing = self.state.listings.get(command.listing)
        if listing is None or listing.group != group:
            raise Refusal("unknown_listing", f"{command.group} has no open listing {command.listing}")
        self._set_listing_status(listing, "withdrawn")

    @handler
    def confirm_deal(self, command: ConfirmBilateralDeal) -> None:
        key, counterparty = self._deal_key(command)
        own = self._offer(command, command.deal)
        first, awaited = self.state.deals.get(key, (None, None))
        if first is None or awaited != own.group:
            self._await_takers("deal", key, own)
            self.state.deals[key] = own, counterparty
            self._set_deal_status(key, "proposed")
            return
        terms = own.term, own.price_cents, own.energy_wh
        if own.side == first.side or terms != (first.term, first.price_cents, first.energy_wh):
            raise Refusal("bad_terms", f"{command.counterparty} has confirmed {own.name} on other terms")
        parties = own.buyer_and_seller(counterparty)
        self.make_contracts("bilateral", own.name, own.term, parties, own.energy_wh, own.price_cents)
        self._set_deal_status(key, "confirmed")

    @handler
    def withdraw_deal(self, command: WithdrawBilateralDeal) -> None:
        key, _ = self._deal_key(command)
        if key not in self.state.deals:
            raise Refusal("unknown_deal", f"no deal {command.deal} with {command.counterparty} is waiting")
        self._set_deal_status(key, "withdrawn")

    def expire_offers(self, start: datetime) -> None:
        first_month = day_of(start, self.directory.zone)
        for listing in list(self.state.listings.values()):
            if months_of(listing.term)[0] <= first_month:
                self._set_listing_status(listing, "expired")
        for key, (deal, _) in list(self.state.deals.items()):
            if months_of(deal.term)[0] <= first_month:
                self._set_deal_status(key, "expired")
        self.forget_names()

    def make_contracts(
        self, origin: Origin, name: str, term: str, parties: tuple[str, str], energy_wh: int, price_cents: int
    ) -> None:
        """One contract between buyer and seller for each month. A year is split by the months' days."""
        months = months_of(term)
        parts_wh = apportion(energy_wh, [(month_of(month, 1) - month).days for month in months])
        for month, part_wh in zip(months, parts_wh, strict=True):
            self.state.contracts_made += 1
            self.emit(
                ForwardAwarded(
                    contract=f"{name[:100]}/{self.state.contracts_made}",
                    origin=origin,
                    month=f"{month:%Y-%m}",
                    buyer=parties[0],
                    seller=parties[1],
                    energy_wh=part_wh,
                    price_cents=price_cents,
                )
            )

    def claim_name(self, kind: str, name: str, delivery_ends: datetime) -> None:
        if self.knows_name(kind, name):
            raise Refusal("duplicate_id", f"the name of this {kind} has been used before")
        self.state.names.put(f"{kind}\n{name}", True, day_of(delivery_ends, self.directory.zone))

    def knows_name(self, kind: str, name: str) -> bool:
        return f"{kind}\n{name}" in self.state.names.entries

    def forget_names(self) -> date:
        """Returns the first day whose names are kept."""
        today = day_of(self.now, self.directory.zone)
        limit = date.fromordinal(today.toordinal() - self.directory.rules_on(today).market.id_memory_days)
        self.state.names.forget_before(limit)
        return limit

    def _offer(self, command: PostListing | ConfirmBilateralDeal, name: str) -> Offer:
        group = self.directory.resolve(command.group, command.area)
        start, _ = term_span(command.term, self.directory)
        price_cents = checked_price_cents(command.price, self.directory.rules_at(start).auction)
        energy_wh = self._energy_wh(command.mwh, command.term)
        if self.now >= start:
            raise Refusal("gate_closed", f"delivery for {command.term} began at {utc_text(start)}")
        return Offer(name, group, command.side, command.term, price_cents, energy_wh)

    def _energy_wh(self, mwh: Decimal, term: str) -> int:
        return checked_term_wh(mwh, self.directory.rules_on(months_of(term)[0]).auction)

    def _await_takers(self, kind: str, name: str, offer: Offer) -> None:
        start, end = term_span(offer.term, self.directory)
        self.claim_name(kind, name, end)
        self.wake(start, self.expire_offers, start)

    def _deal_key(self, command: BilateralCommand) -> tuple[str, str]:
        """A key that both sides arrive at, and the counterparty."""
        group = self.directory.resolve(command.group, command.area)
        counterparty = self.directory.resolve(command.counterparty, command.counterparty_area)
        if group == counterparty:
            raise Refusal("bad_terms", "a deal needs two groups")
        return "\n".join([*sorted([group, counterparty]), command.deal]), counterparty

    def _set_listing_status(self, listing: Offer, status: ListingStatus) -> None:
        """Publish it, and forget a listing that is no longer open."""
        if status != "open":
            del self.state.listings[listing.name]
        self.emit(
            ListingChanged(
                listing=listing.name,
                group=listing.group,
                side=listing.side,
                term=listing.term,
                price_cents=listing.price_cents,
                energy_wh=listing.energy_wh,
                remaining_wh=listing.energy_wh - listing.taken_wh,
                status=status,
            )
        )

    def _set_deal_status(self, key: str, status: DealStatus) -> None:
        """Publish it, and forget a deal that no longer waits."""
        deal, counterparty = self.state.deals[key] if status == "proposed" else self.state.deals.pop(key)
        buyer, seller = deal.buyer_and_seller(counterparty)
        self.emit(
            BilateralDealChanged(
                deal=deal.name,
                buyer=buyer,
                seller=seller,
                proposed_by=deal.side,
                term=deal.term,
                price_cents=deal.price_cents,
                energy_wh=deal.energy_wh,
                status=status,
            )
        )
