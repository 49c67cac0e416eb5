"""Runs a case's bids through the auction service once for each rule, and adds up what each side gains."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import get_args

from gridtally.auction.clearing import PURE_PPM, Bid
from gridtally.auction.priority import contenders
from gridtally.auction.service import Auctions
from gridtally.market import to_last_invoice
from gridtally.model.messages import Command, CommandAnswered, Message, Objection, SetRules
from gridtally.model.messages.auction import (
    AuctionAwarded,
    AuctionBidPlaced,
    AuctionBidWithdrawn,
    AuctionCleared,
    AuctionOpened,
    SubmitAuctionBid,
)
from gridtally.model.rulebook import Rulebook
from gridtally.model.rules.auction import CleanPriority
from gridtally.model.units import WH_PER_MWH, divide
from gridtally.registry.service import Registry
from gridtally.runtime.engine import Engine
from gridtally.runtime.layout import Layout

RULES: tuple[CleanPriority, ...] = get_args(CleanPriority)
# A contract's start, and its auction.
Contract = tuple[datetime, str]


@dataclass
class Figures:
    """Money is held exactly, as cents per MWh times Wh."""

    energy_wh: int = 0
    clean_wh: int = 0
    clean_offered_wh: int = 0
    turnover: int = 0
    buyers_gain: int = 0
    clean_gain: int = 0
    conventional_gain: int = 0

    @property
    def price_cents(self) -> int | None:
        return divide(self.turnover, self.energy_wh) if self.energy_wh else None

    @property
    def energies_wh(self) -> tuple[int, int, int]:
        """Clean and conventional energy sold, and clean energy left unsold."""
        return self.clean_wh, self.energy_wh - self.clean_wh, self.clean_offered_wh - self.clean_wh

    @property
    def surpluses_cents(self) -> list[int]:
        """Of buyers, of sellers of clean offers and bundles, of the other sellers, and of all."""
        gains = self.buyers_gain, self.clean_gain, self.conventional_gain
        cents = [divide(gain, WH_PER_MWH) for gain in gains]
        return [*cents, sum(cents)]


@dataclass
class Outcome:
    result: AuctionCleared
    # As they entered the final clearing, in which price takers have no price.
    bids: list[Bid]
    figures: Figures


@dataclass
class Trial:
    """A case under one rule."""

    rules: Rulebook
    outcomes: dict[Contract, Outcome] = field(default_factory=dict)
    refusals: list[Objection] = field(default_factory=list)
    amendments: int = 0
    _closes: dict[str, datetime] = field(default_factory=dict)
    _books: defaultdict[Contract, dict[tuple[str, str], Bid]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    # Each bid's price as the auction closed, which stands for its cost or its value.
    _limits_cents: dict[tuple[str, str], int] = field(default_factory=dict)

    @property
    def total(self) -> Figures:
        return Figures(
            *map(sum, zip(*(astuple(each.figures) for each in self.outcomes.values()), strict=True))
        )

    def see(self, event: Message) -> None:
        match event:
            case CommandAnswered():
                self.refusals += event.objections
            case AuctionOpened():
                self._closes[event.auction] = event.closes
            case AuctionBidPlaced():
                self._place(event)
            case AuctionBidWithdrawn():
                del self._books[event.start, event.auction][event.group, event.bid]
            case AuctionCleared():
                bids = list(self._books[event.start, event.auction].values())
                figures = Figures(event.energy_wh, event.clean_wh, clean_offered_wh=_clean_wh(bids))
                bids = list(contenders(bids, self.rules.auction))
                self.outcomes[event.start, event.auction] = Outcome(event, bids, figures)
            case AuctionAwarded():
                self._award(event)

    def _place(self, event: AuctionBidPlaced) -> None:
        key, terms = (event.group, event.bid), (event.price_cents, event.energy_wh, event.clean_ppm)
        self._books[event.start, event.auction][key] = Bid(event.bid, event.group, event.side, *terms)
        if event.at < self._closes[event.auction]:
            self._limits_cents[key] = event.price_cents or 0
        else:
            self.amendments += 1

    def _award(self, event: AuctionAwarded) -> None:
        contract = event.start, event.auction
        figures, book = self.outcomes[contract].figures, self._books[contract]
        keys = zip(event.groups, event.bids, strict=True)
        for key, energy_wh, price_cents in zip(keys, event.energy_wh, event.price_cents, strict=True):
            margin = energy_wh * (price_cents - self._limits_cents[key])
            if book[key].side == "buy":
                figures.turnover += energy_wh * price_cents
                figures.buyers_gain -= margin
            elif book[key].clean_ppm:
                figures.clean_gain += margin
            else:
                figures.conventional_gain += margin


def compare(commands: Sequence[Command], rules: Rulebook) -> dict[CleanPriority, Trial]:
    trials = {}
    for rule in RULES:
        changed = rules.auction.model_copy(update={"clean_priority": rule})
        trials[rule] = trial = Trial(rules.model_copy(update={"auction": changed}))
        engine = Engine(Layout([Registry, Auctions]))
        for event in engine.run(to_last_invoice(_under(commands, trial.rules))):
            trial.see(event)
    # What `clean_only` turns away was offered all the same.
    for contract, outcome in trials["clean_only"].outcomes.items():
        if contract in trials["open"].outcomes:
            outcome.figures.clean_offered_wh = trials["open"].outcomes[contract].figures.clean_offered_wh
    return trials


def _under(commands: Iterable[Command], rules: Rulebook) -> Iterator[Command]:
    """A clean offer that gives no price asks 0 where a price is needed, so all rules see the same energy."""
    needs_price = rules.auction.clean_priority != "price_taker"
    for command in commands:
        if isinstance(command, SetRules):
            yield command.model_copy(update={"rules": rules})
        elif needs_price and isinstance(command, SubmitAuctionBid) and _is_price_taker(command):
            yield command.model_copy(update={"price": Decimal(0)})
        elif type(command) in Auctions.handlers or type(command) in Registry.handlers:
            yield command


def _is_price_taker(bid: SubmitAuctionBid) -> bool:
    return bid.price is None and bid.side == "sell" and bid.clean_share > 0


def _clean_wh(bids: Iterable[Bid]) -> int:
    return divide(sum(bid.clean_ppm * bid.energy_wh for bid in bids), PURE_PPM)
