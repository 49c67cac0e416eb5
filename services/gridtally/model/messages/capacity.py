"""The TSO's auctions of reserve capacity."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from gridtally.model.groups import Area, GroupId, Name
from gridtally.model.messages.balancing import Direction, Product
from gridtally.model.messages.base import Columnar, Command, Event, GroupCommand
from gridtally.model.periods import GivenInstant, Instant

CapacityProduct = Literal["FCR", "aFRR", "mFRR"]
CapacityDirection = Literal["up", "down", "both"]
BlockStart = Annotated[GivenInstant, Field(description="The start of a block")]

# Real prices are finer than a cent, so they are held to this many decimals.
PRICE_PLACES = 9
Nanos = Annotated[int, Field(description="Billionths of the currency, per MW and hour")]


class SetCapacityDemand(Command):
    """Calls an auction for one product, direction and block, or changes its demand."""

    sender = "tso"

    type: Literal["SetCapacityDemand"] = "SetCapacityDemand"
    product: CapacityProduct
    direction: CapacityDirection = Field(description="`both` for FCR, and for FCR alone")
    start: BlockStart
    mw: Decimal


class SizeCapacityDemand(Command):
    """Sets a block's demand for aFRR and mFRR from forecast errors. With none given, from history."""

    sender = "tso"

    type: Literal["SizeCapacityDemand"] = "SizeCapacityDemand"
    start: BlockStart
    renewables_mw: Decimal | None = Field(None, description="The standard deviation of their forecast error")
    load_mw: Decimal | None = Field(None, description="The standard deviation of its forecast error")


class ReportAreaEnergy(Command):
    """What a control area generates and consumes, by which later FCR demand is shared."""

    sender = "tso"

    type: Literal["ReportAreaEnergy"] = "ReportAreaEnergy"
    area: Area
    generation_mwh: Decimal = Field(description="Over the same span for every area, such as last year")
    consumption_mwh: Decimal


class SubmitCapacityBid(GroupCommand):
    """Offers to hold reserve for one block."""

    type: Literal["SubmitCapacityBid"] = "SubmitCapacityBid"
    bid: Name = Field(description="The group's own id for the bid")
    product: CapacityProduct
    direction: CapacityDirection
    start: BlockStart
    price: Decimal = Field(description="Per MW and hour")
    mw: Decimal


class WithdrawCapacityBid(GroupCommand):
    """Takes a capacity bid back before its auction closes."""

    type: Literal["WithdrawCapacityBid"] = "WithdrawCapacityBid"
    bid: Name


class CapacityDemanded(Event):
    """The TSO will buy this much. It replaces any earlier demand of the same auction."""

    channel = "public"

    type: Literal["CapacityDemanded"] = "CapacityDemanded"
    product: CapacityProduct
    direction: CapacityDirection
    start: Instant
    end: Instant
    demand_kw: int
    basis: Literal["given", "deviations", "history"]


class CapacityCleared(Event):
    """An auction's result, without its parties."""

    channel = "public"

    type: Literal["CapacityCleared"] = "CapacityCleared"
    product: CapacityProduct
    direction: CapacityDirection
    start: Instant
    end: Instant
    demand_kw: int
    offered_kw: int
    awarded_kw: int
    shortfall_kw: int
    marginal_price_nanos: Nanos | None
    cost_cents: int


class CapacityAwarded(Event, Columnar):
    """An auction's winning bids, the cheapest first, with the price that each is paid."""

    columns = ("bids", "groups", "power_kw", "price_nanos", "amount_cents")

    type: Literal["CapacityAwarded"] = "CapacityAwarded"
    product: CapacityProduct
    direction: CapacityDirection
    start: Instant
    end: Instant
    bids: list[str]
    groups: list[GroupId]
    power_kw: list[int]
    price_nanos: list[Nanos]
    amount_cents: list[int]


class FcrDemandShared(Event, Columnar):
    """The part of a block's FCR demand that each control area answers for."""

    channel = "public"
    columns = ("areas", "demand_kw")

    type: Literal["FcrDemandShared"] = "FcrDemandShared"
    start: Instant
    areas: list[str]
    demand_kw: list[int]


class EnergyBidsMissed(Event, Columnar):
    """These winners of capacity offered less energy for a period than they were awarded."""

    columns = ("groups", "awarded_kw", "offered_kw")

    type: Literal["EnergyBidsMissed"] = "EnergyBidsMissed"
    product: Product
    direction: Direction
    start: Instant
    groups: list[GroupId]
    awarded_kw: list[int]
    offered_kw: list[int]
