"""The commands and events of energy auctions, listings and bilateral deals."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.messages.base import Columnar, Command, Event, GroupCommand
from gridtally.model.messages.intraday import Side
from gridtally.model.periods import DAY, GivenInstant, Instant, month_of
from gridtally.model.rules.auction import CleanPriority

Method = Literal["uniform", "pairwise"]
ListingStatus = Literal["open", "taken", "withdrawn", "expired"]
DealStatus = Literal["proposed", "confirmed", "withdrawn", "expired"]
Term = Annotated[
    str,
    Field(
        pattern=r"^(19[89][0-9]|2[01][0-9]{2})(-(0[1-9]|1[0-2]))?$",
        description="A month or a year, as 2026-07 or 2027",
    ),
]
# A day-ahead auction is named by this and its delivery day.
DAY_AHEAD = "day-ahead"
# The longest stretch of periods that one auction covers.
MAX_SPAN = 32 * DAY


def term_days(term: str) -> tuple[date, date]:
    """A term's first day, and the day after its last."""
    year, _, month = term.partition("-")
    first = date(int(year), int(month or 1), 1)
    return first, month_of(first, 1 if month else 12)


class OpenAuction(Command):
    """Opens an auction for one `term`, or for every contract of `minutes` from `start` to `end`."""

    type: Literal["OpenAuction"] = "OpenAuction"
    auction: Name = Field(description="Its name, unique in the market")
    closes: GivenInstant
    method: Method = "uniform"
    term: Term | None = None
    start: GivenInstant | None = None
    end: GivenInstant | None = Field(None, description="When the last contract ends")
    minutes: int = Field(15, description="The length of a contract: 15, 30 or 60")


class SubmitAuctionBid(GroupCommand):
    """Bids for one contract: `mw` from `start`, or `mwh` in an auction for a month or a year."""

    type: Literal["SubmitAuctionBid"] = "SubmitAuctionBid"
    bid: Name = Field(description="The group's own id for the bid")
    auction: Name | None = Field(None, description="Left out for the day-ahead auction")
    side: Side
    start: GivenInstant | None = None
    price: Decimal | None = Field(None, description="Per MWh. Under price_taker, clean energy needs none.")
    mw: Decimal | None = None
    mwh: Decimal | None = None
    clean_share: Decimal = Field(Decimal(0), description="Of an offer: 1 is purely clean, 0 conventional")


class ReplaceAuctionBid(GroupCommand):
    """Gives a bid a new price, and a new quantity if one is named. It then counts as the latest."""

    type: Literal["ReplaceAuctionBid"] = "ReplaceAuctionBid"
    bid: Name
    price: Decimal | None = None
    mw: Decimal | None = None
    mwh: Decimal | None = None


class WithdrawAuctionBid(GroupCommand):
    """Takes a bid back before its auction closes."""

    type: Literal["WithdrawAuctionBid"] = "WithdrawAuctionBid"
    bid: Name


class PostListing(GroupCommand):
    """Offers to buy or sell a month's or a year's energy at a fixed price, to whoever takes it."""

    type: Literal["PostListing"] = "PostListing"
    listing: Name = Field(description="Its name, unique in the market")
    side: Side
    term: Term
    price: Decimal = Field(description="Per MWh")
    mwh: Decimal


class TakeListing(GroupCommand):
    """Takes the other side of a listing, or of a part of it."""

    type: Literal["TakeListing"] = "TakeListing"
    listing: Name
    mwh: Decimal


class WithdrawListing(GroupCommand):
    """Takes back what is left of the group's own listing."""

    type: Literal["WithdrawListing"] = "WithdrawListing"
    listing: Name


class BilateralCommand(GroupCommand):
    deal: Name = Field(description="The name that the two sides have agreed on")
    counterparty: Name
    counterparty_area: Area | None = None


class ConfirmBilateralDeal(BilateralCommand):
    """One side's word on a deal. It holds once the other side has confirmed the same terms."""

    type: Literal["ConfirmBilateralDeal"] = "ConfirmBilateralDeal"
    side: Side = Field(description="The sender's own side")
    term: Term
    price: Decimal = Field(description="Per MWh")
    mwh: Decimal


class WithdrawBilateralDeal(BilateralCommand):
    """Takes back, or turns down, a deal that only one side has confirmed."""

    type: Literal["WithdrawBilateralDeal"] = "WithdrawBilateralDeal"


class AuctionOpened(Event):
    """An auction takes bids. A day-ahead auction says so at its first bid, and again if its rules change."""

    channel = "public"

    type: Literal["AuctionOpened"] = "AuctionOpened"
    auction: str
    method: Method
    clean_priority: CleanPriority
    closes: Instant
    clears: Instant = Field(description="Later than `closes` by the amendment window, if there is one")
    start: Instant
    end: Instant
    minutes: int | None = Field(description="The length of its contracts, unless it is for a term")
    term: Term | None


class AuctionBidPlaced(Event):
    """A bid stands, in place of any earlier one of the group with this id."""

    type: Literal["AuctionBidPlaced"] = "AuctionBidPlaced"
    auction: str
    start: Instant
    bid: str
    group: GroupId
    side: Side
    price_cents: int | None
    power_kw: int | None = Field(description="None for a month or a year")
    energy_wh: int
    clean_ppm: int = Field(description="The clean share, in millionths")


class AuctionBidWithdrawn(Event):
    """A bid was taken back."""

    type: Literal["AuctionBidWithdrawn"] = "AuctionBidWithdrawn"
    auction: str
    start: Instant
    bid: str
    group: GroupId


class AmendmentInvited(Event, Columnar):
    """Tells one contract's clean sellers its provisional result. They may lower their prices `until`."""

    columns = ("groups", "bids", "unsold_wh")

    type: Literal["AmendmentInvited"] = "AmendmentInvited"
    auction: str
    start: Instant
    until: Instant
    provisional_cents: int | None = Field(description="The price as the bids stand")
    sell_out_cents: int | None = Field(
        description="The highest price at which all clean offers sell. None if they exceed all demand."
    )
    groups: list[GroupId]
    bids: list[str]
    unsold_wh: list[int]


class AuctionAwarded(Event, Columnar):
    """What each bid won in one contract. Matched pairwise, a bid has a row for each price that it got."""

    columns = ("groups", "bids", "sides", "power_kw", "energy_wh", "price_cents", "amount_cents")

    type: Literal["AuctionAwarded"] = "AuctionAwarded"
    auction: str
    start: Instant
    term: Term | None
    groups: list[GroupId]
    bids: list[str]
    sides: list[Side]
    power_kw: list[int] | None = Field(description="None for a month or a year")
    energy_wh: list[int]
    price_cents: list[int]
    amount_cents: list[int] | None = Field(description="Paid to the group. None for a month or a year.")


class AuctionCleared(Event):
    """The result of one contract that had bids."""

    channel = "public"

    type: Literal["AuctionCleared"] = "AuctionCleared"
    auction: str
    start: Instant
    end: Instant
    term: Term | None
    price_cents: int | None = Field(description="None without a trade. Matched pairwise, the weighted mean.")
    energy_wh: int
    clean_wh: int = Field(description="The part of it that is clean, bundles counting by their share")
    demand_wh: int
    supply_wh: int


class AuctionClosed(Event):
    """All of an auction's results are final."""

    channel = "public"

    type: Literal["AuctionClosed"] = "AuctionClosed"
    auction: str


class ListingChanged(Event):
    """A listing as it now stands."""

    channel = "public"

    type: Literal["ListingChanged"] = "ListingChanged"
    listing: str
    group: GroupId
    side: Side
    term: Term
    price_cents: int
    energy_wh: int
    remaining_wh: int
    status: ListingStatus


class BilateralDealChanged(Event):
    """A bilateral deal as it now stands."""

    type: Literal["BilateralDealChanged"] = "BilateralDealChanged"
    deal: str
    buyer: GroupId
    seller: GroupId
    proposed_by: Side
    term: Term
    price_cents: int
    energy_wh: int
    status: DealStatus
