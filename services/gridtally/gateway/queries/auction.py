"""The queries of energy auctions, listings and bilateral deals."""

from datetime import datetime
from typing import ClassVar, Literal

from pydantic import Field

from gridtally.gateway.queries.base import Query
from gridtally.model.messages import Side
from gridtally.model.messages.auction import DealStatus, ListingStatus, Method
from gridtally.model.rules.auction import CleanPriority


class Auction(Query):
    """Energy auctions. A day's day-ahead auction appears with its first bid."""

    path, table, key, access = "/auctions", "auctions", ("start", "auction"), "public"
    filters = ("auction", "term", "status")

    auction: str
    method: Method
    clean_priority: CleanPriority
    closes: datetime
    clears: datetime = Field(description="Later than `closes` by the amendment window, if there is one")
    start: datetime
    end: datetime
    minutes: int | None = Field(description="The length of its contracts, unless it is for a term")
    term: str | None
    status: Literal["open", "cleared"]


class AboutBid(Query):
    key: ClassVar[tuple[str, ...]] = ("start", "auction", "group", "bid")
    access = "auction"
    filters: ClassVar[tuple[str, ...]] = ("auction", "bid")

    auction: str
    start: datetime
    group: str
    bid: str


class AuctionBid(AboutBid):
    """Auction bids, as they stand now. One that won in part counts as awarded."""

    path, table = "/auction-bids", "auction_bids"
    filters = ("auction", "bid", "status")

    side: Side
    price_cents: int | None
    power_kw: int | None = Field(description="Null for a month or a year")
    energy_wh: int
    clean_ppm: int = Field(description="The clean share, in millionths")
    at: datetime
    status: Literal["standing", "withdrawn", "awarded", "unfilled"]


class AuctionInvitation(AboutBid):
    """What clean sellers were told of a provisional result, under the rule `amend`."""

    path, table = "/auction-invitations", "auction_invitations"

    unsold_wh: int
    provisional_cents: int | None
    sell_out_cents: int | None = Field(description="The highest price at which all clean offers sell")
    until: datetime


class AuctionAward(AboutBid):
    """What bids won. Matched pairwise, a bid has a row for each price that it got."""

    path, table, key = "/auction-awards", "auction_awards", (*AboutBid.key, "price_cents")

    side: Side
    price_cents: int
    power_kw: int | None = Field(description="Null for a month or a year")
    energy_wh: int
    amount_cents: int | None = Field(description="Paid to the group. Null for a month or a year.")


class AuctionPrice(Query):
    """The price and the volume of each contract that had bids."""

    path, table, key, access = "/auction-prices", "auction_prices", ("start", "auction"), "public"
    filters = ("auction",)

    auction: str
    start: datetime
    end: datetime
    price_cents: int | None = Field(description="Null without a trade. Matched pairwise, the weighted mean.")
    energy_wh: int
    clean_wh: int
    demand_wh: int
    supply_wh: int


class Listing(Query):
    """Listings as they stand now, without who posted them."""

    path, table, key, access = "/listings", "listings", ("term", "listing"), "public"
    filters = ("listing", "term", "side", "status")

    term: str
    listing: str
    side: Side
    price_cents: int
    energy_wh: int
    remaining_wh: int
    at: datetime
    status: ListingStatus


class BilateralDeal(Query):
    """A group's own side of its bilateral deals, including those that wait for its word."""

    path, table, access = "/bilateral-deals", "bilateral_deals", "auction"
    key = ("term", "deal", "group", "counterparty")
    filters = ("deal", "term", "status")

    term: str
    deal: str
    group: str
    counterparty: str
    side: Side
    price_cents: int
    energy_wh: int
    proposed_by: Side
    at: datetime
    status: DealStatus


QUERIES: tuple[type[Query], ...] = (
    Auction,
    AuctionBid,
    AuctionInvitation,
    AuctionAward,
    AuctionPrice,
    Listing,
    BilateralDeal,
)
