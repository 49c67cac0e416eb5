"""Collects bids for the day-ahead auction and for those that the operator opens, and clears them."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal

from gridtally.auction import awards, priority, terms
from gridtally.auction.clearing import Bid, Clearing
from gridtally.auction.negotiated import Negotiated, NegotiatedState, Origin
from gridtally.auction.terms import Auction
from gridtally.model.directory import require_period_start
from gridtally.model.errors import Refusal
from gridtally.model.expiring import Expiring, owned_key
from gridtally.model.messages import EnergyBooked, ForwardAwarded, MoneyBooked, RulesSet
from gridtally.model.messages.auction import (
    DAY_AHEAD,
    AmendmentInvited,
    AuctionAwarded,
    AuctionBidPlaced,
    AuctionBidWithdrawn,
    AuctionCleared,
    AuctionClosed,
    AuctionOpened,
    BilateralDealChanged,
    ListingChanged,
    OpenAuction,
    ReplaceAuctionBid,
    SubmitAuctionBid,
    WithdrawAuctionBid,
)
from gridtally.model.periods import Instant, day_of, utc_text
from gridtally.model.service import handler


@dataclass
class AuctionState(NegotiatedState):
    auctions: dict[str, Auction] = field(default_factory=dict)
    # The auction and the contract of each bid id that has been used.
    bid_places: Expiring[tuple[str, Instant]] = field(default_factory=Expiring)


class Auctions(Negotiated[AuctionState]):
    name = "auction"
    state_type = AuctionState
    emits = (
        AuctionBidPlaced,
        AuctionBidWithdrawn,
        AmendmentInvited,
        AuctionAwarded,
        BilateralDealChanged,
        AuctionOpened,
        AuctionCleared,
        AuctionClosed,
        ListingChanged,
        EnergyBooked,
        MoneyBooked,
        ForwardAwarded,
    )

    def begin_day(self, day: date) -> None:
        self._forget_ids()

    @handler
    def open_auction(self, command: OpenAuction) -> None:
        auction = terms.operator_auction(command, self.directory)
        auction.require_bidding(self.now)
        self.claim_name("auction", auction.name, auction.end)
        self._open(auction)

    @handler
    def follow_rules(self, event: RulesSet) -> None:
        """Bids for a day can come before its rules are fixed."""
        for held in list(self.state.auctions.values()):
            if held.name.startswith(DAY_AHEAD) and not held.amending:
                auction = terms.day_ahead_auction(day_of(held.start, self.directory.zone), self.directory)
                if auction.rules != held.rules:
                    self._open(replace(auction, books=held.books))

    @handler
    def submit_bid(self, command: SubmitAuctionBid) -> None:
        group = self.directory.resolve(command.group, command.area)
        auction = self._auction_for(command)
        start = auction.contract_start(command.start)
        price_cents = _price_cents(command.price, auction)
        energy_wh = auction.energy_wh(command.mw, command.mwh)
        clean_ppm = terms.checked_clean_ppm(command.clean_share) if command.side == "sell" else 0
        bid = Bid(command.bid, group, command.side, price_cents, energy_wh, clean_ppm)
        auction.require_bidding(self.now)
        priority.require_admitted(bid, auction.rules)
        key, day = owned_key(group, bid.name), day_of(start, self.directory.zone)
        if key in self.state.bid_places.entries:
            raise Refusal("duplicate_id", f"{command.group} has used the bid id {bid.name} before")
        if auction.name not in self.state.auctions:
            self.directory.require_open(day)
            self._open(auction)
        self.state.bid_places.put(key, (auction.name, start), day)
        self._place(auction, start, key, bid)

    @handler
    def replace_bid(self, command: ReplaceAuctionBid) -> None:
        auction, start, key = self._find(command)
        held = auction.books[start][key]
        bid = replace(held, price_cents=_price_cents(command.price, auction))
        if command.mw is not None or command.mwh is not None:
            bid.energy_wh = auction.energy_wh(command.mw, command.mwh)
        if auction.amending and not priority.is_amendment(held, bid):
            until = utc_text(auction.clears)
            raise Refusal("gate_closed", f"until {until}, only clean sellers may act, by lowering a price")
        priority.require_admitted(bid, auction.rules)
        del auction.books[start][key]
        self._place(auction, start, key, bid)

    @handler
    def withdraw_bid(self, command: WithdrawAuctionBid) -> None:
        auction, start, key = self._find(command)
        auction.require_bidding(self.now)
        bid = auction.books[start].pop(key)
        self.emit(AuctionBidWithdrawn(auction=auction.name, start=start, bid=bid.name, group=bid.group))

    def close_auctions(self, due: datetime) -> None:
        for auction in list(self.state.auctions.values()):
            if auction.clears <= due:
                self._clear(auction)
            elif auction.closes <= due and not auction.amending:
                auction.amending = True
                for start, bids in _contracts(auction):
                    self.outbox += awards.invitation(auction, start, bids)
                self.wake(auction.clears, self.close_auctions, auction.clears)
        self._forget_ids()

    def _clear(self, auction: Auction) -> None:
        for start, bids in _contracts(auction):
            clearing = priority.clear(bids, auction.rules, auction.step_wh)
            self.outbox += awards.results(auction, start, clearing)
            if auction.term:
                self._make_pairs_contracts(auction, auction.term, clearing)
        self.emit(AuctionClosed(auction=auction.name))
        del self.state.auctions[auction.name]

    def _make_pairs_contracts(self, auction: Auction, term: str, clearing: Clearing) -> None:
        origin: Origin = "monthly_auction" if "-" in term else "yearly_auction"
        for buy, sell, energy_wh, price_cents in awards.priced_pairs(auction, clearing):
            if buy.group != sell.group:
                parties = buy.group, sell.group
                self.make_contracts(origin, auction.name, term, parties, energy_wh, price_cents)

    def _open(self, auction: Auction) -> None:
        self.state.auctions[auction.name] = auction
        self.wake(auction.closes, self.close_auctions, auction.closes)
        self.emit(auction.announcement())

    def _place(self, auction: Auction, start: datetime, key: str, bid: Bid) -> None:
        auction.books.setdefault(start, {})[key] = bid
        wh_per_kw = auction.wh_per_kw
        self.emit(
            AuctionBidPlaced(
                auction=auction.name,
                start=start,
                bid=bid.name,
                group=bid.group,
                side=bid.side,
                price_cents=bid.price_cents,
                power_kw=wh_per_kw and bid.energy_wh // wh_per_kw,
                energy_wh=bid.energy_wh,
                clean_ppm=bid.clean_ppm,
            )
        )

    def _auction_for(self, command: SubmitAuctionBid) -> Auction:
        """A day-ahead auction that has no bid yet is not in the state."""
        name, auctions = command.auction, self.state.auctions
        if name in auctions:
            return auctions[name]
        if name and self.knows_name("auction", name):
            raise Refusal("gate_closed", f"{name} has closed")
        if command.start:
            day = day_of(command.start, self.directory.zone)
            day_ahead = terms.day_ahead_name(day)
            if name in (None, day_ahead):
                require_period_start(command.start)
                return auctions.get(day_ahead) or terms.day_ahead_auction(day, self.directory)
        if name:
            raise Refusal("unknown_auction", f"there is no auction {name}")
        raise Refusal("bad_contract", "a day-ahead bid needs a start")

    def _find(self, command: ReplaceAuctionBid | WithdrawAuctionBid) -> tuple[Auction, datetime, str]:
        key = owned_key(self.directory.resolve(command.group, command.area), command.bid)
        if place := self.state.bid_places.entries.get(key):
            name, start = place
            auction = self.state.auctions.get(name)
            if auction is None:
                raise Refusal("gate_closed", f"{name} has closed")
            if key in auction.books.get(start, ()):
                return auction, start, key
        raise Refusal("unknown_bid", f"{command.group} has no standing bid {command.bid}")

    def _forget_ids(self) -> None:
        self.state.bid_places.forget_before(self.forget_names())


def _price_cents(price: Decimal | None, auction: Auction) -> int | None:
    return None if price is None else terms.checked_price_cents(price, auction.rules)


def _contracts(auction: Auction) -> list[tuple[datetime, list[Bid]]]:
    return [(start, list(book.values())) for start, book in sorted(auction.books.items()) if book]
