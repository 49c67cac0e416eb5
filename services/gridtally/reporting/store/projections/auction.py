from collections import defaultdict

from gridtally.model.messages.auction import (
    AmendmentInvited,
    AuctionAwarded,
    AuctionBidPlaced,
    AuctionBidWithdrawn,
    AuctionCleared,
    AuctionClosed,
    AuctionOpened,
    BilateralDealChanged,
    ListingChanged,
)
from gridtally.reporting.store.database import Connection
from gridtally.reporting.store.projections.base import Projection, Rows, projects

# A row without its last column, the status.
Held = tuple[object, ...]


class AuctionRows(Projection):
    async def restore(self, connection: Connection) -> None:
        auctions = await connection.fetch("SELECT * FROM auctions WHERE status = 'open'")
        self._open: dict[str, Held] = {row["auction"]: tuple(row)[:-1] for row in auctions}
        # By auction, then by group and bid id.
        self._standing: defaultdict[str, dict[tuple[str, str], Held]] = defaultdict(dict)
        for row in await connection.fetch("SELECT * FROM auction_bids WHERE status = 'standing'"):
            self._standing[row["auction"]][row["group"], row["bid"]] = tuple(row)[:-1]

    @projects
    def opened(self, event: AuctionOpened) -> Rows:
        rules = event.method, event.clean_priority, event.closes, event.clears
        held = event.auction, *rules, event.start, event.end, event.minutes, event.term
        self._open[event.auction] = held
        yield "auctions", (*held, "open")

    @projects
    def placed(self, event: AuctionBidPlaced) -> Rows:
        terms = event.side, event.price_cents, event.power_kw, event.energy_wh, event.clean_ppm
        held = event.auction, event.start, event.group, event.bid, *terms, event.at
        self._standing[event.auction][event.group, event.bid] = held
        yield "auction_bids", (*held, "standing")

    @projects
    def withdrawn(self, event: AuctionBidWithdrawn) -> Rows:
        yield "auction_bids", (*self._standing[event.auction].pop((event.group, event.bid)), "withdrawn")

    @projects
    def invited(self, event: AmendmentInvited) -> Rows:
        told = event.provisional_cents, event.sell_out_cents, event.until
        for offer in zip(event.groups, event.bids, event.unsold_wh, strict=True):
            yield "auction_invitations", (event.auction, event.start, *offer, *told)

    @projects
    def cleared(self, event: AuctionCleared) -> Rows:
        energies_wh = event.energy_wh, event.clean_wh, event.demand_wh, event.supply_wh
        yield "auction_prices", (event.auction, event.start, event.end, event.price_cents, *energies_wh)

    @projects
    def awarded(self, event: AuctionAwarded) -> Rows:
        nothing = [None] * len(event.groups)
        figures = event.price_cents, event.power_kw or nothing, event.energy_wh, event.amount_cents or nothing
        for award in zip(event.groups, event.bids, event.sides, *figures, strict=True):
            yield "auction_awards", (event.auction, event.start, *award)
        for key in dict.fromkeys(zip(event.groups, event.bids, strict=True)):
            yield "auction_bids", (*self._standing[event.auction].pop(key), "awarded")

    @projects
    def closed(self, event: AuctionClosed) -> Rows:
        for held in self._standing.pop(event.auction, {}).values():
            yield "auction_bids", (*held, "unfilled")
        yield "auctions", (*self._open.pop(event.auction), "cleared")

    @projects
    def listed(self, event: ListingChanged) -> Rows:
        terms = event.side, event.price_cents, event.energy_wh, event.remaining_wh
        yield "listings", (event.term, event.listing, event.group, *terms, event.at, event.status)

    @projects
    def dealt(self, event: BilateralDealChanged) -> Rows:
        terms = event.price_cents, event.energy_wh, event.proposed_by, event.at, event.status
        for party in (event.buyer, event.seller, "buy"), (event.seller, event.buyer, "sell"):
            yield "bilateral_deals", (event.term, event.deal, *party, *terms)


PROJECTIONS: tuple[type[Projection], ...] = (AuctionRows,)
